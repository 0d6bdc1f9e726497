/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the NAS messages in a frame's tree. */
#ifndef IMSCONF_WIRESHARK_NAS_H
#define IMSCONF_WIRESHARK_NAS_H

#include "session/session.h"
#include "wireshark/compat.h"

/* `wanted` is the post-dissector's list of fields, to which those of NAS are added as needed. */
void nas_attach(GArray *wanted);

/* Call it for every frame. On the first pass, it gives the frame's NAS to the session. */
void nas_feed(Session *session, packet_info *pinfo, proto_tree *tree);

#endif
