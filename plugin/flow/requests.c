/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the UE owes in the transactions that it begins. */
#include "flow/checks.h"

#include "flow/finding.h"
#include "timeline/timers.h"

/* When the device next began a call or a registration; G_MAXINT64 if it has not. */
static Time find_next_try(const Device *device, const Transaction *transaction)
{
    const Registration *sos = device_registration(device, true);
    const Transaction *latest[] = {device->call ? device->call->initial : NULL,
                                   sos ? sos->transactions : NULL};
    Time next = G_MAXINT64;
    for (size_t i = 0; i < G_N_ELEMENTS(latest); i++) {
        if (latest[i] && latest[i]->frame > transaction->frame)
            next = MIN(next, latest[i]->request.time);
    }
    return next;
}

/* Only where nothing shows that an answer came: the capture may have lost that. */
static bool is_left_alone(const Transaction *transaction)
{
    const Registration *registration = transaction->registration;
    if (transaction->call)
        return transaction == transaction->call->initial &&
               transaction == transaction->call->transactions && !transaction->is_acknowledged;
    return transaction->method == METHOD_REGISTER && transaction == registration->transactions &&
           registration->state == REGISTRATION_PENDING && !registration->first_call_frame;
}

static void check_retransmitted(Probe *probe)
{
    const Event *event = probe_event(probe);
    const Transaction *transaction = event->transaction;
    if (event->kind != EVENT_TIMER || !transaction || !transaction->from_ue ||
        transaction->request.count != 1 || transaction_has_response(transaction) ||
        transaction->transport != TRANSPORT_UDP || transaction->is_relayed ||
        !is_left_alone(transaction) || event->device->obstacle.frame > transaction->frame ||
        !event_is_after(event, transaction->request.time, SHORT_WAIT) ||
        find_next_try(event->device, transaction) < transaction->request.time + 2 * T1)
        return;
    probe_about(probe, transaction, transaction->frame);
    probe_fail_unless_hidden(probe, transaction->call
                                        ? "the INVITE got no response, and was not sent again"
                                        : "the REGISTER got no response, and was not sent again");
}

static const Transaction *find_reused(const Event *event)
{
    const Transaction *own = event->transaction;
    Slice branch = sip_message_branch(event->message);
    if (!branch.len)
        return NULL;
    if (event->message->method == METHOD_ACK)
        return sip_status_is_success(own->final_status)
                   ? transaction_with_branch(event->call->transactions, branch, true)
                   : NULL;
    if (own->previous || !event->call || !event->call->previous)
        return transaction_with_branch(own->previous, branch, true);
    /* A request that comes again after its transaction's time is a capture that was replayed. */
    const Transaction *found =
        transaction_with_branch(event->call->previous->transactions, branch, true);
    return found && found->cseq != own->cseq ? found : NULL;
}

/* The network tells transactions apart by branch and method (RFC 3261 17.2.3). */
static void check_new_branch(Probe *probe)
{
    const Event *event = probe_event(probe);
    if (!event->message || !event_is_ue_request(event, event->message->method) ||
        event->message->method == METHOD_CANCEL)
        return;
    const Transaction *earlier = find_reused(event);
    if (!earlier ||
        (earlier->method == event->message->method && earlier->cseq == event->message->cseq))
        return;
    probe_about(probe, NULL, earlier->frame);
    (earlier->method == event->message->method ? probe_fail : probe_doubt)(
        probe, SLICE_NONE, "the %s has the branch of an earlier %s",
        sip_method_name(event->message->method), sip_method_name(earlier->method));
}

const Check REQUEST_CHECKS[] = {
    {"retransmitted", "", CHECK_FLOW, check_retransmitted},
    {"new-branch", "", CHECK_FLOW, check_new_branch},
    {NULL, NULL, 0, NULL},
};
