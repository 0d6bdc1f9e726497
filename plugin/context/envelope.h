/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the layers below SIP say about a message. */
#ifndef IMSCONF_CONTEXT_ENVELOPE_H
#define IMSCONF_CONTEXT_ENVELOPE_H

#include "base/ip.h"
#include "sip/message.h"

/* Microseconds. Only differences count. */
typedef gint64 Time;

#define SECONDS(count) ((Time)(count)*G_USEC_PER_SEC)

typedef enum { TRANSPORT_UNKNOWN, TRANSPORT_UDP, TRANSPORT_TCP } Transport;

/* From this byte on, a message stands in this line of a text log. */
typedef struct {
    guint32 offset;
    guint32 line;
} LineMark;

typedef struct {
    guint32 frame;
    guint32 line; /* where the message starts in a text log; 0 in a capture */
    Time time;
    IpAddress source;
    IpAddress destination;
    guint16 source_port; /* 0: not known */
    guint16 destination_port;
    Transport transport;
    SipFraming framing;
    guint32 spi;     /* of its ESP packet; 0: not known */
    bool in_esp;     /* that of sec-agree, not a tunnel around all of the UE's traffic */
    bool is_relayed; /* a tool wrote down the message, not its packets: ESP, retransmissions and
                        media may be missing */
    bool is_inexact; /* a log may have changed the body's bytes */
    bool is_untimed; /* the log gives no time, so no gap proves anything */
    bool is_made_up; /* a tool chose the addresses, ports and transport; they give the direction */
    const char *quoted_in; /* set if the message is only quoted, by ICMP or in another's body */
    const LineMark *marks; /* of its further lines in a log, up to one with line 0; or NULL */
} Envelope;

/* The line of the log that has this byte of the message; 0 in a capture. */
static inline guint32 envelope_line_at(const Envelope *envelope, size_t offset)
{
    guint32 line = envelope->line;
    for (const LineMark *mark = envelope->marks; mark && mark->line && mark->offset <= offset;
         mark++)
        line = mark->line;
    return line;
}

#endif
