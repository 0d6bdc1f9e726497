/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Turns Wireshark's packet details, exported as text, back into the lines of the message. */
#ifndef IMSCONF_LOG_DISSECTION_H
#define IMSCONF_LOG_DISSECTION_H

#include "log/lines.h"

/* In place. The lines have lost the indentation of the headers. */
void dissection_restore(Arena *arena, Lines *lines);

#endif
