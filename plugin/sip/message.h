/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A SIP message as slices of the captured bytes. */
#ifndef IMSCONF_SIP_MESSAGE_H
#define IMSCONF_SIP_MESSAGE_H

#include "sip/name_addr.h"
#include "sip/via.h"

typedef enum {
    METHOD_OTHER,
    METHOD_INVITE,
    METHOD_ACK,
    METHOD_BYE,
    METHOD_CANCEL,
    METHOD_PRACK,
    METHOD_UPDATE,
    METHOD_INFO,
    METHOD_REGISTER,
    METHOD_NOTIFY,
    METHOD_PUBLISH,
    METHOD_SUBSCRIBE,
    METHOD_MESSAGE,
    METHOD_OPTIONS,
    METHOD_REFER,
    METHOD_COUNT,
} SipMethod;

/* How the end of the message is found. */
typedef enum {
    FRAMING_WHOLE,  /* the bytes are the message, whatever Content-Length says */
    FRAMING_CUT,    /* the capture holds only the start of it */
    FRAMING_STREAM, /* Content-Length says; other messages may follow */
} SipFraming;

typedef struct {
    Slice text;
    Slice start_line;
    Slice method_name; /* requests only */
    Slice request_uri;
    Slice version;
    guint status;     /* 0 in a request */
    SipMethod method; /* of a response: the one in CSeq */

    SipHeader *headers[HEADER_COUNT];
    Slice body;

    Slice call_id;
    NameAddr from;
    NameAddr to;
    NameAddr contact; /* the first */
    SipVia via;       /* a request's top one */
    Slice branch;     /* of the top Via, in a response too */
    Slice from_tag;
    Slice to_tag;
    Slice cseq_number;
    Slice cseq_method;
    guint32 cseq;

    bool headers_cut;
    bool body_cut;     /* set with headers_cut too */
    const char *limit; /* the limit that stopped the reading, if one did */
    Slice bad_line;    /* the first line among the headers that is not one */
} SipMessage;

bool sip_is_start_line(Slice line);

/* Sets the message's fields up to `method`. Returns false if the line is no start line. */
bool sip_start_line_parse(Slice line, SipMessage *message);

/* Returns false if the bytes do not begin with a start line. */
bool sip_message_parse(Arena *arena, Slice bytes, SipFraming framing, SipMessage *message);

/* False if the headers are cut off before Call-ID, From, To and CSeq have all come. */
bool sip_message_is_identified(const SipMessage *message);

/* For names without a HeaderId. */
const SipHeader *sip_message_header_named(Arena *arena, const SipMessage *message,
                                          const char *name);

static inline Slice sip_message_branch(const SipMessage *message)
{
    return message->branch;
}

const char *sip_method_name(SipMethod method);
SipMethod sip_method_named(Slice name);

/* After these the UE tries again with a corrected request. */
static inline bool sip_status_asks_for_retry(guint status)
{
    return status == 407 || (status >= 420 && status <= 423) || status == 494;
}

static inline bool sip_status_is_success(guint status)
{
    return status / 100 == 2;
}

#endif
