/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How each attempt ended, as plain data that points into no session. */
#ifndef IMSCONF_OUTCOME_ATTEMPT_H
#define IMSCONF_OUTCOME_ATTEMPT_H

#include "context/envelope.h"

typedef enum { ATTEMPT_BEARER, ATTEMPT_REGISTRATION, ATTEMPT_CALL } AttemptKind;

typedef enum {
    ENDING_OPEN, /* the capture ends too soon to say */
    ENDING_SUCCEEDED,
    ENDING_REJECTED,
    ENDING_REDIRECTED,
    ENDING_CANCELLED,
    ENDING_UNANSWERED,
    ENDING_ABANDONED,
} Ending;

/* One line of a ladder diagram. */
typedef struct {
    const char *title;   /* "INVITE", "200 (INVITE)"; NULL where time passed without a message */
    const char *verdict; /* NULL: not judged */
    Time time;
    guint32 frame;
    bool from_ue;
    bool is_copy;
    bool is_beside; /* it belongs to the ordinary call beside the emergency call */
} AttemptRow;

typedef struct Attempt {
    AttemptKind kind;
    Ending ending;
    const char *ue;
    const char *label;          /* the kind of call, or "emergency registration" */
    const char *target;         /* a call's Request-URI, else NULL */
    const char *text;           /* the outcome in one sentence; it may quote the network's words */
    const char *const *remarks; /* further sentences, NULL-ended: release, media, refusals */
    guint32 frame;
    guint32 end_frame; /* that decides it; 0 while it is open */
    guint status;      /* the deciding SIP status or NAS cause; 0 for none */
    bool is_timed;     /* false for a log without times */
    /* It is the device's last, and neither a call that succeeded nor the end that a passed test
     * case prescribes. */
    bool lowers_verdict;
    bool is_within_call;                /* a registration or bearer for a call that goes on */
    bool is_unobserved;                 /* a cipher hides its outcome, and which SIP follows it */
    const struct Attempt *registration; /* that a call was made in or after, or NULL */
    const void *device;                 /* only to compare: the same for the same device */

    /* Of a call that succeeded. A negative time is not known. */
    Time setup_time;
    Time duration;
    const char *released_by; /* "ue", "network" or NULL */
    const char *release_reason;
    guint32 packets_up; /* RTP from the UE; both are 0 where the capture has no media */
    guint32 packets_down;

    AttemptRow *rows; /* in the capture's order */
    guint row_count;
} Attempt;

/* The released spellings, such as "call" and "rejected". */
const char *attempt_kind_name(AttemptKind kind);
const char *ending_name(Ending ending);

#endif
