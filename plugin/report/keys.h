/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Keeps keys and passwords out of every report, masked or not. */
#ifndef IMSCONF_REPORT_KEYS_H
#define IMSCONF_REPORT_KEYS_H

#include "base/slice.h"

/* Overwrites them with '*' in a message, or in a sentence that quotes one. */
void keys_blank(char *text, size_t length);

#endif
