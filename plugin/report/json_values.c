/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/json_values.h"

#include "base/text.h"

#include <math.h>

/* A comma is due unless the last thing written opens an object, an array or a line. */
static void begin_value(GString *out, const char *key)
{
    if (out->len && !strchr("{[\n", out->str[out->len - 1]))
        g_string_append_len(out, ", ", 2);
    if (key) {
        g_string_append_c(out, '"');
        g_string_append(out, key);
        g_string_append_len(out, "\": ", 3);
    }
}

static void put_word(GString *out, const char *key, const char *word)
{
    begin_value(out, key);
    g_string_append(out, word);
}

void json_open(GString *out, const char *key, char bracket)
{
    begin_value(out, key);
    g_string_append_c(out, bracket);
}

void json_open_line(GString *out)
{
    g_string_append(out, out->str[out->len - 1] == '[' ? "\n{" : ",\n{");
}

void json_append_escaped(GString *out, Slice text)
{
    gsize start = out->len;
    g_string_set_size(out, start + 2 * text.len);
    char *to = out->str + start;
    for (size_t i = 0; i < text.len; i++) {
        char c = text.ptr[i];
        if (G_UNLIKELY(c == '"' || c == '\\'))
            *to++ = '\\';
        *to++ = (char)MAX((guchar)c, ' ');
    }
    g_string_truncate(out, (gsize)(to - out->str));
}

void json_string(GString *out, const char *key, const char *text)
{
    if (!text) {
        put_word(out, key, "null");
        return;
    }
    json_open(out, key, '"');
    json_append_escaped(out, slice_of(text));
    g_string_append_c(out, '"');
}

void json_strings(GString *out, const char *key, const GPtrArray *texts)
{
    json_open(out, key, '[');
    for (guint i = 0; i < texts->len; i++)
        json_string(out, NULL, texts->pdata[i]);
    g_string_append_c(out, ']');
}

void json_number(GString *out, const char *key, guint number)
{
    char digits[sizeof "4294967295"];
    g_snprintf(digits, sizeof digits, "%u", number);
    put_word(out, key, digits);
}

void json_number_or_null(GString *out, const char *key, guint number_or_0)
{
    if (number_or_0)
        json_number(out, key, number_or_0);
    else
        put_word(out, key, "null");
}

void json_decimal(GString *out, Arena *arena, const char *key, double value, int decimals)
{
    /* Beyond this the digits would not fit text_number(), and the value means nothing. */
    put_word(out, key, fabs(value) < 1e15 ? text_number(arena, value, decimals) : "null");
}

void json_boolean(GString *out, const char *key, bool value)
{
    put_word(out, key, value ? "true" : "false");
}
