/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the frames around SIP show of a call: media, ICMP errors, TCP resets, lone fragments. */
#ifndef IMSCONF_WIRESHARK_TRAFFIC_H
#define IMSCONF_WIRESHARK_TRAFFIC_H

#include "wireshark/plugin.h"

/* Adds the fields that it reads to the post-dissector's wanted ones. */
void traffic_attach(GArray *wanted);
/* For a new capture. */
void traffic_reset(void);
/* On the first pass, after the frame's messages. */
void traffic_feed(Session *session, tvbuff_t *frame, packet_info *pinfo, proto_tree *tree,
                  bool is_hidden);

#endif
