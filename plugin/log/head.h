/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads a message's start line and headers from lines that may be broken, cut or mixed with others.
 */
#ifndef IMSCONF_LOG_HEAD_H
#define IMSCONF_LOG_HEAD_H

#include "log/draft.h"
#include "log/lines.h"

typedef struct {
    guint count; /* of headers */
    size_t next; /* the line after them, and after the empty one */
    bool has_empty_line;
    bool is_whole; /* they reach their end, and none is missing */
    bool has_length;
    guint32 length;
    Slice content_type;
    bool is_packed;
} Head;

/* Appends them to `out`, without the empty line. A header that the log has cut or masked is left
 * out. */
Head head_read(Arena *arena, const Lines *lines, const Draft *out);

/* True if the text shows that some of it was left out or overwritten. */
bool head_shows_omission(Slice text);

#endif
