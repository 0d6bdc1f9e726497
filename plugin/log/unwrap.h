/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Mends a log that was pasted into a mail. Its long lines are broken at blanks, and what follows a
 * break lacks the logger's prefix. */
#ifndef IMSCONF_LOG_UNWRAP_H
#define IMSCONF_LOG_UNWRAP_H

#include "base/slice.h"

/* A break at `width` is a terminal's, and does not count. */
bool unwrap_is_needed(Slice text, size_t width);

/* Works in place, and adds to CleanText's `joins`. */
void unwrap_log(GString *text, GArray *joins);

#endif
