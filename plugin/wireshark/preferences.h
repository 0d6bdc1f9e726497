/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The preferences page. */
#ifndef IMSCONF_WIRESHARK_PREFERENCES_H
#define IMSCONF_WIRESHARK_PREFERENCES_H

#include "wireshark/plugin.h"

void preferences_register(int protocol);

/* The texts belong to Wireshark, and last until a preference changes. */
Settings preferences_read(void);

#endif
