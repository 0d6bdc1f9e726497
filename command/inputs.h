/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which files are captures, and which of them a command line means. */
#ifndef IMSCONF_COMMAND_INPUTS_H
#define IMSCONF_COMMAND_INPUTS_H

#include "base/arena.h"

#define STANDARD_STREAM "-"

/* True for a capture, a text with SIP messages, or another file named like a capture. */
bool input_is_capture(const char *path);

/* Adds the name to `inputs`, or for a folder the captures in it, sorted. A folder that has none
 * is added itself, to be reported. */
void inputs_add(GPtrArray *inputs, Arena *arena, const char *name);

#endif
