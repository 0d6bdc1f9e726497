/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The signs by which SIP is told from the rest of a log. */
#ifndef IMSCONF_LOG_GRAMMAR_H
#define IMSCONF_LOG_GRAMMAR_H

#include "base/slice.h"

/* With one of these a log or a ticket may close a message, even on its last line. */
#define LOG_CLOSING_MARKS "`\"']<{|"

/* Where a message may start. */
typedef struct {
    const char *line;  /* the start of the file's line */
    const char *start; /* of the method, or of a response's version */
    const char *known; /* the end of a request's version, or of a response's status code */
    bool is_response;
} Start;

/* An array of every Start in the text, in order. */
GArray *log_find_starts(Slice text);

/* The first `wanted` in the text, with regard to case; or NULL. */
const char *log_find(Slice text, const char *wanted);

/* True if the line begins with a header's name and colon. */
bool log_is_header(Slice line);

/* The same for the names that nothing but SIP would begin a line with. */
bool log_is_common_header(Slice line);

/* Where the first such name begins in a line that may have a prefix; or NULL. */
const char *log_find_common_header(Slice line);

/* True if every quotation mark and angle bracket of a header is closed. */
bool log_is_balanced(Slice value);

/* True if `line` goes on inside those that `above` has left open, though it may look like a header,
 * as the "i:" of a broken "imei:" does. */
bool log_goes_on_inside(Slice above, Slice line);

static inline bool log_is_sdp_line(Slice line)
{
    return line.len >= 2 && g_ascii_islower(line.ptr[0]) && line.ptr[1] == '=';
}

static inline bool log_ends_with(Slice text, const char *end)
{
    size_t length = strlen(end);
    return text.len >= length && slice_is(slice_skip(text, text.len - length), end);
}

static inline bool log_has_odd_quotes(Slice text)
{
    bool is_odd = false;
    for (size_t i = 0; i < text.len; i++)
        is_odd ^= text.ptr[i] == '"';
    return is_odd;
}

/* strchr(), but NUL is in no set. */
static inline bool log_is_one_of(char c, const char *set)
{
    return c && strchr(set, c);
}

#endif
