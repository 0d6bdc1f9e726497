/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "log/clean.h"

#include "base/text.h"
#include "log/grammar.h"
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

static void remove_decorations(GString *text)
{
    bool has_line_feeds = memchr(text->str, '\n', text->len);
    size_t kept = 0;
    for (size_t i = 0; i < text->len;) {
        char byte = text->str[i];
        size_t length = 0;
        char plain = 0;
        if (byte == '\033' || (guchar)byte >= 0xc2)
            length = decoration_length((Slice){text->str + i, text->len - i}, &plain);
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

/* Lines that were broken or cut are all as long as the longest. Padded ones end in blanks. */
static size_t common_width(Slice text)
{
    enum { NARROWEST = 60, WIDEST = 300 };
    size_t width = 0;
    size_t widest_lines = 0;
    size_t lines = 0;
    for (; text.len && width <= WIDEST; lines++) {
        size_t length = slice_cut_line(&text).len;
        widest_lines = length > width ? 1 : widest_lines + (length == width);
        width = MAX(width, length);
    }
    bool is_padded = widest_lines > lines - lines / 4;
    return width >= NARROWEST && width <= WIDEST && widest_lines > 1 && !is_padded ? width : 0;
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
    Slice cleaned = {text->str, text->len};
    return (CleanText){cleaned, joins, common_width(cleaned)};
}
