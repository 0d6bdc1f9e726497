/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/learn_call.h"

#include "timeline/new_call.h"
#include "timeline/payload.h"

static void end_dialog(Call *call, Dialog *ending)
{
    if (ending)
        ending->ended = true;
    /* One early dialog of a forked INVITE can end while the INVITE goes on. */
    call->ended = !ending || ending->confirmed || call_was_answered(call) || !call->initial ||
                  call->initial->final;
    for (const Dialog *dialog = call->dialogs; ending && dialog; dialog = dialog->next)
        call->ended &= !dialog->confirmed || dialog->ended;
}

static void learn_invite(Call *call, const Event *event)
{
    const SipMessage *request = event->message;
    Transaction *invite = call->invite = event->transaction;
    challenge_count_use(&call->challenge, request->headers[HEADER_PROXY_AUTHORIZATION],
                        event->frame);
    slice_keep(&invite->uri, request->request_uri);
    if (invite->is_reinvite || event->is_repeat)
        slice_keep(&invite->sent_by, request->via.sent_by);
    if (!request->headers_cut)
        slice_keep(&invite->route,
                   sip_join_values(event->arena, request->headers[HEADER_ROUTE], false));
    if (invite == call->initial && invite->sent_by)
        call->sent_by = invite->sent_by;
}

/* The ACK answers the final response of its dialog, else any that still waits. */
static void learn_ack(Call *call, const Event *event)
{
    Transaction *invite = event->transaction;
    Sending *answered = NULL;
    for (Sending *each = invite->responses; each; each = each->previous) {
        if (each->status >= 200 && !each->answer_frame &&
            (!answered || each->dialog == event->dialog))
            answered = each;
    }
    if (answered)
        answered->answer_frame = event->frame;
    invite->is_acknowledged = true;
    call->has_unseen_answer |=
        invite == call->initial && !invite->final &&
        !slice_equal(sip_message_branch(event->message), slice_of(invite->branch));
}

/* A PRACK with a wrong RAck still answers the latest response that waits for one. */
static void learn_prack(const Call *call, const Event *event)
{
    Slice rack = sip_header_value(event->message->headers[HEADER_RACK]);
    guint32 rseq = slice_to_uint(slice_cut_word(&rack), 0);
    Sending *answered = NULL;
    for (Sending *each = call_invite(call)->responses; each; each = each->previous) {
        bool is_named = each->rseq == rseq && (!event->dialog || each->dialog == event->dialog);
        if (each->rseq && !each->answer_frame && (!answered || is_named))
            answered = each;
    }
    if (answered)
        answered->answer_frame = event->frame;
}

static void learn_ue_request(Call *call, Event *event)
{
    const SipMessage *request = event->message;
    Transaction *transaction = event->transaction;
    bool is_initial = transaction == call->initial && request->method == METHOD_INVITE;
    if (request->method == METHOD_INVITE)
        learn_invite(call, event);
    if (is_initial || request->method == METHOD_CANCEL)
        return;
    if (!event->dialog) {
        /* The response that made the dialog is not in the capture. */
        event->dialog = dialog_open(&call->dialogs, request->to_tag, call_invite(call));
        if (event->dialog && !call->has_history)
            event->dialog->confirmed = true;
    }
    if (request->method == METHOD_ACK) {
        learn_ack(call, event);
        return;
    }
    transaction->dialog = event->dialog;
    if (event->is_repeat)
        return;
    if (request->method == METHOD_PRACK)
        learn_prack(call, event);
    if (transaction->hold_change)
        call->on_hold = transaction->hold_change == HOLD_BEGINS;
    if (event->dialog)
        dialog_learn_ue_request(event->dialog, request, event->frame);
}

static void learn_ue_response(Timeline *timeline, Call *call, const Event *event)
{
    const SipMessage *response = event->message;
    if (!call->local_tag && response->to_tag.len)
        call_index_rename(&timeline->calls, call, &call->key.ue, response->to_tag);
    if (event->dialog)
        dialog_learn_ue_response(event->dialog, response);
}

