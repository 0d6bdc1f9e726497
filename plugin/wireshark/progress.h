/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef IMSCONF_WIRESHARK_PROGRESS_H
#define IMSCONF_WIRESHARK_PROGRESS_H

#include "wireshark/compat.h"

/* For every frame. Now and then it tells the imsconf command how far tshark has read. */
void progress_tell(const packet_info *pinfo);

#endif
