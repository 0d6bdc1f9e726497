/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/text.h"

#define SHOWN_BYTES 200

static bool is_harmless(gunichar character)
{
    if (!g_unichar_validate(character))
        return false;
    GUnicodeType type = g_unichar_type(character);
    return g_unichar_isprint(character) && type != G_UNICODE_LINE_SEPARATOR &&
           type != G_UNICODE_PARAGRAPH_SEPARATOR;
}

void text_append_escaped(GString *out, Slice bytes)
{
    while (bytes.len) {
        size_t width = 1;
        if (g_ascii_isprint(bytes.ptr[0])) {
            g_string_append_c(out, bytes.ptr[0]);
        } else if (is_harmless(g_utf8_get_char_validated(bytes.ptr, (gssize)bytes.len))) {
            width = (size_t)g_utf8_skip[(guchar)bytes.ptr[0]];
            g_string_append_len(out, bytes.ptr, (gssize)width);
        } else {
            g_string_append_printf(out, "\\x%02x", (guchar)bytes.ptr[0]);
        }
        bytes = slice_skip(bytes, width);
    }
}

/* Cuts between words, so that a report's masking never meets half of an identity. */
static Slice shorten(Slice bytes)
{
    size_t length = MIN(bytes.len, SHOWN_BYTES);
    while (length < bytes.len && length > SHOWN_BYTES - 32 &&
           (g_ascii_isalnum(bytes.ptr[length]) || bytes.ptr[length] == '-' ||
            (bytes.ptr[length] & 0xc0) == 0x80))
        length--;
    return slice_take(bytes, length);
}

const char *text_show(Arena *arena, Slice bytes)
{
    GString *out = g_string_new(NULL);
    Slice rest = shorten(bytes);
    bool shortened = rest.len < bytes.len;
    while (rest.len) {
        text_append_escaped(out, slice_trim(slice_cut_line(&rest)));
        if (rest.len)
            g_string_append_c(out, ' ');
    }
    if (shortened)
        g_string_append(out, "...");
    return arena_adopt(arena, out);
}

const char *text_utf16_encoding(Slice bytes)
{
    if (bytes.len < 4)
        return NULL;
    const char *b = bytes.ptr;
    if (slice_starts(bytes, "\xff\xfe") || (b[0] && !b[1] && b[2] && !b[3]))
        return "UTF-16LE";
    if (slice_starts(bytes, "\xfe\xff") || (!b[0] && b[1] && !b[2] && b[3]))
        return "UTF-16BE";
    return NULL;
}

static char *to_utf8(Slice bytes, const char *encoding, gsize *length)
{
    return g_convert(bytes.len ? bytes.ptr : "", (gssize)bytes.len, "UTF-8", encoding, NULL, length,
                     NULL);
}

char *text_decode_file(Slice bytes)
{
    const char *encoding = text_utf16_encoding(bytes);
    bool is_code_page = !encoding && !g_utf8_validate_len(bytes.ptr, bytes.len, NULL);
    if (!encoding)
        encoding = is_code_page ? "WINDOWS-1252" : "UTF-8";
    gsize length = 0;
    g_autofree char *text = to_utf8(bytes, encoding, &length);
    /* Five bytes mean nothing in that code page, but do in others. */
    if (!text && is_code_page)
        text = to_utf8(bytes, "ISO-8859-1", &length);
    if (!text || strlen(text) != length)
        return NULL;
    g_auto(GStrv) pieces =
        g_strsplit(g_str_has_prefix(text, UTF8_MARK) ? text + 3 : text, "\xc2\xa0", -1);
    return g_strjoinv(" ", pieces);
}

const char *text_number(Arena *arena, double value, int decimals)
{
    char format[16];
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_snprintf(format, sizeof format, "%%.%df", decimals);
    Slice text = slice_of(g_ascii_formatd(digits, sizeof digits, format, value));
    if (slice_find_char(text, '.')) {
        while (text.ptr[text.len - 1] == '0')
            text.len--;
        if (text.ptr[text.len - 1] == '.')
            text.len--;
    }
    return arena_copy(arena, text);
}
