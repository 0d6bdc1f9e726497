/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A request, its responses and their retransmissions (RFC 3261 17). */
#ifndef IMSCONF_TIMELINE_TRANSACTION_H
#define IMSCONF_TIMELINE_TRANSACTION_H

#include "context/envelope.h"

/* Towards a UE, the first retransmission is due after 2 s (TS 24.229 7.7). */
#define T1 SECONDS(2)
/* 64 times RFC 3261's own T1: by then the quickest sender has given up. */
#define SHORTEST_TIMEOUT SECONDS(32)

/* One message of a transaction, however often it was sent. */
typedef struct Sending {
    struct Sending *previous;
    struct Dialog *dialog; /* of a response, where it names one */
    guint64 digest;        /* of its bytes */
    Time time;
    Time latest_time;
    guint32 frame;
    guint32 answer_frame; /* of its ACK or PRACK; 0 until one is seen */
    guint32 rseq;         /* of a reliable provisional response; else 0 */
    guint16 status;       /* 0 for a request or an ACK */
    guint16 count;        /* 1 and its retransmissions; a packet captured twice counts once */
} Sending;

typedef enum { HOLD_UNCHANGED, HOLD_BEGINS, HOLD_ENDS } HoldChange;

typedef struct Transaction {
    struct Transaction *previous;      /* in its call or registration */
    struct Call *call;                 /* NULL outside a call */
    struct Registration *registration; /* NULL in a call */
    struct Dialog *dialog;             /* NULL for a request outside one */
    Sending request;                   /* all zero if only answers to it were captured */
    Sending *responses;                /* and ACKs, the latest first */
    Sending *final;                    /* the first final response; a 2xx replaces any other */
    char *uri;                         /* these three only of the UE's INVITE */
    char *route;
    char *sent_by;
    char *head;    /* start line and headers of the network's request, until the UE answers it */
    guint32 frame; /* of the request; 0 if it is not in the capture */
    guint32 cseq;
    guint32 final_frame;
    guint16 final_status;       /* 0 until one is seen */
    guint16 provisional_status; /* the highest so far */
    SipMethod method : 8;
    Transport transport : 8;
    HoldChange hold_change : 8; /* by the UE's offer in a re-INVITE or UPDATE */
    bool from_ue : 1;
    bool is_reinvite : 1;
    bool is_refresh : 1;     /* a REGISTER in a registration that the network has accepted */
    bool changes_access : 1; /* that REGISTER names another access than the one before */
    bool is_acknowledged : 1;
    bool is_relayed : 1; /* known from a log or a collector, which need not show retransmissions */
    char branch[];
} Transaction;

/* Puts a transaction at the head of `list`. A response or an ACK stands for a missed request. */
Transaction *transaction_new(Transaction **list, const SipMessage *message, bool from_ue);
void transactions_free(Transaction *list);

/* `from_ue` is the side that began the transaction. Each gives NULL if none fits. */
Transaction *transaction_of_request(Transaction *list, const SipMessage *request, bool from_ue);
Transaction *transaction_of_response(Transaction *list, const SipMessage *response, bool from_ue);
/* The INVITE with the ACK's number. */
Transaction *transaction_of_ack(Transaction *list, const SipMessage *ack, bool from_ue);
/* An earlier transaction of the same side that has this branch. */
const Transaction *transaction_with_branch(const Transaction *list, Slice branch, bool from_ue);

guint64 sending_digest(const SipMessage *message);
/* A message with these bytes in the transaction, if it can still be retransmitted at `time`. */
Sending *transaction_find_sending(Transaction *transaction, guint64 digest, Time time);
bool sending_can_repeat(const Sending *sending, Time time);
/* False for the same packet captured twice. */
bool sending_repeat(Sending *sending, Time time);
/* Notes the transaction's request, or a response or ACK in it. */
Sending *transaction_add(Transaction *transaction, const SipMessage *message, guint64 digest,
                         guint32 frame, Time time);
/* Takes the status of a response that was added. */
void transaction_learn_response(Transaction *transaction, Sending *response);

/* Only so many of a call's latest transactions can still be open. */
#define FOR_EACH_RECENT(item, list)                                                                \
    for (Transaction * (item) = (list), *item##_end = transactions_skip_recent(list);              \
         (item) != item##_end; (item) = (item)->previous)
Transaction *transactions_skip_recent(Transaction *list);

static inline bool transaction_has_response(const Transaction *transaction)
{
    return transaction->final_status || transaction->provisional_status;
}

#endif
