/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/place_call.h"

#include "content/ims_3gpp.h"
#include "timeline/nas_evidence.h"
#include "timeline/new_call.h"
#include "timeline/placing.h"
#include "timeline/sender.h"

/* How many earlier tries with the same identifiers can still get a message. */
#define OPEN_TRIES 4

static bool place_copy(Event *event, Call *call, guint64 digest)
{
    for (guint count = 0; call && count < OPEN_TRIES; call = call->previous, count++) {
        if (place_as_copy(event, call->transactions, digest)) {
            event->call = call;
            return true;
        }
    }
    return false;
}

static Transaction *find_transaction(const Call *call, const Event *event)
{
    const SipMessage *message = event->message;
    if (message->status)
        return transaction_of_response(call->transactions, message, !event->from_ue);
    if (message->method == METHOD_ACK)
        return transaction_of_ack(call->transactions, message, event->from_ue);
    Transaction *found = transaction_of_request(call->transactions, message, event->from_ue);
    bool is_open = found && !found->final &&
                   (!found->frame || sending_can_repeat(&found->request, event->time));
    return is_open ? found : NULL;
}

/* A late response or ACK belongs to the try whose branch it has. */
static Call *choose_try(Call *latest, const Event *event)
{
    Slice branch = latest->previous ? sip_message_branch(event->message) : SLICE_NONE;
    Call *call = latest;
    for (guint count = 0; branch.len && call && count < OPEN_TRIES; count++) {
        if (call->initial && call->initial->cseq == event->message->cseq &&
            slice_equal(slice_of(call->initial->branch), branch))
            return call;
        call = call->previous;
    }
    return latest;
}

/* An ACK with a wrong number is for the latest INVITE, unless it shows one that was missed. */
static Transaction *guess_acknowledged(const Call *call, const Event *event)
{
    Transaction *invite = call->invite;
    if (!event->from_ue || !invite)
        return NULL;
    bool shows_another =
        invite->is_acknowledged && event->dialog && event->message->cseq > event->dialog->cseq;
    return shows_another ? NULL : invite;
}

static void open_transaction(Call *call, Event *event)
{
    const SipMessage *message = event->message;
    bool from_ue = event->from_ue == !message->status;
    bool is_latest = !call->invite || message->cseq >= call->invite->cseq || !message->status;
    Transaction *transaction = transaction_new(&call->transactions, message, from_ue);
    event->transaction = transaction;
    transaction->call = call;
    transaction->dialog = event->dialog;
    if (transaction->method != METHOD_INVITE)
        return;
    bool is_first = !transaction->previous && call->has_history;
    transaction->is_reinvite = !is_first && (call->dialogs || message->method != METHOD_ACK);
    if (is_first && from_ue)
        call->initial = transaction;
    /* A new INVITE becomes the latest when it is learned, a missed one at once. */
    if (from_ue && is_latest && (message->status || message->method == METHOD_ACK))
        call->invite = transaction;
    if (from_ue && message->method == METHOD_ACK && event->dialog) {
        event->dialog->cseq = message->cseq;
        event->dialog->cseq_frame = 0;
        event->follows_gap = true;
    }
}

static Dialog *find_dialog(Call *call, const Event *event)
{
    const SipMessage *message = event->message;
    if (event->from_ue && !message->status)
        return message->method == METHOD_CANCEL ? NULL : call_dialog_for(call, message);
    return dialog_find(call->dialogs,
                       message->status && !event->from_ue ? message->to_tag : message->from_tag);
}

static HoldChange find_hold_change(const Call *call, const Event *event)
{
    const Sdp *offer = content_sdp(event->content);
    if (!offer || (call->has_history && !call_was_answered(call)))
        return HOLD_UNCHANGED;
    if (!call->on_hold)
        return offer->holds ? HOLD_BEGINS : HOLD_UNCHANGED;
    bool resumes = sdp_is_two_way(offer) || (offer->only_receives && call->peer_holds);
    return resumes ? HOLD_ENDS : HOLD_UNCHANGED;
}

