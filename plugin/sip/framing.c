/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "sip/framing.h"

#include "base/limits.h"

/* Loggers and some stacks pad a datagram with line ends or NULs after a complete body. */
static bool is_padded(Slice body, size_t length)
{
    for (size_t i = length; i < body.len; i++) {
        if (body.ptr[i] && !is_blank(body.ptr[i]))
            return false;
    }
    return length == 0 || body.ptr[length - 1] == '\n' || body.ptr[length] == '\0';
}

/* In a stream, a whole line that begins no message is the rest of a body that Content-Length
 * cut off. */
static bool is_stray(Slice following)
{
    Slice line = SLICE_NONE;
    while (following.len && !line.len)
        line = slice_cut_line(&following);
    return following.ptr && line.len && g_ascii_isprint(line.ptr[0]) && !sip_is_start_line(line);
}

/* True also if the bytes end inside the first word. */
static bool begins_with_word(Slice bytes, const char *word)
{
    Slice first = slice_cut(&bytes, ' ');
    return slice_equal(first, bytes.ptr ? slice_of(word) : slice_take(slice_of(word), first.len));
}

static bool may_begin_message(Slice bytes)
{
    bytes = slice_take(bytes, sizeof "REGISTER ");
    bool may = begins_with_word(bytes, "SIP/2.0");
    for (SipMethod method = METHOD_OTHER + 1; method < METHOD_COUNT; method++)
        may |= begins_with_word(bytes, sip_method_name(method));
    return may;
}

/* In a stream, a Content-Length that is too large takes in the start of the next message. That
 * shows in SDP, and after a multipart's last delimiter; other bodies may hold anything. */
static Slice without_next_message(const SipMessage *message, Slice body)
{
    Slice type = sip_header_value(message->headers[HEADER_CONTENT_TYPE]);
    if (message->headers[HEADER_CONTENT_ENCODING] ||
        !(slice_starts(type, "application/sdp") || slice_starts(type, "multipart/")))
        return body;
    const char *next = NULL;
    for (Slice lines = body; lines.len; slice_cut_line(&lines)) {
        if (slice_starts(lines, "--"))
            next = NULL;
        else if (!next && g_ascii_isupper(lines.ptr[0]) && may_begin_message(lines))
            next = lines.ptr;
    }
    return next ? slice_between(body.ptr, next) : body;
}

void sip_frame_body(Slice rest, SipFraming framing, SipMessage *message)
{
    guint64 length = 0;
    bool stated =
        slice_to_number(sip_header_value(message->headers[HEADER_CONTENT_LENGTH]), 10, &length);
    if (stated && length < rest.len &&
        (framing == FRAMING_WHOLE ? is_padded(rest, length) : !is_stray(slice_skip(rest, length))))
        rest.len = length;
    if (framing != FRAMING_WHOLE)
        message->body_cut = stated ? length > rest.len : framing == FRAMING_CUT;
    if (framing == FRAMING_STREAM && !message->body_cut)
        rest = without_next_message(message, rest);
    message->body = rest;
    message->text = slice_between(message->text.ptr, slice_end(rest));
}

/* Takes the headers and the empty line off `rest`. False if they do not end there. */
static bool cut_content_length(Slice *rest, guint32 *length)
{
    *length = 0;
    while (rest->len) {
        Slice line = slice_cut_line(rest);
        SipHeader header;
        if (!line.len)
            return rest->ptr != NULL;
        if (strchr("cClL", line.ptr[0]) && sip_header_cut(&line, &header) &&
            header.id == HEADER_CONTENT_LENGTH)
            *length = slice_to_uint(header.value, 0);
    }
    return false;
}

size_t sip_stream_lack(Slice stream, size_t *start)
{
    guint32 length = 0;
    for (Slice rest = stream; rest.len && g_ascii_isupper(rest.ptr[0]);
         rest = slice_skip(rest, length)) {
        *start = (size_t)(rest.ptr - stream.ptr);
        if (!sip_is_start_line(slice_cut_line(&rest)) || !cut_content_length(&rest, &length) ||
            length > LIMIT_MESSAGE_BYTES)
            return 0;
        if (length > rest.len)
            return length - rest.len;
    }
    return 0;
}
