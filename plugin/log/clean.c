/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "log/clean.h"

#include "base/text.h"
#include "log/grammar.h"
#include "log/unwrap.h"
#include "sip/encoding.h"

/* Unlike g_convert(), this goes on after a broken character. */
static void convert_utf16(GString *text, bool is_big_endian)
{
    GString *utf8 = g_string_sized_new(text->len / 2);
    const guchar *bytes = (const guchar *)text->str;
    gunichar high = 0;
    for (size_t i = 0; i + 1 < text->len; i += 2) {
        gunichar unit = (gunichar)bytes[i + !is_big_endian] << 8 | bytes[i + is_big_endian];
        if (unit < 0x80)
            g_string_append_c(utf8, (char)unit);
        else if (unit < 0xd800 || unit > 0xdfff)
            g_string_append_unichar(utf8, unit);
        else if (unit >= 0xdc00 && high)
            g_string_append_unichar(utf8, 0x10000 + ((high & 0x3ff) << 10 | (unit & 0x3ff)));
        high = unit >= 0xd800 && unit < 0xdc00 ? unit : 0;
    }
    g_string_truncate(text, 0);
    g_string_append_len(text, utf8->str, (gssize)utf8->len);
    g_string_free(utf8, TRUE);
}

static size_t colour_code_length(Slice text)
{
    size_t length = strlen("\033[");
    if (!slice_starts(text, "\033["))
        return 0;
    while (length < text.len && (g_ascii_isdigit(text.ptr[length]) || text.ptr[length] == ';'))
        length++;
    return length < text.len && (text.ptr[length] == 'm' || text.ptr[length] == 'K') ? length + 1
                                                                                     : 0;
}

/* The length of the decoration that `text` begins with. `plain` is what it stands for, or 0. */
static size_t decoration_length(Slice text, char *plain)
{
    static const struct {
        const char *bytes;
        char plain;
    } CHARACTERS[] = {
        {"\xc2\xa0", ' '},     {"\xe2\x80\xaf", ' '}, {"\xe2\x80\x9c", '"'}, {"\xe2\x80\x9d", '"'},
        {"\xe2\x80\x91", '-'}, {"\xe2\x80\x8b", 0},   {UTF8_MARK, 0},
    };
    *plain = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(CHARACTERS); i++) {
        if (slice_starts(text, CHARACTERS[i].bytes)) {
            *plain = CHARACTERS[i].plain;
            return strlen(CHARACTERS[i].bytes);
        }
    }
    return colour_code_length(text);
}

/* Markdown's two stars before a word, and the next two. More are a mask. */
static bool is_emphasis(Slice text, char before, bool *is_open)
{
    if (!slice_starts(text, "**") || slice_starts(text, "***") || before == '*')
        return false;
    bool opens = log_is_one_of(before, "\n ") && text.len > 2 && g_ascii_isupper(text.ptr[2]);
    bool is_mark = opens || *is_open;
    *is_open = opens && !*is_open;
    return is_mark;
}

static void remove_decorations(GString *text)
{
    enum { MSD_REACH = 300 };
    size_t binary_end = 0; /* an MSD begins with a control character, and must stay as it is */
    bool is_bold = false;
    bool has_line_feeds = memchr(text->str, '\n', text->len);
    size_t kept = 0;
    for (size_t i = 0; i < text->len;) {
        char byte = text->str[i];
        size_t length = 0;
        char plain = 0;
        if (byte > 0 && byte < '\4')
            binary_end = i + MSD_REACH;
        if (byte == '\033' || ((guchar)byte >= 0xc2 && i >= binary_end))
            length = decoration_length((Slice){text->str + i, text->len - i}, &plain);
        else if (byte == '*' && is_emphasis((Slice){text->str + i, text->len - i},
                                            (char)(kept ? text->str[kept - 1] : '\n'), &is_bold))
            length = strlen("**");
        /* A code page's no-break space is one byte, so it is known only after a colon. */
        else if (byte == '\xa0' && kept && text->str[kept - 1] == ':')
            byte = ' ';
        else if (byte == '\r' && !has_line_feeds)
            byte = '\n';
        if (!length || plain)
            text->str[kept++] = (char)(length ? plain : byte);
        i += MAX(length, 1);
    }
    g_string_truncate(text, kept);
}

