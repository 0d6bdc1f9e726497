/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the layers below SIP say about a message. */
#ifndef IMSCONF_CONTEXT_ENVELOPE_H
#define IMSCONF_CONTEXT_ENVELOPE_H

#include "base/ip.h"
#include "sip/message.h"

typedef enum { TRANSPORT_UNKNOWN, TRANSPORT_UDP, TRANSPORT_TCP } Transport;

typedef struct {
    guint32 frame;
    gint64 seconds;
    IpAddress source;
    IpAddress destination;
    guint16 source_port; /* 0: not known */
    guint16 destination_port;
    Transport transport;
    SipFraming framing;
    bool in_esp;
    const char *quoted_in; /* set if the message is only quoted, by ICMP or in another's body */
} Envelope;

#endif
