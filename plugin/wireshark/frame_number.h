/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A frame's number in the user's capture. */
#ifndef IMSCONF_WIRESHARK_FRAME_NUMBER_H
#define IMSCONF_WIRESHARK_FRAME_NUMBER_H

#include "wireshark/compat.h"

/* This is pinfo->num, unless the imsconf command has left frames out. Use it for all that is
 * stored or shown, and pinfo->num only in calls to epan. */
guint32 frame_number(const packet_info *pinfo);

#endif