/* After a handover or a new registration, the call goes on in the device's latest one. */
static void follow_registration(Call *call, const Event *event)
{
    const Registration *former = call->kind.registration;
    Registration *latest = former ? device_registration(former->device, former->emergency) : NULL;
    if (latest && latest != former && latest->state == REGISTRATION_ACCEPTED &&
        registration_signs(latest, event->message, event->envelope) >=
            MAX(registration_signs(former, event->message, event->envelope), 2))
        call->kind.registration = latest;
}

static void weigh_ue_request(Timeline *timeline, Event *event)
{
    Call *call = event->call;
    const SipMessage *request = event->message;
    Transaction *transaction = event->transaction;
    Dialog *dialog = event->dialog;
    if (transaction == call->initial && request->method == METHOD_INVITE)
        return;
    if (dialog && dialog->cseq && request->method != METHOD_ACK &&
        request->cseq > dialog->cseq + 1) {
        dialog->gap_frame = event->frame;
        event->follows_gap = true;
    }
    if ((request->method == METHOD_INVITE || request->method == METHOD_UPDATE) &&
        !event->is_repeat) {
        transaction->hold_change = find_hold_change(call, event);
        if (timeline->scope.offers && (!call->has_history || call_was_answered(call)))
            follow_call(timeline, event, call);
    }
    bool is_confirming = request->method == METHOD_ACK && timeline->scope.offers;
    if (!call->is_followed && transaction->hold_change != HOLD_BEGINS && !is_confirming)
        return;
    /* Without the INVITE, each request is weighed anew: an ACK alone shows too little. */
    if (!call->has_history && request->method != METHOD_ACK)
        classify_call(timeline, event);
    if (!call->has_history || !call->device)
        identify_caller(timeline, event);
}

static bool asserts_emergency(const Settings *settings, const NasUe *nas,
                              const SipMessage *response)
{
    FOR_EACH_VALUE (item, sip_values(response->headers[HEADER_P_ASSERTED_IDENTITY])) {
        Slice uri = sip_identity_uri(item.value);
        if (settings_is_emergency_number(settings, uri) || urn_is_emergency(uri) ||
            uri_dials_112_or_911(uri) || nas_lists_number(nas, uri))
            return true;
    }
    return false;
}

/* The network may show that an ordinary call is an emergency. */
static void weigh_answer(Timeline *timeline, Event *event)
{
    Call *call = event->call;
    const SipMessage *response = event->message;
    if (call->initial->final)
        return;
    if (response->status == 380)
        call->is_redirected = ims_3gpp_is_emergency(event->content);
    else if (response->status < 300 && !call->kind.emergency && !call->kind.ecall &&
             !call->marked_frame)
        event->marks = asserts_emergency(
            timeline->settings, nas_find_sender(&timeline->nas.joins, call->device, &call->key.ue),
            response);
    if (event->marks) {
        call->marked_frame = event->frame;
        call->marked_early = response->status < 200;
    }
    if (event->marks || call->is_redirected)
        follow_call(timeline, event, call);
}

static bool is_deferred(const Event *event)
{
    const Call *call = event->call;
    const Transaction *transaction = event->transaction;
    if (transaction == call->initial)
        return !transaction->final && event->message->status < 200;
    return transaction->hold_change == HOLD_BEGINS;
}

static void place_in(Timeline *timeline, Event *event, guint64 digest)
{
    Call *call = event->call;
    SipMessage *message = event->message;
    event->dialog = find_dialog(call, event);
    event->transaction = find_transaction(call, event);
    if (!event->transaction && message->method == METHOD_ACK)
        event->transaction = guess_acknowledged(call, event);
    if (!event->transaction)
        open_transaction(call, event);
    place_as_message(event, digest);

    if (event->from_ue && call->is_followed)
        follow_registration(call, event);
    if (event->from_ue && !message->status)
        weigh_ue_request(timeline, event);
    else if (!event->from_ue && event->transaction == call->initial)
        weigh_answer(timeline, event);
    event->is_deferred = !call->is_followed && is_deferred(event);
}

