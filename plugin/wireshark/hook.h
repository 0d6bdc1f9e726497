/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds a frame's SIP messages on the first pass, and their bytes again on later ones. */
#ifndef IMSCONF_WIRESHARK_HOOK_H
#define IMSCONF_WIRESHARK_HOOK_H

#include "wireshark/plugin.h"

/* Returns the list of wanted fields, which Wireshark keeps and reads for each frame. */
GArray *hook_attach(dissector_handle_t handle);

/* Gives the session every SIP message of the frame. Returns the frame's records. */
const Record *hook_feed(Session *session, packet_info *pinfo, proto_tree *tree);

/* The record's message as a tvb of its own; NULL if its data source is gone. */
tvbuff_t *hook_message_tvb(packet_info *pinfo, const Record *record);

/* The frame's time; in a capture of HEP, by the clock of the host that saw the messages. */
Time hook_time(const packet_info *pinfo);

/* Not known for anything but a specified IP address. */
IpAddress hook_address(const address *source);

/* The captured bytes of a tvb, which may be NULL. */
Slice hook_bytes(tvbuff_t *tvb);

#endif