static void undo_quoted_printable(GString *text, GArray *joins)
{
    size_t kept = 0;
    guint32 number = 1;
    for (size_t at = 0; at < text->len;) {
        const char *end = find_or_end(text->str + at, text->str + text->len, '\n');
        size_t length = MIN((size_t)(end + 1 - text->str), text->len) - at;
        Slice line = slice_trim((Slice){text->str + at, length});
        bool is_joined = line.len && line.ptr[line.len - 1] == '=';
        memmove(text->str + kept, text->str + at, length);
        kept += encoding_undo_quoted_printable(text->str + kept, length);
        at += length;
        if (is_joined)
            g_array_append_val(joins, number);
        else
            number++;
    }
    g_string_truncate(text, kept);
}

/* Lines that were broken or cut all have one length, and few lines are longer. A line that is only
 * repeated does not count. */
static size_t common_width(Slice text)
{
    enum { NARROWEST = 60, WIDEST = 300, COMPARED = 12 };
    size_t counts[WIDEST + 2] = {0};
    Slice last_ends[WIDEST + 2] = {0};
    while (text.len) {
        Slice line = slice_cut_line(&text);
        size_t length = MIN(line.len, WIDEST + 1);
        Slice end = slice_skip(line, length < NARROWEST ? line.len : line.len - COMPARED);
        counts[length] += !slice_equal(end, last_ends[length]);
        last_ends[length] = end;
    }
    size_t longer = counts[WIDEST + 1];
    for (size_t width = WIDEST; width >= NARROWEST; longer += counts[width--]) {
        if (counts[width] > 1 + 3 * longer)
            return width;
    }
    return 0;
}

/* True if a start line begins in `first`, and is not known for one without `second`. */
static bool splits_start_line(Slice first, Slice second)
{
    g_autoptr(GString) both = g_string_new_len(first.ptr, (gssize)first.len);
    g_string_append_len(both, second.ptr, (gssize)second.len);
    g_autoptr(GArray) starts = log_find_starts((Slice){both->str, both->len});
    if (!starts->len)
        return false;
    const Start *start = &g_array_index(starts, Start, 0);
    const char *joint = both->str + first.len;
    /* ngrep shows a line end as two dots, and the header after them must be seen too. */
    return start->start < joint &&
           (start->known > joint ||
            log_find(slice_between(start->known, both->str + both->len), ".."));
}

/* Other broken lines are mended later, when their message's layout is known. */
static void mend_start_lines(GString *text, size_t width, GArray *joins)
{
    size_t kept = 0;
    guint32 number = 1;
    for (Slice rest = {text->str, text->len}; rest.ptr && rest.len;) {
        const char *begin = rest.ptr;
        Slice line = slice_cut_line(&rest);
        size_t length = (size_t)((rest.ptr ? rest.ptr : text->str + text->len) - begin);
        size_t indentation = (size_t)(slice_trim(line).ptr - line.ptr);
        Slice next = rest;
        next = slice_cut_line(&next);
        if (!slice_equal(slice_take(next, indentation), slice_take(line, indentation)))
            indentation = 0;
        if (line.len == width && splits_start_line(line, slice_skip(next, indentation))) {
            g_array_append_val(joins, number);
            rest = slice_skip(rest, indentation);
            length = line.len;
        } else {
            number++;
        }
        memmove(text->str + kept, begin, length);
        kept += length;
    }
    g_string_truncate(text, kept);
}

CleanText log_clean(GString *text)
{
    GArray *joins = g_array_new(FALSE, FALSE, sizeof(guint32));
    const char *encoding = text_utf16_encoding((Slice){text->str, text->len});
    if (encoding)
        convert_utf16(text, g_str_has_suffix(encoding, "BE"));
    /* No branch begins with 3D, since all begin with z9hG4bK. */
    if (log_find((Slice){text->str, text->len}, "=3Dz9hG4bK"))
        undo_quoted_printable(text, joins);
    remove_decorations(text);
    size_t width = common_width((Slice){text->str, text->len});
    if (!joins->len && unwrap_is_needed((Slice){text->str, text->len}, width)) {
        unwrap_log(text, joins);
        width = 0;
    }
    if (width && !joins->len)
        mend_start_lines(text, width, joins);
    return (CleanText){{text->str, text->len}, joins, width};
}
