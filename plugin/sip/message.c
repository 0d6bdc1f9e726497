/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "sip/message.h"

#include "base/limits.h"
#include "sip/framing.h"

/* Parameters and list values are compared pair by pair, so their number must be bounded. */
static bool has_too_many_items(Slice value)
{
    guint items = 0;
    for (size_t i = 0; value.len > LIMIT_HEADER_ITEMS && i < value.len; i++)
        items += value.ptr[i] == ';' || value.ptr[i] == ',' || value.ptr[i] == '&';
    return items > LIMIT_HEADER_ITEMS;
}

static const char *header_limit(const SipMessage *message, const SipHeader *header, guint count)
{
    if (count > LIMIT_HEADERS)
        return G_STRINGIFY(LIMIT_HEADERS) " header lines";
    if (slice_end(header->line) - message->text.ptr > LIMIT_HEADER_BYTES)
        return G_STRINGIFY(LIMIT_HEADER_BYTES) " bytes of headers";
    if (has_too_many_items(header->value))
        return G_STRINGIFY(LIMIT_HEADER_ITEMS) " values and parameters in a header line";
    return NULL;
}

/* Returns false if the empty line was not reached. */
static bool parse_headers(Arena *arena, Slice *rest, SipFraming framing, SipMessage *message)
{
    SipHeader *last[HEADER_COUNT];
    for (guint count = 1; rest->len; count++) {
        SipHeader header;
        bool valid = sip_header_cut(rest, &header);
        if (!header.line.len)
            return rest->ptr != NULL;
        /* The last line of a cut message may lack its end, or a folded continuation. */
        if (!rest->len && framing != FRAMING_WHOLE)
            return false;
        message->limit = header_limit(message, &header, count);
        if (message->limit)
            return false;
        if (valid) {
            SipHeader **link =
                message->headers[header.id] ? &last[header.id]->next : &message->headers[header.id];
            *link = last[header.id] = arena_array(arena, SipHeader, 1);
            **link = header;
        } else if (!message->bad_line.ptr) {
            message->bad_line = header.line;
        }
    }
    return false;
}

static void read_identifiers(SipMessage *message)
{
    Slice cseq = sip_header_value(message->headers[HEADER_CSEQ]);
    message->cseq_number = slice_cut_word(&cseq);
    message->cseq_method = slice_trim(cseq);
    message->cseq = slice_to_uint(message->cseq_number, 0);
    if (message->status)
        message->method = sip_method_named(message->cseq_method);
    message->call_id = sip_header_value(message->headers[HEADER_CALL_ID]);
    message->from = sip_name_addr(sip_header_value(message->headers[HEADER_FROM]));
    message->to = sip_name_addr(sip_header_value(message->headers[HEADER_TO]));
    message->contact = sip_first_address(message->headers[HEADER_CONTACT]);
    if (!message->status)
        message->via = sip_via_parse(sip_first_value(message->headers[HEADER_VIA]));
    Slice via_params = message->status
                           ? sip_params_of(sip_first_value(message->headers[HEADER_VIA]))
                           : message->via.params;
    message->branch = sip_param(via_params, "branch").value;
    message->from_tag = sip_param(message->from.params, "tag").value;
    message->to_tag = sip_param(message->to.params, "tag").value;
}

bool sip_message_parse(Arena *arena, Slice bytes, SipFraming framing, SipMessage *message)
{
    Slice rest = bytes;
    *message = (SipMessage){.text = bytes};
    if (!sip_start_line_parse(slice_cut_line(&rest), message))
        return false;
    if (has_too_many_items(message->request_uri))
        message->limit = G_STRINGIFY(LIMIT_HEADER_ITEMS) " parameters in the Request-URI";
    else if (parse_headers(arena, &rest, framing, message))
        sip_frame_body(rest, framing, message);
    else
        message->headers_cut = message->body_cut = framing != FRAMING_WHOLE;

    if (!message->limit && message->text.len > LIMIT_MESSAGE_BYTES)
        message->limit = G_STRINGIFY(LIMIT_MESSAGE_BYTES) " bytes in a message";
    if (message->limit) {
        message->body = SLICE_NONE;
        message->headers_cut = message->body_cut = true;
    }
    read_identifiers(message);
    return true;
}

bool sip_message_is_identified(const SipMessage *message)
{
    SipHeader *const *headers = message->headers;
    return !message->headers_cut || (headers[HEADER_CALL_ID] && headers[HEADER_FROM] &&
                                     headers[HEADER_TO] && headers[HEADER_CSEQ]);
}

const SipHeader *sip_message_header_named(Arena *arena, const SipMessage *message, const char *name)
{
    SipHeader *first = NULL;
    SipHeader **link = &first;
    for (const SipHeader *header = message->headers[HEADER_OTHER]; header; header = header->next) {
        if (!slice_is(sip_header_full_name(header->name), name))
            continue;
        *link = arena_array(arena, SipHeader, 1);
        **link = *header;
        link = &(*link)->next;
        *link = NULL;
    }
    return first;
}
