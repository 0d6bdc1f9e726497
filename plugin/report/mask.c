/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/mask.h"

#include "content/sdp.h"
#include "sip/mime.h"

#define BLANK '*'
#define LONG_NUMBER_DIGITS 6
#define EMERGENCY_NUMBER_DIGITS 3

/* Blanks the value after each "name=", or after "name is " in a finding. */
static void mask_values(char *text, size_t length, const char *name)
{
    for (size_t i = 0; i < length; i++) {
        if ((i && g_ascii_isalnum(text[i - 1])) ||
            !slice_starts((Slice){text + i, length - i}, name))
            continue;
        Slice rest = slice_trim(slice_skip((Slice){text + i, length - i}, strlen(name)));
        if (!slice_starts(rest, "=") && !slice_starts(rest, "is "))
            continue;
        rest = slice_trim(slice_skip(rest, rest.ptr[0] == '=' ? 1 : 3));
        for (i = (size_t)(rest.ptr - text) + slice_starts(rest, "\"");
             i < length && (g_ascii_isalnum(text[i]) || text[i] == ':' || text[i] == '-'); i++)
            text[i] = BLANK;
    }
}

/* Blanks the digits of the longest run from `start` that holds only digits and bytes of `also`,
 * if it has more than `tolerated`. Returns the end of the run. */
static size_t mask_run(char *text, size_t length, size_t start, const char *also, guint tolerated)
{
    size_t end = start;
    guint digits = 0;
    for (; end < length && (g_ascii_isdigit(text[end]) || (text[end] && strchr(also, text[end])));
         end++)
        digits += g_ascii_isdigit(text[end]);
    for (size_t i = start; digits > tolerated && i < end; i++) {
        if (g_ascii_isdigit(text[i]))
            text[i] = BLANK;
    }
    return end;
}

static void mask_numbers(char *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        Slice rest = {text + i, length - i};
        if (slice_starts(rest, "geo:"))
            mask_run(text, length, i + strlen("geo:"), "+-.,", 0);
        else if (slice_starts(rest, "tel:") ||
                 (slice_starts(rest, "sip:") &&
                  slice_find_char(slice_take(slice_cut(&rest, '>'), 128), '@')))
            mask_run(text, length, i + strlen("sip:"), "+-.()%Bb", EMERGENCY_NUMBER_DIGITS);
        else if (g_ascii_isdigit(text[i]))
            i = mask_run(text, length, i, "-()", LONG_NUMBER_DIGITS - 1) - 1;
    }
}

static void mask_bytes(char *text, size_t length, MaskLevel level)
{
    mask_values(text, length, "ck");
    mask_values(text, length, "ik");
    if (level < MASK_PERSONAL)
        return;
    mask_values(text, length, "utran-cell-id-3gpp");
    mask_values(text, length, "cgi-3gpp");
    mask_values(text, length, "i-wlan-node-id");
    mask_numbers(text, length);
}

const char *mask_text(Arena *arena, const char *text, MaskLevel level)
{
    char *copy = arena_copy(arena, slice_of(text));
    const char *first_quote = strchr(copy, '"');
    const char *last_quote = strrchr(copy, '"');
    mask_bytes(copy, strlen(copy), level);
    for (char *c = copy; level == MASK_CONTENT && *c; c++) {
        if (g_ascii_isdigit(*c) || (first_quote && c > first_quote && c < last_quote))
            *c = BLANK;
    }
    return copy;
}

static void restore(char *copy, Slice message, Slice span)
{
    if (slice_encloses(message, span))
        memcpy(copy + (span.ptr - message.ptr), span.ptr, span.len);
}

/* Blanks the whole body and puts back what is known to be harmless, so that a broken structure
 * cannot let a location through. */
static void mask_body(Arena *arena, char *copy, Slice text)
{
    SipMessage message;
    if (!sip_message_parse(arena, text, FRAMING_WHOLE, &message))
        return;
    Slice rest = text;
    while (rest.len && slice_cut_line(&rest).len)
        continue;
    while (rest.len) {
        Slice line = slice_cut_line(&rest);
        bool is_boundary =
            slice_starts(line, "--") && !slice_find_char(line, '<') && !slice_find_char(line, ' ');
        if (!is_boundary)
            memset(copy + (line.ptr - text.ptr), BLANK, line.len);
    }
    for (const MimePart *part = mime_parse(arena, &message).parts; part; part = part->next) {
        restore(copy, text, part->headers);
        if (mime_type_is(part->content_type, SDP_TYPE) && slice_starts(part->bytes, "v=") &&
            !slice_find_char(part->bytes, '<'))
            restore(copy, text, part->bytes);
    }
}

Slice mask_message(Arena *arena, Slice message, MaskLevel level)
{
    char *copy = arena_copy(arena, message);
    if (level >= MASK_PERSONAL)
        mask_body(arena, copy, message);
    mask_bytes(copy, message.len, level);
    return (Slice){copy, message.len};
}