static void learn_network_request(Call *call, Event *event)
{
    const SipMessage *request = event->message;
    Transaction *transaction = event->transaction;
    if (request->method == METHOD_ACK) {
        transaction->is_acknowledged = true;
        return;
    }
    if (call->is_incoming && !transaction->previous) {
        transaction->dialog = dialog_open(&call->dialogs, request->from_tag, call_invite(call));
        if (transaction->dialog)
            dialog_learn_invitation(transaction->dialog, event->arena, request, event->frame);
        return;
    }
    if (event->dialog)
        dialog_learn_network_request(event->dialog, request, event->frame);
    if (call->is_followed && !request->headers_cut && !transaction->final)
        slice_keep(&transaction->head,
                   slice_take(request->text, request->text.len - request->body.len));
    if ((request->method == METHOD_INVITE || request->method == METHOD_UPDATE) &&
        content_sdp(event->content))
        call->peer_holds = content_sdp(event->content)->holds;
}

static void learn_network_response(Call *call, Event *event)
{
    const SipMessage *response = event->message;
    const Transaction *transaction = event->transaction;
    bool is_late_fork =
        transaction == call->initial && !event->dialog && sip_status_is_success(response->status);
    if (response->method == METHOD_INVITE && transaction != call->invite && !is_late_fork)
        return;
    if (response->method == METHOD_INVITE && response->status > 100 && !event->dialog)
        event->sending->dialog = event->dialog =
            dialog_open(&call->dialogs, response->to_tag, transaction);
    if (response->status == 407)
        challenge_set(&call->challenge, response->headers[HEADER_PROXY_AUTHENTICATE], event->frame);
    if (response->status >= 300 && transaction->hold_change)
        call->on_hold = transaction->hold_change != HOLD_BEGINS;
    if (event->dialog)
        dialog_learn_network_response(event->dialog, event->arena, response, transaction,
                                      event->frame);
    /* The answer to a PRACK shows that one was sent. */
    if (response->method == METHOD_PRACK && !transaction->frame &&
        event->sending == transaction->final)
        learn_prack(call, event);
}

static void learn_release(Call *call, const Event *event)
{
    guint status = event->message->status;
    Dialog *dialog = event->dialog ? event->dialog : event->transaction->dialog;
    if (dialog && !dialog->bye)
        dialog->bye = event->transaction;
    if (status == 401 || status == 407) {
        if (dialog && dialog->bye == event->transaction)
            dialog->bye = NULL;
    } else if (status >= 200) {
        end_dialog(call, dialog);
    }
}

/* From now on the call's peer is the network, and the call is its device's emergency call. */
static void note_attempt(Timeline *timeline, Call *call, const Event *event)
{
    if (!call->device || !call_is_attempt(call) || call->is_counted)
        return;
    call->is_counted = true;
    call->device->call = call;
    call->redirection = g_steal_pointer(&call->device->redirection);
    if (call->kind.registration && !call->kind.registration->first_call_frame)
        call->kind.registration->first_call_frame = call->frame;
    if (call->has_history && call->peer.length && !ip_equal(&call->peer, &call->key.ue)) {
        Host *peer = devices_host(&timeline->devices, &call->peer);
        peer->caller = &call->key.ue;
        peer->called_time = event->time;
    }
}

void learn_in_call(Timeline *timeline, Event *event)
{
    Call *call = event->call;
    const SipMessage *message = event->message;
    if (event->from_ue && message->status)
        learn_ue_response(timeline, call, event);
    else if (event->from_ue)
        learn_ue_request(call, event);
    else if (message->status)
        learn_network_response(call, event);
    else
        learn_network_request(call, event);

    if (message->method == METHOD_BYE)
        learn_release(call, event);
    else if (event->transaction == call->initial && sip_status_is_success(message->status))
        call->ended = event->dialog ? event->dialog->ended && call->ended : call->ended;
    guint64 origin = event->from_ue && message->body.len ? offer_origin(event->content) : 0;
    if (origin)
        call->origin_hash = origin;

    event->device = call->device;
    if (call->device && !call_is_attempt(call) && !call->ended &&
        (call->on_hold || !call->device->ordinary_call))
        call->device->ordinary_call = call;
    if (call->is_followed) {
        if (event->from_ue && call->kind.registration)
            registration_learn_use(call->kind.registration, message, event->envelope);
        note_attempt(timeline, call, event);
        payload_learn(timeline, event);
    }
}

void recall_in_call(Timeline *timeline, Event *event)
{
    Call *call = event->call;
    event->is_followed = event->is_recalled = true;
    event->is_deferred = false;
    if (event->from_ue && event->message->method == METHOD_INVITE &&
        event->transaction == call->initial)
        identify_caller(timeline, event);
    event->device = call->device;
    note_attempt(timeline, call, event);
    payload_learn(timeline, event);
}
