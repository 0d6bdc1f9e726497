/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Making untrusted bytes safe to show, and reading text files as editors save them. */
#ifndef IMSCONF_BASE_TEXT_H
#define IMSCONF_BASE_TEXT_H

#include "base/arena.h"

#define UTF8_MARK "\xef\xbb\xbf"

/* Appends valid UTF-8. Invalid bytes, control and direction characters become \xNN. */
void text_append_escaped(GString *out, Slice bytes);

/* Escaped as above, on one line, and shortened to fit into a sentence. */
const char *text_show(Arena *arena, Slice bytes);

/* "UTF-16LE" or "UTF-16BE" for a text that begins like that, else NULL. */
const char *text_utf16_encoding(Slice bytes);

/* A file's text as UTF-8, without a byte-order mark or no-break spaces. Takes UTF-8, UTF-16 and,
 * failing both, Windows-1252. Returns NULL for binary data. */
char *text_decode_file(Slice bytes);

/* A number with up to `decimals` places and a decimal point, whatever the locale. */
const char *text_number(Arena *arena, double value, int decimals);

/* "s" unless `count` is 1. */
static inline const char *text_plural(guint count)
{
    return count == 1 ? "" : "s";
}

#endif
