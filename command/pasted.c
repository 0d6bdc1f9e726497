/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/pasted.h"

#include "base/text.h"
#include "content/sdp.h"
#include "sip/mime.h"

#define LINKTYPE_WIRESHARK_UPPER_PDU 252
#define MAX_PACKET_BYTES 262144

/* The tag that names the dissector, with its padded value, and the tag that ends the list. */
static const char PDU_TAGS[] = {0, 12, 0, 4, 's', 'i', 'p', 0, 0, 0, 0, 0};

bool pasted_is_text(Slice start)
{
    /* Every capture format has a NUL in its first bytes; an MSD may have one further on. */
    Slice head = slice_take(start, 32);
    g_autofree char *text = text_decode_file(slice_take(head, head.len & ~(size_t)1));
    return text && !slice_starts(head, "\x1f\x8b") && !slice_starts(head, "\x28\xb5\x2f\xfd");
}

static void append_line(GString *message, Slice line)
{
    g_string_append_len(message, line.ptr, (gssize)line.len);
    g_string_append(message, "\r\n");
}

/* The next line without the indentation that the whole message has; false at the next message. */
static bool cut_line(Slice *rest, size_t indent, Slice *line)
{
    Slice after = *rest;
    *line = slice_cut_line(&after);
    if (!rest->len || sip_is_start_line(slice_trim(*line)))
        return false;
    for (size_t i = 0; i < indent && line->len && is_blank(line->ptr[0]); i++)
        *line = slice_skip(*line, 1);
    *rest = after;
    return true;
}

/* Content-Length does not survive pasting, so the body's own form must tell where the log goes on.
 */
static void append_body(GString *message, Slice *rest, size_t indent)
{
    g_autoptr(Arena) arena = arena_new();
    SipMessage head;
    if (!sip_message_parse(arena, slice_of(arena_copy(arena, slice_of(message->str))),
                           FRAMING_WHOLE, &head))
        return;
    Slice type = sip_header_value(head.headers[HEADER_CONTENT_TYPE]);
    Slice boundary = sip_param(sip_params_of(type), "boundary").value;
    Slice closing = slice_of(arena_printf(arena, "--%s--", arena_copy(arena, boundary)));
    bool is_sdp = mime_type_is(type, SDP_TYPE);
    bool has_body =
        type.len || slice_to_uint(sip_header_value(head.headers[HEADER_CONTENT_LENGTH]), 0);
    Slice line;
    while (has_body && cut_line(rest, indent, &line)) {
        if (is_sdp && (line.len < 2 || line.ptr[1] != '='))
            return;
        append_line(message, line);
        if (boundary.len && slice_equal(slice_trim(line), closing))
            return;
    }
}

static void append_message(GString *message, Slice start_line, Slice *rest)
{
    Slice line = slice_trim(start_line);
    size_t indent = (size_t)(line.ptr - start_line.ptr);
    append_line(message, line);
    bool has_empty_line = false;
    while (cut_line(rest, indent, &line)) {
        Slice probe = line;
        SipHeader header;
        has_empty_line = !slice_trim(line).len;
        if (has_empty_line || (!is_blank(line.ptr[0]) && !sip_header_cut(&probe, &header)))
            break;
        append_line(message, line);
    }
    g_string_append(message, "\r\n");
    if (has_empty_line)
        append_body(message, rest, indent);
}

static void append_words(GString *capture, const guint32 *words, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        guint32 word = GUINT32_TO_LE(words[i]);
        g_string_append_len(capture, (const char *)&word, sizeof word);
    }
}

GString *pasted_to_capture(Slice bytes)
{
    /* The NULs of a pasted MSD would make the text binary, unless it is UTF-16. */
    g_autofree char *text = text_decode_file(bytes);
    if (!text) {
        g_autofree char *copy = g_memdup2(bytes.ptr, bytes.len);
        for (size_t i = 0; i < bytes.len; i++)
            copy[i] = (char)(copy[i] ? copy[i] : '.');
        text = text_decode_file((Slice){copy, bytes.len});
    }
    if (text && !strchr(text, '\n'))
        g_strdelimit(text, "\r", '\n');

    GString *capture = g_string_new(NULL);
    guint32 count = 0;
    append_words(
        capture,
        (guint32[]){0xa1b2c3d4, 2 | 4 << 16, 0, 0, MAX_PACKET_BYTES, LINKTYPE_WIRESHARK_UPPER_PDU},
        6);
    for (Slice rest = slice_of(text); rest.len;) {
        Slice line = slice_cut_line(&rest);
        if (!sip_is_start_line(slice_trim(line)))
            continue;
        g_autoptr(GString) packet = g_string_new(NULL);
        append_message(packet, line, &rest);
        g_string_prepend_len(packet, PDU_TAGS, sizeof PDU_TAGS);
        guint32 kept = (guint32)MIN(packet->len, MAX_PACKET_BYTES);
        append_words(capture,
                     (guint32[]){count / 1000, count % 1000 * 1000, kept, (guint32)packet->len}, 4);
        g_string_append_len(capture, packet->str, kept);
        count++;
    }
    if (!count)
        g_string_free(g_steal_pointer(&capture), TRUE);
    return capture;
}
