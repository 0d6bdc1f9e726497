/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The conformance subtree, the expert items and the mark in the Info column. */
#ifndef IMSCONF_WIRESHARK_TREE_H
#define IMSCONF_WIRESHARK_TREE_H

#include "wireshark/esp.h"

void tree_draw_record(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, const Record *record);
void tree_draw_hidden(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, Hidden hidden);

#endif
