/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds a body's end by its own grammar, and its exact bytes where Content-Length confirms them. */
#ifndef IMSCONF_LOG_BODY_H
#define IMSCONF_LOG_BODY_H

#include "log/head.h"

typedef enum {
    BODY_CUT,     /* the log lacks some of it */
    BODY_INEXACT, /* it is all there, but line ends, blanks or binary bytes may differ */
    BODY_EXACT,
} BodyState;

/* Appends the body to `out`, unless it is cut. `end` gets its end in the log. */
BodyState body_read(Arena *arena, const Lines *lines, const Head *head, const Draft *out,
                    const char **end);

#endif
