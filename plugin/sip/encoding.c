/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "sip/encoding.h"

#include "base/text.h"

size_t encoding_undo_quoted_printable(char *text, size_t length)
{
    size_t kept = 0;
    for (size_t i = 0; i < length; i++) {
        guint64 byte = 0;
        size_t end = i + 1;
        while (text[i] == '=' && end < length && text[end] != '\n' && is_blank(text[end]))
            end++;
        if (text[i] == '=' && (end == length || text[end] == '\n')) {
            i = end;
        } else if (text[i] == '=' && i + 2 < length &&
                   slice_to_number((Slice){text + i + 1, 2}, 16, &byte)) {
            text[kept++] = (char)byte;
            i += 2;
        } else {
            text[kept++] = text[i];
        }
    }
    return kept;
}

Slice encoding_undo_transfer(Arena *arena, Slice bytes, Slice encoding)
{
    bool is_base64 = slice_is(encoding, "base64");
    if (!is_base64 && !slice_is(encoding, "quoted-printable"))
        return bytes;
    char *decoded = arena_copy(arena, bytes);
    int state = 0;
    guint saved = 0;
    return (Slice){decoded, is_base64 ? g_base64_decode_step(bytes.ptr, bytes.len,
                                                             (guchar *)decoded, &state, &saved)
                                      : encoding_undo_quoted_printable(decoded, bytes.len)};
}

Slice encoding_to_utf8(Arena *arena, Slice bytes, Slice charset)
{
    if (!bytes.len || !charset.len || slice_is(charset, "utf-8") || slice_is(charset, "us-ascii") ||
        slice_starts(bytes, UTF8_MARK))
        return bytes;
    /* The bytes tell UTF-16's order better than its name, and a mark overrules any name. */
    const char *name = text_utf16_encoding(bytes);
    if (!name && slice_starts(charset, "utf-16"))
        return bytes;
    gsize length = 0;
    g_autofree char *converted =
        g_convert(bytes.ptr, (gssize)bytes.len, "UTF-8", name ? name : arena_copy(arena, charset),
                  NULL, &length, NULL);
    if (!converted)
        return bytes;
    Slice text = {converted, length};
    text = slice_skip(text, slice_starts(text, UTF8_MARK) ? strlen(UTF8_MARK) : 0);
    /* An XML declaration would still name the old character set. */
    if (slice_starts(text, "<?xml ") && slice_find_char(text, '>'))
        slice_cut(&text, '>');
    return (Slice){arena_copy(arena, text), text.len};
}
