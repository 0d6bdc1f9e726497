/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Guesses which lines of a body a logger or a mail program has broken. */
#ifndef IMSCONF_LOG_REJOIN_H
#define IMSCONF_LOG_REJOIN_H

#include "log/lines.h"

/* A copy in which each line after `first` that begins nothing is joined to the one before, with a
 * blank if `at_blanks`. Its count is 0 if there is no such line. */
Lines rejoin_lines(Arena *arena, const Lines *lines, size_t first, bool at_blanks);

#endif
