/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/transaction.h"

#include "base/limits.h"

/* 64 times T1 (TS 24.229 7.7), and a little for the last retransmission to arrive. */
#define LONGEST_TRANSACTION (64 * T1 + SECONDS(2))
/* No timer of SIP is this short, so it is one packet that two interfaces have captured. */
#define DUPLICATE_GAP (SECONDS(1) / 10)

Transaction *transaction_new(Transaction **list, const SipMessage *message, bool from_ue)
{
    bool is_ack = message->method == METHOD_ACK;
    Slice branch = is_ack ? SLICE_NONE : sip_message_branch(message);
    Transaction *transaction = g_malloc(sizeof(Transaction) + branch.len + 1);
    *transaction = (Transaction){.previous = *list,
                                 .cseq = message->cseq,
                                 .method = is_ack ? METHOD_INVITE : message->method,
                                 .from_ue = from_ue};
    slice_put(transaction->branch, branch);
    return *list = transaction;
}

void transactions_free(Transaction *list)
{
    while (list) {
        Transaction *transaction = list;
        list = transaction->previous;
        while (transaction->responses) {
            Sending *response = transaction->responses;
            transaction->responses = response->previous;
            g_free(response);
        }
        g_free(transaction->uri);
        g_free(transaction->route);
        g_free(transaction->sent_by);
        g_free(transaction->head);
        g_free(transaction);
    }
}

Transaction *transactions_skip_recent(Transaction *list)
{
    for (guint count = 0; list && count < LIMIT_OPEN_TRANSACTIONS; count++)
        list = list->previous;
    return list;
}

static bool has_branch(const Transaction *transaction, Slice branch)
{
    return slice_equal(slice_of(transaction->branch), branch);
}

static bool has_cseq(const Transaction *transaction, const SipMessage *message, bool from_ue)
{
    return transaction->from_ue == from_ue && transaction->cseq == message->cseq &&
           transaction->method == message->method;
}

Transaction *transaction_of_request(Transaction *list, const SipMessage *request, bool from_ue)
{
    FOR_EACH_RECENT (each, list) {
        if (has_cseq(each, request, from_ue) && has_branch(each, sip_message_branch(request)))
            return each;
    }
    return NULL;
}

/* A response with a wrong branch or a wrong CSeq is still known by the other. */
Transaction *transaction_of_response(Transaction *list, const SipMessage *response, bool from_ue)
{
    Slice branch = sip_message_branch(response);
    Transaction *by_cseq = NULL;
    Transaction *by_branch = NULL;
    FOR_EACH_RECENT (each, list) {
        bool same_cseq = has_cseq(each, response, from_ue);
        bool same_branch = each->from_ue == from_ue && has_branch(each, branch);
        if (same_cseq && same_branch)
            return each;
        if (same_cseq && !by_cseq && !each->final_status)
            by_cseq = each;
        else if (same_branch && branch.len && !by_branch && !each->final_status &&
                 response->method != METHOD_CANCEL)
            by_branch = each;
    }
    return by_cseq ? by_cseq : by_branch;
}

Transaction *transaction_of_ack(Transaction *list, const SipMessage *ack, bool from_ue)
{
    FOR_EACH_RECENT (each, list) {
        if (each->method == METHOD_INVITE && each->from_ue == from_ue && each->cseq == ack->cseq)
            return each;
    }
    return NULL;
}

const Transaction *transaction_with_branch(const Transaction *list, Slice branch, bool from_ue)
{
    for (guint count = 0; list && count < LIMIT_OPEN_TRANSACTIONS; count++) {
        if (list->from_ue == from_ue && list->frame && has_branch(list, branch))
            return list;
        list = list->previous;
    }
    return NULL;
}

guint64 sending_digest(const SipMessage *message)
{
    return slice_hash(message->text, 0);
}

bool sending_can_repeat(const Sending *sending, Time time)
{
    return sending->count && ABS(time - sending->time) <= LONGEST_TRANSACTION;
}

Sending *transaction_find_sending(Transaction *transaction, guint64 digest, Time time)
{
    Sending *found = transaction->responses;
    while (found && found->digest != digest)
        found = found->previous;
    if (!found && transaction->request.digest == digest)
        found = &transaction->request;
    return found && sending_can_repeat(found, time) ? found : NULL;
}

bool sending_repeat(Sending *sending, Time time)
{
    if (time - sending->latest_time < DUPLICATE_GAP)
        return false;
    sending->latest_time = time;
    sending->count += sending->count < G_MAXUINT16;
    return true;
}

/* Past the limit, a new message takes the place of the latest that is not the final response. */
static Sending *make_room(Transaction *transaction)
{
    guint count = 0;
    for (const Sending *each = transaction->responses; each; each = each->previous)
        count++;
    if (count < LIMIT_RESPONSES) {
        Sending *sending = g_new(Sending, 1);
        sending->previous = transaction->responses;
        return transaction->responses = sending;
    }
    Sending *latest = transaction->responses;
    return latest == transaction->final ? latest->previous : latest;
}

Sending *transaction_add(Transaction *transaction, const SipMessage *message, guint64 digest,
                         guint32 frame, Time time)
{
    bool is_request = !message->status && message->method != METHOD_ACK;
    bool is_provisional = message->status > 100 && message->status < 200;
    Sending *sending = is_request ? &transaction->request : make_room(transaction);
    *sending = (Sending){
        .previous = sending->previous,
        .digest = digest,
        .time = time,
        .latest_time = time,
        .frame = frame,
        .rseq =
            is_provisional ? slice_to_uint(sip_header_value(message->headers[HEADER_RSEQ]), 0) : 0,
        .status = (guint16)message->status,
        .count = 1,
    };
    if (is_request)
        transaction->frame = frame;
    return sending;
}

void transaction_learn_response(Transaction *transaction, Sending *response)
{
    if (response->status < 200) {
        transaction->provisional_status = MAX(transaction->provisional_status, response->status);
    } else if (!transaction->final || (sip_status_is_success(response->status) &&
                                       !sip_status_is_success(transaction->final_status))) {
        transaction->final = response;
        transaction->final_status = response->status;
        transaction->final_frame = response->frame;
    }
}
