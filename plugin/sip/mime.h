/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A message body as a flat list of parts (RFC 2046 5.1, RFC 5621). Safe for binary content. */
#ifndef IMSCONF_SIP_MIME_H
#define IMSCONF_SIP_MIME_H

#include "sip/message.h"

typedef struct MimePart {
    Slice content_type;
    Slice content_id;
    Slice disposition;
    Slice headers; /* for highlighting; SLICE_NONE where the part is the whole body */
    Slice bytes;   /* decoded, and so not always inside the message */
    struct MimePart *next;
} MimePart;

typedef struct {
    MimePart *parts;
    bool unreadable;     /* parts may be hidden, so a missing one proves nothing */
    const char *problem; /* the first fault in the body's structure */
    Slice problem_span;
    const char *limit;
} MimeBody;

/* Undoes a gzip or deflate Content-Encoding, transfer encodings and character sets, and splits
 * nested multiparts. */
MimeBody mime_parse(Arena *arena, const SipMessage *message);

bool mime_type_is(Slice content_type, const char *type);

/* The first part of this type, from `part` on. */
const MimePart *mime_find(const MimePart *part, const char *type);

/* True if a cid: URL names this part (RFC 2392). */
bool mime_part_is_named(const MimePart *part, Slice cid_url);

/* The Content-ID without its angle brackets. */
Slice mime_part_id(const MimePart *part);

#endif
