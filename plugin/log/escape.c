/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "log/escape.h"

#include "log/grammar.h"

static void replace_text(GString *text, GString *replacement)
{
    g_string_truncate(text, 0);
    g_string_append_len(text, replacement->str, (gssize)replacement->len);
    g_string_free(replacement, TRUE);
}

void escape_decode_all(GString *text, char lead, Decoder decode)
{
    GString *out = g_string_sized_new(text->len);
    const char *end = text->str + text->len;
    for (const char *at = text->str; at < end;) {
        const char *escape = find_or_end(at, end, lead);
        g_string_append_len(out, at, escape - at);
        size_t length = escape < end ? decode(slice_between(escape, end), out) : 0;
        if (!length && escape < end)
            g_string_append_c(out, lead);
        at = escape + MAX(length, 1);
    }
    replace_text(text, out);
}

/* Exactly `count` digits after the first `skipped` bytes. */
static bool read_digits(Slice text, size_t skipped, size_t count, int base, guint *value)
{
    *value = 0;
    for (size_t i = skipped; i < skipped + count; i++) {
        int digit = i < text.len ? g_ascii_xdigit_value(text.ptr[i]) : -1;
        if (digit < 0 || digit >= base)
            return false;
        *value = *value * (guint)base + (guint)digit;
    }
    return count > 0;
}

static size_t decode_backslash(Slice text, GString *out)
{
    static const char LETTERS[] = "abfnrtv0";
    static const char BYTES[] = "\a\b\f\n\r\t\v";
    guint value = 0;
    if (text.len < 2)
        return 0;
    char letter = text.ptr[1];
    if (letter == 'u' && read_digits(text, 2, 4, 16, &value)) {
        g_string_append_unichar(out, value);
        return strlen("\\u0000");
    }
    if (letter == 'x' ? read_digits(text, 2, 2, 16, &value) : read_digits(text, 1, 3, 8, &value)) {
        g_string_append_c(out, (char)value);
        return strlen("\\x00");
    }
    if (log_is_one_of(letter, LETTERS))
        letter = BYTES[strchr(LETTERS, letter) - LETTERS];
    else if (!g_ascii_ispunct(letter))
        return 0;
    g_string_append_c(out, letter);
    return 2;
}

void escape_undo_backslashes(GString *text)
{
    escape_decode_all(text, '\\', decode_backslash);
}

static size_t decode_octal(Slice text, GString *out)
{
    guint value = 0;
    if (!read_digits(text, 1, 3, 8, &value) || value > G_MAXUINT8 || g_ascii_isprint((char)value))
        return 0;
    g_string_append_c(out, (char)value);
    return strlen("#015");
}

void escape_undo_octal(GString *text)
{
    escape_decode_all(text, '#', decode_octal);
}

static size_t decode_entity(Slice text, GString *out)
{
    enum { LONGEST = 10 };
    static const char *const NAMES[] = {"lt", "gt", "amp", "quot", "apos", "nbsp"};
    static const char CHARACTERS[] = "<>&\"' ";
    Slice rest = slice_take(slice_skip(text, 1), LONGEST);
    Slice name = slice_cut(&rest, ';');
    size_t digits = slice_starts(name, "#x") ? 2 : 1;
    guint value = 0;
    for (size_t i = 0; rest.ptr && i < G_N_ELEMENTS(NAMES); i++) {
        if (slice_is(name, NAMES[i])) {
            g_string_append_c(out, CHARACTERS[i]);
            return name.len + 2;
        }
    }
    if (!rest.ptr || !slice_starts(name, "#") ||
        !read_digits(name, digits, name.len - digits, digits == 2 ? 16 : 10, &value) ||
        !g_unichar_validate(value))
        return 0;
    g_string_append_unichar(out, value);
    return name.len + 2;
}

void escape_undo_entities(GString *text)
{
    escape_decode_all(text, '&', decode_entity);
}

static size_t decode_doubled_quote(Slice text, GString *out)
{
    g_string_append_c(out, '"');
    return slice_starts(text, "\"\"") ? 2 : 1;
}

/* An empty string, as in nonce="", has a separator or nothing after it. */
bool escape_doubles_quotes(Slice text)
{
    for (const char *at = NULL; (at = slice_find_char(text, '"'));) {
        text = slice_between(at, slice_end(text));
        if (!slice_starts(text, "\"\""))
            return false;
        text = slice_skip(text, 2);
        if (text.len && (g_ascii_isalnum(text.ptr[0]) || text.ptr[0] == '<'))
            return true;
    }
    return false;
}

void escape_undo_doubled_quotes(GString *text)
{
    escape_decode_all(text, '"', decode_doubled_quote);
}

static size_t decode_percent(Slice text, GString *out)
{
    guint value = 0;
    if (!read_digits(text, 1, 2, 16, &value))
        return 0;
    g_string_append_c(out, (char)value);
    return strlen("%0D");
}

void escape_undo_percents(GString *text)
{
    escape_decode_all(text, '%', decode_percent);
}

static size_t decode_blank_before_name(Slice text, GString *out)
{
    Slice rest = slice_skip(text, 1);
    if (!log_is_header(rest) || !(g_ascii_isupper(rest.ptr[0]) || log_is_common_header(rest)) ||
        !slice_find_char(slice_take(rest, strcspn(rest.ptr, " ")), ':'))
        return 0;
    g_string_append(out, "\r\n");
    return 1;
}

void escape_split_at_names(GString *text)
{
    static const char *const BODIES[] = {" --", " v=0", " <?xml"};
    for (size_t i = 0; i < G_N_ELEMENTS(BODIES); i++) {
        const char *body = log_find((Slice){text->str, text->len}, BODIES[i]);
        if (body)
            g_string_truncate(text, (size_t)(body - text->str));
    }
    escape_decode_all(text, ' ', decode_blank_before_name);
}

static void replace_all(GString *text, Slice old, const char *replacement)
{
    g_autofree char *wanted = g_strndup(old.ptr, old.len);
    GString *out = g_string_sized_new(text->len);
    Slice rest = {text->str, text->len};
    for (const char *at = NULL; *wanted && (at = log_find(rest, wanted));) {
        g_string_append_len(out, rest.ptr, at - rest.ptr);
        rest = slice_between(at + strlen(wanted), slice_end(rest));
        /* Some Call-IDs and tags hold two dots, as ngrep's line ends do. */
        bool is_in_value = *wanted == '.' && rest.len && log_is_one_of(rest.ptr[0], "@;>");
        g_string_append(out, is_in_value ? wanted : replacement);
    }
    replace_text(text, g_string_append_len(out, rest.ptr, (gssize)rest.len));
}

void escape_split_at(GString *text, Slice mark)
{
    Slice second = slice_skip(mark, mark.len / 2);
    replace_all(text, mark, "\r\n");
    if (mark.len >= 4 && log_is_one_of(mark.ptr[0], "^<[%") && second.ptr[0] == mark.ptr[0])
        replace_all(text, second, "\n");
}
