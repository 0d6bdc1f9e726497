/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "log/prefix.h"

static Slice leading(Slice text, bool (*belongs)(char))
{
    size_t length = 0;
    while (length < text.len && belongs(text.ptr[length]))
        length++;
    return slice_take(text, length);
}

static bool is_word_byte(char c)
{
    return g_ascii_isalnum(c) || c == '_';
}

static bool is_digit(char c)
{
    return g_ascii_isdigit(c);
}

static bool is_number(Slice word)
{
    for (size_t i = 0; i < word.len; i++) {
        if (g_ascii_isdigit(word.ptr[i]))
            return true;
    }
    /* A capital on its own is a level, such as D or E. */
    return (word.len > 1 || (word.len && g_ascii_islower(word.ptr[0]))) &&
           slice_is_all(word, G_ASCII_XDIGIT);
}

/* True if the sign at `at` stands between the parts of a time, unlike that in "2100:2150". */
static bool joins_time(Slice sample, size_t at)
{
    if (!at || at >= sample.len || !g_ascii_isdigit(sample.ptr[at - 1]))
        return false;
    size_t digits = leading(slice_skip(sample, at + 1), is_digit).len;
    return sample.ptr[at] == ':' ? digits == 2 || digits == 3
                                 : digits && (sample.ptr[at] == '.' || sample.ptr[at] == ',');
}

static bool is_time(Slice sample, Slice word)
{
    enum { EPOCH_DIGITS = 10 };
    size_t start = (size_t)(word.ptr - sample.ptr);
    return leading(word, is_digit).len >= EPOCH_DIGITS || joins_time(sample, start + word.len) ||
           (start && joins_time(sample, start - 1));
}

/* grep puts a colon after the name and number of a line that matches, and else a dash. */
static bool is_same_sign(char a, char b)
{
    return a == b || (a == ':' && b == '-') || (a == '-' && b == ':');
}

/* Blanks inside a prefix only align it. Those after it are counted, to keep indentation. */
bool prefix_cut(const Prefix *prefix, Slice *line, guint64 *differing)
{
    Slice sample = prefix->sample;
    Slice rest = *line;
    guint64 different = 0;
    for (guint64 bit = 1;;) {
        size_t blanks = leading(sample, is_blank).len;
        if (blanks == sample.len) {
            *line = slice_skip(rest, leading(slice_take(rest, blanks), is_blank).len);
            break;
        }
        sample = slice_skip(sample, blanks);
        rest = slice_skip(rest, leading(rest, is_blank).len);
        Slice wanted = leading(sample, is_word_byte);
        Slice found = leading(rest, is_word_byte);
        if (!wanted.len) {
            wanted = slice_take(sample, 1);
            found = slice_take(rest, 1);
            if (!found.len || !is_same_sign(wanted.ptr[0], found.ptr[0]))
                return false;
        } else {
            bool is_same =
                slice_equal(wanted, found) || (is_number(found) && is_time(prefix->sample, wanted));
            bool may_differ = prefix->any_words || (is_number(wanted) && is_number(found));
            if (!is_same && !(found.len && may_differ && prefix->varying & bit))
                return false;
            different |= is_same ? 0 : bit;
            bit = bit << 1 | bit >> 63;
        }
        sample = slice_skip(sample, wanted.len);
        rest = slice_skip(rest, found.len);
    }
    if (differing)
        *differing = different;
    return true;
}

static size_t without_run(Slice text, size_t length, bool (*belongs)(char))
{
    while (length && belongs(text.ptr[length - 1]))
        length--;
    return length;
}

size_t suffix_length(Slice sample, Slice line, size_t *unmatched)
{
    size_t a = sample.len;
    size_t b = line.len;
    while (a && b) {
        bool (*run)(char) = is_digit(sample.ptr[a - 1]) ? is_digit : is_blank;
        if (run(sample.ptr[a - 1]) && run(line.ptr[b - 1])) {
            a = without_run(sample, a, run);
            b = without_run(line, b, run);
        } else if (sample.ptr[a - 1] == line.ptr[b - 1]) {
            a--;
            b--;
        } else {
            break;
        }
    }
    *unmatched = a;
    return line.len - b;
}
