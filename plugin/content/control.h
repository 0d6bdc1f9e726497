/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The eCall control block (RFC 8147 9.1). */
#ifndef IMSCONF_CONTENT_CONTROL_H
#define IMSCONF_CONTENT_CONTROL_H

#include "content/xml.h"
#include "sip/mime.h"

#define CONTROL_TYPE "application/EmergencyCallData.Control+xml"
#define CONTROL_NAME "EmergencyCallData.Control"
#define CONTROL_NAMESPACE "urn:ietf:params:xml:ns:EmergencyCallData:control"

typedef struct {
    const MimePart *part; /* the block that refuses, else the first; NULL without one */
    XmlDocument document; /* of that block */
    bool has_ack;
    Slice ack_ref;
    Slice ack_received;
    bool requests_data; /* a send-data request, of any datatype */
    bool requests_msd;
    Slice request_id; /* the Content-ID of the part that holds the request */
    Slice request_datatype;
    bool refuses; /* an actionResult without success; that for send-data goes first */
    Slice refusal_action;
    Slice refusal_reason;
} Control;

/* Reads all control blocks of a body. Lenient, since test systems spell the names variously. */
Control control_read(Arena *arena, const MimeBody *body);
/* False where it refuses only other actions. */
bool control_refuses_data(const Control *control);

#endif
