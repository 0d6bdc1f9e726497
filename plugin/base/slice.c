/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/slice.h"

Slice slice_trim(Slice text)
{
    while (text.len && is_blank(text.ptr[0]))
        text = slice_skip(text, 1);
    while (text.len && is_blank(text.ptr[text.len - 1]))
        text.len--;
    return text;
}

Slice slice_cut(Slice *rest, char separator)
{
    Slice head = *rest;
    const char *found = slice_find_char(head, separator);
    if (!found) {
        *rest = SLICE_NONE;
        return head;
    }
    *rest = slice_between(found + 1, slice_end(head));
    return slice_between(head.ptr, found);
}

Slice slice_cut_line(Slice *rest)
{
    Slice line = slice_cut(rest, '\n');
    if (line.len && line.ptr[line.len - 1] == '\r')
        line.len--;
    return line;
}

Slice slice_cut_word(Slice *rest)
{
    Slice text = slice_trim(*rest);
    size_t length = 0;
    while (length < text.len && !is_blank(text.ptr[length]))
        length++;
    *rest = slice_skip(text, length);
    return slice_take(text, length);
}

bool slice_equal(Slice a, Slice b)
{
    return a.len == b.len && (a.len == 0 || memcmp(a.ptr, b.ptr, a.len) == 0);
}

bool slice_equal_caseless(Slice a, Slice b)
{
    if (a.len != b.len)
        return false;
    if (a.len >= 8 && memcmp(a.ptr, b.ptr, a.len) == 0)
        return true;
    for (size_t i = 0; i < a.len; i++) {
        char x = a.ptr[i];
        char y = b.ptr[i];
        if (x != y && ((x ^ y) != 0x20 || !g_ascii_isalpha(x)))
            return false;
    }
    return true;
}

bool slice_mentions(Slice text, const char *word)
{
    Slice wanted = slice_of(word);
    for (size_t i = 0; text.len && i + wanted.len <= text.len; i++) {
        if (((text.ptr[i] ^ word[0]) & ~0x20) == 0 &&
            slice_equal_caseless((Slice){text.ptr + i, wanted.len}, wanted))
            return true;
    }
    return false;
}

bool slice_encloses(Slice outer, Slice inner)
{
    guintptr start = (guintptr)outer.ptr;
    guintptr position = (guintptr)inner.ptr;
    return inner.ptr && position >= start && position + inner.len <= start + outer.len;
}

bool slice_is_all(Slice text, guint types)
{
    for (size_t i = 0; i < text.len; i++) {
        if (!(g_ascii_table[(guchar)text.ptr[i]] & types))
            return false;
    }
    return text.len > 0;
}

bool slice_to_number(Slice text, guint base, guint64 *number)
{
    guint64 value = 0;
    for (size_t i = 0; i < text.len; i++) {
        char c = text.ptr[i];
        guint digit = (guint)(g_ascii_isdigit(c) ? c - '0' : g_ascii_xdigit_value(c));
        if (digit >= base || !g_uint64_checked_mul(&value, value, base) ||
            !g_uint64_checked_add(&value, value, digit))
            return false;
    }
    if (text.len)
        *number = value;
    return text.len > 0;
}

guint32 slice_to_uint(Slice text, guint32 fallback)
{
    guint64 number = 0;
    return slice_to_number(text, 10, &number) && number <= G_MAXUINT32 ? (guint32)number : fallback;
}

void slice_keep(char **kept, Slice text)
{
    char *copy = g_strndup(text.ptr, text.len);
    g_free(*kept);
    *kept = copy;
}

static guint64 mix(guint64 hash, guint64 word)
{
    hash = (hash ^ word) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
    hash ^= hash >> 32;
    hash *= G_GUINT64_CONSTANT(0xd6e8feb86659fd93);
    return hash ^ (hash >> 29);
}

static guint64 word_at(const char *bytes)
{
    guint64 word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* GLib's string hashes have 32 bits, too few to stand in for the text itself. Long texts go
 * through four lanes, which the processor works on side by side. */
guint64 slice_hash(Slice text, guint64 seed)
{
    enum { WORD = sizeof(guint64), LANES = 4 };
    guint64 hash = mix(mix(1, seed), text.len);
    size_t at = 0;
    if (text.len >= 128) {
        guint64 lanes[LANES] = {1, 2, 3, 4};
        for (; at + sizeof lanes <= text.len; at += sizeof lanes) {
            for (size_t i = 0; i < LANES; i++)
                lanes[i] = mix(lanes[i], word_at(text.ptr + at + i * WORD));
        }
        for (size_t i = 0; i < LANES; i++)
            hash = mix(hash, lanes[i]);
    }
    for (; at + WORD <= text.len; at += WORD)
        hash = mix(hash, word_at(text.ptr + at));
    guint64 last = 0;
    for (; at < text.len; at++)
        last = last << 8 | (guchar)text.ptr[at];
    return mix(hash, last);
}
