/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One UE as NAS knows it: its events, what the network has told it, and what it waits for. */
#ifndef IMSCONF_TIMELINE_NAS_UE_H
#define IMSCONF_TIMELINE_NAS_UE_H

#include "timeline/nas_message.h"

#define NAS_RECENT_MESSAGES 8

typedef enum { NAS_CIPHER_UNKNOWN, NAS_CIPHER_NULL, NAS_CIPHER_REAL } NasCipher;

/* Something that the network or the cell has announced. */
typedef struct {
    guint32 frame; /* 0: not seen */
    bool holds;
} NasAnnouncement;

/* A modem logs a message plain, with its security header, and inside RRC. */
typedef struct {
    guint64 digest;
    guint forms; /* a bit for each form that it was seen in */
} NasRecent;

struct NasUe {
    NasEvent *first_event;
    NasEvent *last_event;
    struct Bearer *bearers; /* asked for or active, the newest first */
    struct Device *device;  /* whose SIP is this UE's, or NULL */
    bool is_tied;           /* to that device by an address or the IMEI, not by a guess */

    IpAddress sip_address; /* the device's latest */

    NasCarrier carrier;
    IpAddress log_address;
    gint64 ran_id;

    NasAnnouncement emergency_support;
    NasAnnouncement voice_support; /* in EPS */
    NasAnnouncement ecall_support;
    bool cells_differ;          /* in eCall support; a log does not say which cell serves */
    const char *const *numbers; /* the network's emergency numbers, NULL-ended; or NULL */
    guint32 numbers_frame;
    guint32 null_integrity_frame;   /* while the UE is not authenticated; else 0 */
    guint32 emergency_attach_frame; /* until it detaches, is refused or attaches anew; else 0 */

    /* Requests that the network has not answered, and the CS call. */
    NasEvent *attach; /* or an update */
    NasEvent *service;
    NasEvent *call;
    gint64 call_id;
    bool is_connected;
    /* An EPS SERVICE REQUEST is for an emergency only by the cause of its RRC connection. */
    Time short_request_time; /* 0 for none */
    Time emergency_cause_time;

    /* What tells messages from their copies and from ciphertext. */
    NasCipher cipher[NAS_CS + 1];
    guint32 unreadable_frame; /* of the latest sign that messages are hidden by a cipher */
    NasMessage *doubtful;
    NasRecent *recent; /* NAS_RECENT_MESSAGES of them, the newest first; in a log only */
    guint64 last_digest;
    Time last_time;
};

/* A message on its way into its UE's facts. */
typedef struct {
    Arena *arena;
    NasUe *ue;
    const NasMessage *message;
} NasStep;

/* Appends an event. One that answers a `request` is for an emergency if that is. */
NasEvent *nas_add_event(NasStep step, NasEventKind kind, const NasEvent *request);

/* Gives the event the message's NAS_MOBILITY_CAUSE or NAS_SESSION_CAUSE, if it has that. */
void nas_event_take_cause(NasEvent *event, const NasMessage *message, NasValue cause);

/* True if the message sends an unanswered request again, which is then counted. */
bool nas_event_is_repeated(NasEvent *request, const NasMessage *message, NasEventKind kind,
                           bool is_emergency);

#endif
