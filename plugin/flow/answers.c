/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The ACK, the PRACK and the final response that the UE owes. Nothing answers an ACK or a
 * response, so it is mostly the network's retransmissions that prove one missing. */
#include "flow/checks.h"

#include "flow/finding.h"
#include "timeline/timers.h"

/* The radio may lose a message and two retransmissions of it, or three within a few seconds. */
#define SENDINGS_THAT_PROVE 4
#define LONGEST_OUTAGE (3 * T1)

static bool is_repeated_in_vain(const Event *event)
{
    const Sending *sending = event->sending;
    return event->is_repeat && !event->from_ue && !sending->answer_frame &&
           sending->count >=
               SENDINGS_THAT_PROVE + !event_is_after(event, sending->time, LONGEST_OUTAGE);
}

static void report_repeated(Probe *probe, const char *answer, const char *title,
                            const Sending *sending)
{
    probe_about(probe, sending, sending->frame);
    probe_fail_unless_hidden(probe,
                             arena_printf(probe->situation->arena,
                                          "no %s came, though the network sent its %s %u times",
                                          answer, title, sending->count));
}

static const char *status_title(const Probe *probe, const Sending *response)
{
    return arena_printf(probe->situation->arena, "%u", response->status);
}

static bool ends_call(const Event *event)
{
    return event->kind == EVENT_MESSAGE && event->message->method == METHOD_BYE &&
           event->message->status >= 200;
}

static bool lacks_ack(const Transaction *invite, const Sending *response)
{
    return invite->from_ue && invite->method == METHOD_INVITE && response->status >= 200 &&
           !response->answer_frame && !(response == invite->final && invite->is_acknowledged);
}

static void weigh_missing_ack(Probe *probe, const Sending *response)
{
    const Event *event = probe_event(probe);
    const Transaction *next = event->transaction;
    bool is_timer = event->kind == EVENT_TIMER;
    if (is_timer && !event_is_after(event, response->latest_time, 2 * SHORT_WAIT))
        return;
    probe_about(probe, response, response->frame);
    if (response->count > 1 + is_timer)
        report_repeated(probe, "ACK", status_title(probe, response), response);
    else if (!is_timer && next->from_ue && next->frame > response->frame && event->is_timed &&
             !next->is_relayed && next->request.time - response->time < T1)
        probe_fail_unless_hidden(probe, arena_printf(event->arena,
                                                     "the UE went on to %s at once, without an ACK",
                                                     next->is_reinvite ? "a re-INVITE" : "BYE"));
    else
        probe_lack(probe, "no ACK is in the capture, which may have lost it: the network did not "
                          "go on repeating its response");
}

/* A BYE can cross the 2xx, so the ACK has time until the BYE is answered. */
static void check_ack(Probe *probe)
{
    const Event *event = probe_event(probe);
    if (!event->call)
        return;
    if (is_repeated_in_vain(event) && lacks_ack(event->transaction, event->sending))
        report_repeated(probe, "ACK", status_title(probe, event->sending), event->sending);
    bool is_timer = event->kind == EVENT_TIMER && event->transaction;
    if (!is_timer && !ends_call(event) && !event_is_ue_request(event, METHOD_INVITE))
        return;
    FOR_EACH_RECENT (invite, event->call->transactions) {
        for (const Sending *each = invite->responses; each; each = each->previous) {
            bool is_due = is_timer ? invite == event->transaction
                                   : sip_status_is_success(each->status) &&
                                         each->dialog == event->dialog &&
                                         each->frame < event->transaction->frame;
            if (is_due && lacks_ack(invite, each) && !probe->outcome)
                weigh_missing_ack(probe, each);
        }
    }
}

/* The UE numbers its requests without gaps, so the next one shows whether a PRACK was lost. */
static void weigh_missing_prack(Probe *probe, const Transaction *invite, const Sending *response)
{
    const Event *event = probe_event(probe);
    bool is_first = true;
    for (const Sending *each = response->previous; each; each = each->previous)
        is_first &= !each->rseq || each->dialog != response->dialog;
    /* An UPDATE may cross a later response, but needs the first. */
    bool was_received = event->message->method == METHOD_UPDATE && is_first && !invite->final;
    if (event->dialog->gap_frame > response->frame || (!was_received && !invite->final))
        return;
    probe_about(probe, response, response->frame);
    const char *seen = arena_printf(event->arena, "the UE went on to %s without a PRACK for the %u",
                                    sip_method_name(event->message->method), response->status);
    if (was_received || response->count > 1 || invite->final->time - response->time >= T1)
        probe_fail_unless_hidden(probe, seen);
    else if (!event->may_be_hidden)
        probe_doubt(probe, SLICE_NONE, "%s, which the final response followed closely", seen);
}

