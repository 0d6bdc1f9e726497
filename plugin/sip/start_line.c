/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The request line and the status line (RFC 3261 7.1, 7.2). */
#include "sip/message.h"

static const char *const METHOD_NAMES[METHOD_COUNT] = {
    "other",    "INVITE", "ACK",     "BYE",       "CANCEL",  "PRACK",   "UPDATE", "INFO",
    "REGISTER", "NOTIFY", "PUBLISH", "SUBSCRIBE", "MESSAGE", "OPTIONS", "REFER",
};

const char *sip_method_name(SipMethod method)
{
    return METHOD_NAMES[method];
}

/* Ignores case, so that "invite" is judged as an INVITE and fails its row. */
SipMethod sip_method_named(Slice name)
{
    for (SipMethod method = METHOD_OTHER + 1; method < METHOD_COUNT; method++) {
        if (slice_is(name, METHOD_NAMES[method]))
            return method;
    }
    return METHOD_OTHER;
}

bool sip_start_line_parse(Slice line, SipMessage *message)
{
    Slice rest = line;
    Slice first = slice_cut_word(&rest);
    Slice second = slice_cut_word(&rest);
    message->start_line = line;
    if (slice_starts(first, "SIP/")) {
        message->version = first;
        message->status = slice_to_uint(second, 0);
        return second.len == 3 && message->status >= 100;
    }
    message->method_name = first;
    message->method = sip_method_named(first);
    message->request_uri = second;
    message->version = slice_cut_word(&rest);
    return slice_is_all(first, G_ASCII_ALPHA) && slice_starts(message->version, "SIP/") &&
           !rest.len;
}

bool sip_is_start_line(Slice line)
{
    SipMessage scratch;
    return sip_start_line_parse(line, &scratch);
}
