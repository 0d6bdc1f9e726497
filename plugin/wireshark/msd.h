/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The dissector for the MSD's media type, which works in any SIP message. */
#ifndef IMSCONF_WIRESHARK_MSD_H
#define IMSCONF_WIRESHARK_MSD_H

#include "wireshark/canvas.h"

void msd_register(void);
void msd_attach(void);

bool msd_is_wanted(proto_tree *root);

/* For an MSD that Wireshark's own multipart dissector did not reach. `tvb` holds `bytes`, or is
 * NULL where they are not in the capture as they are. */
void msd_draw_unless_drawn(const Canvas *canvas, proto_tree *tree, Slice bytes, tvbuff_t *tvb);

#endif