static void check_prack(Probe *probe)
{
    const Event *event = probe_event(probe);
    if (!event->call || !event->message)
        return;
    if (is_repeated_in_vain(event) && event->sending->rseq)
        report_repeated(probe, "PRACK", status_title(probe, event->sending), event->sending);
    const Transaction *invite = call_invite(event->call);
    bool gives_up = event->sending == invite->final && invite->final_status / 100 == 5;
    bool goes_on = event->dialog && (event_is_ue_request(event, METHOD_UPDATE) ||
                                     event_is_ue_request(event, METHOD_BYE));
    for (const Sending *each = invite->responses; (gives_up || goes_on) && each;
         each = each->previous) {
        if (!each->rseq || each->answer_frame || probe->outcome)
            continue;
        if (gives_up && each->count > 1)
            report_repeated(probe, "PRACK", status_title(probe, each), each);
        else if (goes_on && each->dialog == event->dialog)
            weigh_missing_prack(probe, invite, each);
    }
}

static bool lacks_response(const Transaction *transaction)
{
    return !transaction->from_ue && transaction->frame && !transaction->final &&
           !transaction->is_acknowledged;
}

static void report_unanswered(Probe *probe, const Transaction *transaction)
{
    report_repeated(probe, "final response", sip_method_name(transaction->method),
                    &transaction->request);
}

/* A dialog does not outlast a request that timed out (RFC 3261 12.2.1.2). */
static bool network_went_on(const Transaction *transaction)
{
    const Transaction *later = transaction->call ? transaction->call->transactions : transaction;
    while (later != transaction && (later->from_ue || later->method == METHOD_BYE))
        later = later->previous;
    return later != transaction;
}

static void weigh_silence(Probe *probe, const Transaction *transaction)
{
    const char *method = sip_method_name(transaction->method);
    Arena *arena = probe->situation->arena;
    probe_about(probe, &transaction->request, transaction->frame);
    if (transaction->request.count > 2 && !transaction->provisional_status)
        report_unanswered(probe, transaction);
    else if (transaction->transport == TRANSPORT_TCP && !transaction->is_relayed &&
             !transaction->provisional_status && probe_event(probe)->kind == EVENT_TIMER &&
             !network_went_on(transaction))
        probe_fail_unless_hidden(
            probe,
            arena_printf(arena, "the network's %s over TCP got no response in 32 s", method));
    else
        probe_lack(probe, arena_printf(arena,
                                       "no final response to the network's %s is in the capture, "
                                       "which may have lost it",
                                       method));
}

static void check_response(Probe *probe)
{
    const Event *event = probe_event(probe);
    const Transaction *own = event->transaction;
    if (!own)
        return;
    if (event->kind == EVENT_TIMER) {
        /* After a provisional response, an INVITE may wait for the user. */
        bool may_wait = own->method == METHOD_INVITE && own->provisional_status;
        if (lacks_response(own) && !may_wait &&
            event_is_after(event, own->request.time, SHORTEST_TIMEOUT))
            weigh_silence(probe, own);
        return;
    }
    if (is_repeated_in_vain(event) && event->sending == &own->request && lacks_response(own) &&
        !own->provisional_status)
        report_unanswered(probe, own);
    if (!event->call || !ends_call(event) || !own->frame)
        return;
    /* A request that the BYE has only just followed needs no answer any more. */
    FOR_EACH_RECENT (each, own->previous) {
        if (lacks_response(each) && !probe->outcome &&
            own->request.time - each->request.time >= T1) {
            if (each->request.count > 1 && !each->provisional_status)
                report_unanswered(probe, each);
            else if (each->transport != TRANSPORT_TCP)
                weigh_silence(probe, each);
        }
    }
}

const Check ANSWER_CHECKS[] = {
    {"ack-sent", "", CHECK_FLOW, check_ack},
    {"prack-sent", "", CHECK_FLOW, check_prack},
    {"response-sent", "", CHECK_FLOW, check_response},
    {NULL, NULL, 0, NULL},
};
