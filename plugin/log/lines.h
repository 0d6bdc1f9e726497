/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Takes the lines of one message out of the log, without what the logger has added. */
#ifndef IMSCONF_LOG_LINES_H
#define IMSCONF_LOG_LINES_H

#include "base/arena.h"
#include "log/clean.h"
#include "log/layout.h"

typedef struct {
    Slice text;
    const char *source;     /* a place in the line of the file where it begins */
    const char *source_end; /* where its line of the file ends */
    bool had_return;        /* the log shows a CR at its end */
    bool is_cut;            /* the logger may have cut off its end */
} Line;

typedef struct {
    Line *at;
    size_t count;
    Slice trailer; /* what follows the quoted string that the message starts in */
} Lines;

/* The start line, and all that follows in the same thread up to its next message. `start` is one of
 * the array that ends at `starts_end`. */
Lines lines_gather(Arena *arena, const CleanText *log, const Start *start, const Start *starts_end,
                   const Layout *layout);

#endif
