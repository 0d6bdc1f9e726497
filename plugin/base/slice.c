/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/slice.h"

Slice slice_trim_ends(Slice text)
{
    for (; text.len && is_blank(text.ptr[0]); text.len--)
        text.ptr++;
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
    if (!rest->len)
        return *rest;
    const char *start = rest->ptr;
    const char *end = start + rest->len;
    while (start < end && is_blank(*start))
        start++;
    while (start < end && is_blank(end[-1]))
        end--;
    const char *stop = start;
    while (stop < end && !is_blank(*stop))
        stop++;
    *rest = slice_between(stop, end);
    return slice_between(start, stop);
}

static guint64 word_at(const char *bytes)
{
    guint64 word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static guint32 half_word_at(const char *bytes)
{
    guint32 half;
    memcpy(&half, bytes, sizeof half);
    return half;
}

/* Equal texts are mostly spelled alike, and then a word at a time will do. */
bool bytes_equal_caseless(const char *a, const char *b, size_t length)
{
    const size_t word = sizeof(guint64);
    const size_t half = sizeof(guint32);
    if (length >= half && length < word && half_word_at(a) == half_word_at(b) &&
        half_word_at(a + length - half) == half_word_at(b + length - half))
        return true;
    size_t at = 0;
    while (at + word < length && word_at(a + at) == word_at(b + at))
        at += word;
    if (length >= word && at + word >= length &&
        word_at(a + length - word) == word_at(b + length - word))
        return true;
    for (; at < length; at++) {
        if (a[at] != b[at] && ((a[at] ^ b[at]) != 0x20 || !g_ascii_isalpha(a[at])))
            return false;
    }
    return true;
}

bool slice_contains(Slice text, Slice wanted)
{
    for (size_t i = 0; text.len && i + wanted.len <= text.len; i++) {
        if (slice_equal_caseless((Slice){text.ptr + i, wanted.len}, wanted))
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
    for (size_t i = 0; i < text.len; i++) {
        guint digit = (guint)(text.ptr[i] - '0');
        number = number * 10 + digit;
        if (digit > 9 || number > G_MAXUINT32)
            return fallback;
    }
    return text.len ? (guint32)number : fallback;
}

void slice_keep(char **kept, Slice text)
{
    char *copy = text.ptr ? memcpy(g_malloc(text.len + 1), text.ptr, text.len) : NULL;
    if (copy)
        copy[text.len] = '\0';
    g_free(*kept);
    *kept = copy;
}

static guint64 mix(guint64 hash, guint64 word)
{
    hash += word * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
    return (hash << 31 | hash >> 33) * G_GUINT64_CONSTANT(0xd6e8feb86659fd93);
}

/* GLib's string hashes have 32 bits, too few to stand in for the text itself. Long texts go
 * through two lanes, which the processor works on side by side. */
guint64 slice_hash(Slice text, guint64 seed)
{
    const size_t word = sizeof(guint64);
    guint64 even = mix(1, seed);
    guint64 odd = mix(2, text.len);
    size_t at = 0;
    for (; at + 2 * word < text.len; at += 2 * word) {
        even = mix(even, word_at(text.ptr + at));
        odd = mix(odd, word_at(text.ptr + at + word));
    }
    guint64 last = 0;
    if (text.len >= word) {
        even = mix(even, word_at(text.ptr + MIN(at, text.len - word)));
        last = word_at(text.ptr + text.len - word);
    }
    for (; text.len < word && at < text.len; at++)
        last = last << 8 | (guchar)text.ptr[at];
    guint64 hash = mix(even, mix(odd, last));
    return hash ^ hash >> 32;
}
