/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A view of bytes that someone else owns. It may hold NULs and has no terminator. */
#ifndef IMSCONF_BASE_SLICE_H
#define IMSCONF_BASE_SLICE_H

#include <glib.h>
#include <stdbool.h>
#include <string.h>

typedef struct {
    const char *ptr; /* NULL: there is no such text, as opposed to an empty one */
    size_t len;
} Slice;

#define SLICE_NONE ((Slice){NULL, 0})

/* What has a length has a pointer. The analyzer learns that here, and the fuzzers test it. */
#ifdef IMSCONF_SANITIZE
#define ASSERT_SLICE(text) g_assert((text).ptr || !(text).len)
#else
#define ASSERT_SLICE(text) ((void)0)
#endif

static inline Slice slice_of(const char *text)
{
    return (Slice){text, text ? strlen(text) : 0};
}

static inline Slice slice_between(const char *start, const char *end)
{
    return (Slice){start, (size_t)(end - start)};
}

static inline const char *slice_end(Slice text)
{
    ASSERT_SLICE(text);
    return text.ptr ? text.ptr + text.len : NULL;
}

/* Without the first `count` bytes. */
static inline Slice slice_skip(Slice text, size_t count)
{
    count = MIN(count, text.len);
    return count ? (Slice){text.ptr + count, text.len - count} : text;
}

/* The first `count` bytes. */
static inline Slice slice_take(Slice text, size_t count)
{
    return (Slice){text.ptr, MIN(count, text.len)};
}

static inline const char *slice_find_char(Slice text, char wanted)
{
    return text.len ? memchr(text.ptr, wanted, text.len) : NULL;
}

/* The first `wanted` from `start` on, or `end`. For the loops that every message goes through. */
static inline const char *find_or_end(const char *start, const char *end, char wanted)
{
    const char *found = start < end ? memchr(start, wanted, (size_t)(end - start)) : NULL;
    return found ? found : end;
}

/* CR and LF count as blanks, so folded headers need no unfolding. */
static inline bool is_blank(char c)
{
    return (guchar)c <= ' ' && (c == ' ' || c == '\t' || c == '\r' || c == '\n');
}

Slice slice_trim_ends(Slice text);

static inline Slice slice_trim(Slice text)
{
    ASSERT_SLICE(text);
    bool is_bare = text.len && (guchar)text.ptr[0] > ' ' && (guchar)text.ptr[text.len - 1] > ' ';
    return is_bare ? text : slice_trim_ends(text);
}

/* Returns what precedes `separator` and leaves what follows in `rest`; SLICE_NONE without one. */
Slice slice_cut(Slice *rest, char separator);

/* Takes one line, without its LF or CRLF. */
Slice slice_cut_line(Slice *rest);

/* Takes one blank-separated word; empty when none is left. */
Slice slice_cut_word(Slice *rest);

static inline bool slice_equal(Slice a, Slice b)
{
    ASSERT_SLICE(a);
    ASSERT_SLICE(b);
    return a.len == b.len && (a.len == 0 || memcmp(a.ptr, b.ptr, a.len) == 0);
}

bool bytes_equal_caseless(const char *a, const char *b, size_t length);

/* Most comparisons end at the length or the first letter, which needs no call. */
static inline bool slice_equal_caseless(Slice a, Slice b)
{
    ASSERT_SLICE(a);
    ASSERT_SLICE(b);
    return a.len == b.len && (a.len == 0 || (((a.ptr[0] ^ b.ptr[0]) & ~0x20) == 0 &&
                                             bytes_equal_caseless(a.ptr, b.ptr, a.len)));
}

bool slice_contains(Slice text, Slice wanted);

/* These ignore ASCII case too. They are inline so that the length of a literal is known. */
static inline bool slice_is(Slice text, const char *word)
{
    return slice_equal_caseless(text, slice_of(word));
}

static inline bool slice_starts(Slice text, const char *prefix)
{
    return slice_is(slice_take(text, strlen(prefix)), prefix);
}

static inline bool slice_mentions(Slice text, const char *word)
{
    return slice_contains(text, slice_of(word));
}

/* True if `inner` points into `outer`. */
bool slice_encloses(Slice outer, Slice inner);

/* True if the text is not empty and every byte is of a GAsciiType in `types`. */
bool slice_is_all(Slice text, guint types);

/* Digits only, in base 10 or 16. */
bool slice_to_number(Slice text, guint base, guint64 *number);

/* A decimal number below 2^32, or `fallback`. */
guint32 slice_to_uint(Slice text, guint32 fallback);

/* Writes the text and a terminator into `room`, and returns what follows them. */
static inline char *slice_put(char *room, Slice text)
{
    if (text.len)
        memcpy(room, text.ptr, text.len);
    room[text.len] = '\0';
    return room + text.len + 1;
}

/* Replaces the heap string `*kept` with a copy of `text`, or with NULL for SLICE_NONE. */
void slice_keep(char **kept, Slice text);

/* A 64-bit digest for table keys. Chain calls through `seed` to cover several texts. */
guint64 slice_hash(Slice text, guint64 seed);

#endif
