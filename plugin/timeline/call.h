/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One call of one UE: its INVITE transaction, and a dialog for each fork (RFC 3261 12). */
#ifndef IMSCONF_CONTEXT_CALL_H
#define IMSCONF_CONTEXT_CALL_H

#include "timeline/call_kind.h"

typedef struct Dialog {
    struct Dialog *next;
    char *remote_tag;
    Learned target;
    Learned former_target; /* holds again if the UE rejects the request that changed it */
    guint32 remote_cseq;   /* of that request */
    Learned route_set;
    char *early_route_set; /* where the 2xx changed it */
    guint32 cseq;          /* of the UE's latest request */
    guint32 cseq_frame;    /* 0: only a response to that request was captured */
    guint64 branch_hash;   /* of that request */
    guint32 rseq;          /* of the latest reliable provisional response */
    guint32 rseq_frame;
    guint32 unacknowledged; /* reliable responses for which no PRACK was seen */
    bool confirmed;
    bool ended;
} Dialog;

/* The UE's latest INVITE. */
typedef struct {
    char *uri; /* NULL: the INVITE itself is not in the capture */
    char *route;
    char *branch;
    char *sent_by;
    guint32 frame;
    guint32 cseq;
    guint32 final_frame;
    guint16 final_status; /* 0 until one is seen */
    bool is_reinvite;
    bool acknowledged;
} Transaction;

typedef enum { HOLD_UNCHANGED, HOLD_BEGINS, HOLD_ENDS } HoldChange;

typedef struct {
    guint64 keys[3]; /* the CallIndex's */
    IpAddress ue;
    bool has_history; /* false: the capture began after the call did */
    bool addresses_real;
    bool on_hold;
    bool location_sent;
    bool bye_sent;
    bool ended;
    Access access : 8;
    HoldChange hold_change : 8; /* by the latest re-INVITE */
    guint32 access_frame;
    guint32 frame;
    CallKind kind;

    char *call_id;
    char *local_uri;
    char *local_tag;
    char *remote_uri;
    char *sent_by; /* of the first INVITE */
    char *session_id;
    guint64 origin_hash; /* of the UE's latest o= line */
    Transaction invite;
    Dialog *dialogs;
    Challenge challenge;
    Learned network_bye; /* start line and headers, until the UE answers */

    guint32 marked_frame; /* where the network asserted an emergency number */
    bool marked_early;
    const char *update_due;    /* why TS 24.229 5.1.6.10 demands an UPDATE that has not come */
    guint32 msd_request_frame; /* of a request that the UE has not answered */
    guint32 msd_frame;
    guint msd_identifier;
} Call;

/* The UE's latest INVITE. Never NULL. */
static inline const Transaction *call_invite(const Call *call)
{
    return &call->invite;
}

void call_clear(Call *call);

/* Starts the call from its first captured request, which is the UE's unless `incoming`. */
void call_begin(Call *call, Arena *arena, const SipMessage *request, const Envelope *envelope,
                bool incoming);

/* The dialog with this remote tag, or NULL. */
Dialog *call_dialog(const Call *call, Slice remote_tag);

/* The dialog that a request from the UE is meant for, even if its tag is wrong. NULL if the
 * capture may have missed the response that made it. */
Dialog *call_dialog_for(const Call *call, const SipMessage *request);

/* True if the request belongs after a 2xx that the capture missed. */
bool dialog_lacks_answer(const Dialog *dialog, const SipMessage *request);

/* True for an INVITE that starts the call, or starts it again after a failure. */
bool invite_is_initial(const Call *call, const SipMessage *invite);

/* True if a re-INVITE's offer differs from the UE's last one. */
bool call_is_modified_by(const Call *call, Content *content);

/* Call it before a request from the UE is judged. True if the request shows that the capture
 * missed an earlier one. */
bool call_expect_request(Call *call, const SipMessage *request);

void call_learn_from_ue(Call *call, Content *content, const Envelope *envelope);
void call_learn_from_network(Call *call, Arena *arena, const SipMessage *message, guint32 frame);

#endif
