/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Learns from a message's first lines how the log has written it. */
#ifndef IMSCONF_LOG_LAYOUT_H
#define IMSCONF_LOG_LAYOUT_H

#include "log/grammar.h"
#include "log/prefix.h"

typedef struct {
    Prefix prefix;
    Slice line_end;     /* what stands for the end of a line, or follows each one */
    bool is_inline;     /* the lines stand in one line of the file, which may itself be broken */
    bool is_quoted;     /* the message starts inside a quoted string */
    bool is_dissection; /* Wireshark's packet details as text */
} Layout;

/* `text` runs from `start->line` to the end of the log. False if no header follows. */
bool layout_learn(Slice text, const Start *start, Layout *layout);

/* True if the prefix is no more than indentation, and so cannot tell threads apart. */
static inline bool layout_is_bare(const Layout *layout)
{
    return !slice_trim(layout->prefix.sample).len;
}

/* The part of a quoted string before its closing quotation mark. */
Slice layout_unquote(Slice text);

/* The line without the CRs that end it. Text mode on Windows makes them two. */
Slice layout_without_returns(Slice line);

#endif
