/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The UE's side of a dialog (RFC 3261 12). A forked INVITE makes several. */
#ifndef IMSCONF_TIMELINE_DIALOG_H
#define IMSCONF_TIMELINE_DIALOG_H

#include "timeline/learned.h"
#include "timeline/transaction.h"

typedef struct Dialog {
    struct Dialog *next;
    char *remote_tag;
    Learned target;
    Learned former_target; /* holds again if the UE rejects the request that changed it */
    guint32 remote_cseq;   /* of that request */
    char *earlier_targets; /* every Contact that the peer has sent, as a list of <URI> */
    Learned route_set;
    char *early_route_set;  /* where the 2xx changed it */
    const Transaction *bye; /* the first, from either side */
    guint32 cseq;           /* of the UE's latest request */
    guint32 cseq_frame;     /* 0: only a response to that request was captured */
    guint64 branch_hash;    /* of that request */
    guint32 gap_frame;      /* of the latest request whose number shows that one was missed */
    guint32 rseq;           /* of the latest reliable provisional response */
    guint32 rseq_frame;
    guint32 unacknowledged; /* reliable responses for which no PRACK was seen */
    bool confirmed;
    bool ended;
} Dialog;

void dialogs_free(Dialog *list);
/* The dialog with this remote tag, or NULL. */
Dialog *dialog_find(Dialog *list, Slice remote_tag);
/* The same, or a new one that goes on from `invite`. NULL without a tag, or past the limit. */
Dialog *dialog_open(Dialog **list, Slice remote_tag, const Transaction *invite);
/* True if the request belongs after a 2xx that the capture missed. */
bool dialog_lacks_answer(const Dialog *dialog, const SipMessage *request);

void dialog_learn_ue_request(Dialog *dialog, const SipMessage *request, guint32 frame);
void dialog_learn_ue_response(Dialog *dialog, const SipMessage *response);
void dialog_learn_network_request(Dialog *dialog, const SipMessage *request, guint32 frame);
void dialog_learn_network_response(Dialog *dialog, Arena *arena, const SipMessage *response,
                                   const Transaction *transaction, guint32 frame);
/* For the dialog of a call to the UE. */
void dialog_learn_invitation(Dialog *dialog, Arena *arena, const SipMessage *invite, guint32 frame);

#endif
