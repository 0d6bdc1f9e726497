/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Something that has happened, and its place in the timeline. It lasts for one step. */
#ifndef IMSCONF_TIMELINE_EVENT_H
#define IMSCONF_TIMELINE_EVENT_H

#include "timeline/call.h"

typedef enum {
    EVENT_NONE,     /* a message that belongs to nothing */
    EVENT_MESSAGE,  /* a SIP message */
    EVENT_COPY,     /* the same again: a retransmission, or a packet captured twice */
    EVENT_SKIPPED,  /* an emergency request that no UE sent */
    EVENT_TIMER,    /* time has passed; see timers.h */
    EVENT_OBSTACLE, /* the device's `obstacle` is new */
    EVENT_NAS,      /* its device is NULL unless SIP is joined to that UE */
} EventKind;

typedef struct {
    EventKind kind;
    guint32 frame;
    Time time;     /* without the jumps of a clock that is set */
    bool is_timed; /* false: no gap proves anything */
    Arena *arena;  /* for passing use */

    /* NULL for a timer or an obstacle. */
    const Envelope *envelope;
    SipMessage *message;
    Content *content;
    Sending *sending; /* for a copy, that of the original */
    bool from_ue;
    const struct NasEvent *nas; /* for EVENT_NAS */

    /* Each is NULL where it does not apply. A followed event has a device. */
    Device *device;
    Registration *registration; /* that the message belongs to, or that its call is made in */
    Call *call;
    Dialog *dialog;
    Transaction *transaction; /* of an ACK: that of its INVITE */

    bool is_followed; /* it belongs to an emergency, or to a call that the user asked for */
    bool is_deferred; /* it belongs to an ordinary call, and matters if that is followed later */
    bool is_recalled; /* such a message, now that it does; it comes after later frames */
    bool is_repeat;   /* a retransmission. With changed bytes, its kind is EVENT_MESSAGE */
    bool follows_gap; /* its CSeq shows that the capture missed a request of the UE */
    bool marks;       /* the response that first asserts an emergency number */
    bool answers_msd_request; /* once it is learned */
    bool may_be_hidden; /* the snap length or undecoded ESP may have hidden a message by now */
    Call *now_followed; /* an ordinary call that this message makes followed, or NULL */
    const struct Tunnel *tunnel; /* that this challenge proposes, or brings the keys for */
    const char *skip_reason;
} Event;

/* A new request of the UE with this method. */
static inline bool event_is_ue_request(const Event *event, SipMethod method)
{
    return event->kind == EVENT_MESSAGE && event->from_ue && !event->is_repeat &&
           !event->message->status && event->message->method == method;
}

/* The UE's INVITE that begins a call. */
static inline bool event_begins_call(const Event *event)
{
    return event_is_ue_request(event, METHOD_INVITE) && event->call &&
           event->transaction == event->call->initial;
}

/* True if the capture's clock shows that at least `span` has passed since `time`. */
static inline bool event_is_after(const Event *event, Time time, Time span)
{
    return event->is_timed && event->time - time >= span;
}

#endif