/* A followed call at another address: the same packet behind a NAT, or a UE that has moved. */
static Call *find_elsewhere(Timeline *timeline, Event *event, guint64 digest)
{
    bool from_ue = false;
    Call *call = call_index_find_elsewhere(&timeline->calls, event->message, &from_ue);
    if (!call)
        return NULL;
    if (place_as_duplicate(event, call->transactions, digest)) {
        event->call = call;
        return NULL;
    }
    const IpAddress *ue = from_ue ? &event->envelope->source : &event->envelope->destination;
    const Host *host = devices_find_host(&timeline->devices, ue);
    bool has_moved = host ? host->device == call->device && host->has_registered
                          : ip_share_prefix(ue, &call->key.ue) && !ip_equal(ue, &call->peer) &&
                                !sender_has_several_vias(event->message);
    if (!has_moved || !event->message->to_tag.len || !call_is_live(call))
        return NULL;
    call_index_rename(&timeline->calls, call, ue, call->key.tag);
    event->from_ue = from_ue;
    return call;
}

/* A proxy that shares the UE's address relays the same dialog, with one Via more. */
static bool is_relayed(const Timeline *timeline, const Call *call, const Event *event)
{
    return event->from_ue == !event->message->status && sender_has_several_vias(event->message) &&
           !sender_is_known_ue(timeline->settings, &timeline->devices, &call->key.ue);
}

static void place_initial_invite(Timeline *timeline, Event *event, Call *known)
{
    const SipMessage *invite = event->message;
    Transaction *sent = known && !known->is_foreign ? find_transaction(known, event) : NULL;
    if (sent && sent == known->initial && !transaction_has_response(sent)) {
        /* The same transaction in other bytes, as after a change of transport. */
        event->call = known;
        classify_call(timeline, event);
        if (call_is_attempt(known))
            follow_call(timeline, event, known);
        return;
    }
    event->from_ue = false;
    begin_call(timeline, event,
               call_index_get(&timeline->calls, &event->envelope->source, invite->call_id,
                              invite->from_tag));
}

static void choose_call(Timeline *timeline, Event *event, guint64 digest)
{
    const SipMessage *message = event->message;
    bool is_invite = message->method == METHOD_INVITE && !message->status;
    Call *call = call_index_find(&timeline->calls, message, event->envelope, &event->from_ue);
    if (!call)
        call = find_elsewhere(timeline, event, digest);
    if (event->kind == EVENT_COPY || place_copy(event, call, digest))
        return;

    Call *own = event->from_ue ? call : NULL;
    if (is_invite && invite_is_initial(own, message))
        place_initial_invite(timeline, event, own);
    else if (call && !call->is_foreign && !is_relayed(timeline, call, event))
        event->call = choose_try(call, event);
    else if (!call && !message->status && message->to_tag.ptr && message->method != METHOD_OTHER &&
             message->method < METHOD_NOTIFY)
        adopt_call(timeline, event);
    else if (call && !message->status && urn_means_emergency(message->to.uri))
        place_as_skipped(event, "sent by the network: it belongs to a forwarded call");
}

bool place_in_call(Timeline *timeline, Event *event)
{
    const SipMessage *message = event->message;
    guint64 digest = sending_digest(message);
    /* Cut off before its identifiers, only an emergency INVITE is worth a call of its own. */
    if (sip_message_is_identified(message) ||
        (message->method == METHOD_INVITE && urn_means_emergency(message->request_uri)))
        choose_call(timeline, event, digest);
    Call *call = event->call;
    if (!call)
        return event->kind == EVENT_SKIPPED;
    if (event->kind != EVENT_COPY)
        place_in(timeline, event, digest);
    event->device = call->device;
    event->registration = call->kind.registration;
    event->is_followed = call->is_followed;
    return true;
}
