/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/call.h"

#include "base/limits.h"
#include "sip/via.h"

static void invite_clear(Transaction *invite)
{
    g_free(invite->uri);
    g_free(invite->route);
    g_free(invite->branch);
    g_free(invite->sent_by);
    *invite = (Transaction){0};
}

static void drop_dialogs(Call *call)
{
    while (call->dialogs) {
        Dialog *dialog = call->dialogs;
        call->dialogs = dialog->next;
        g_free(dialog->remote_tag);
        g_free(dialog->target.text);
        g_free(dialog->former_target.text);
        g_free(dialog->route_set.text);
        g_free(dialog->early_route_set);
        g_free(dialog);
    }
}

void call_clear(Call *call)
{
    char *texts[] = {call->call_id,
                     call->local_uri,
                     call->local_tag,
                     call->remote_uri,
                     call->sent_by,
                     call->session_id,
                     call->challenge.header.text,
                     call->network_bye.text};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
    invite_clear(&call->invite);
    drop_dialogs(call);
}

Dialog *call_dialog(const Call *call, Slice remote_tag)
{
    Dialog *dialog = call->dialogs;
    while (dialog && !slice_equal_caseless(slice_of(dialog->remote_tag), remote_tag))
        dialog = dialog->next;
    return dialog;
}

static Dialog *open_dialog(Call *call, Slice remote_tag)
{
    Dialog *dialog = call_dialog(call, remote_tag);
    guint count = 0;
    for (const Dialog *other = call->dialogs; !dialog && other; other = other->next)
        count++;
    if (dialog || !remote_tag.len || count >= LIMIT_FORKS)
        return dialog;
    dialog = g_new0(Dialog, 1);
    dialog->next = call->dialogs;
    dialog->cseq = call->invite.cseq;
    dialog->cseq_frame = call->invite.frame;
    slice_keep(&dialog->remote_tag, remote_tag);
    return call->dialogs = dialog;
}

Dialog *call_dialog_for(const Call *call, const SipMessage *request)
{
    Dialog *named = call_dialog(call, request->to_tag);
    if (named)
        return named;
    Dialog *latest = call->dialogs;
    for (Dialog *dialog = latest; dialog; dialog = dialog->next) {
        if (dialog->confirmed)
            return dialog;
    }
    /* In an early dialog, an unknown tag may be a fork that the capture missed. */
    Slice rack = sip_header_value(request->headers[HEADER_RACK]);
    bool fits =
        latest && (request->method == METHOD_UPDATE ||
                   (latest->rseq && slice_to_uint(slice_cut_word(&rack), 0) == latest->rseq));
    return call->invite.final_status || fits ? latest : NULL;
}

bool dialog_lacks_answer(const Dialog *dialog, const SipMessage *request)
{
    return !dialog->confirmed && request->method != METHOD_PRACK &&
           request->method != METHOD_UPDATE;
}

void call_begin(Call *call, Arena *arena, const SipMessage *request, const Envelope *envelope,
                bool incoming)
{
    drop_dialogs(call);
    call->ue = incoming ? envelope->destination : envelope->source;
    call->frame = envelope->frame;
    call->ended = false;
    call->msd_frame = 0;
    call->has_history =
        incoming || (request->method == METHOD_INVITE && invite_is_initial(NULL, request));
    slice_keep(&call->call_id, request->call_id);
    slice_keep(&call->local_uri, (incoming ? request->to : request->from).uri);
    slice_keep(&call->remote_uri, (incoming ? request->from : request->to).uri);
    slice_keep(&call->local_tag, incoming ? SLICE_NONE : request->from_tag);
    slice_keep(&call->session_id,
               sip_bare_value(sip_header_value(request->headers[HEADER_SESSION_ID])));

    Dialog *dialog = incoming ? open_dialog(call, request->from_tag) : NULL;
    if (dialog) {
        dialog->confirmed = true;
        dialog->remote_cseq = request->cseq;
        learned_set(&dialog->target, request->contact.uri, envelope->frame);
        learned_set(&dialog->route_set,
                    sip_join_values(arena, request->headers[HEADER_RECORD_ROUTE], false),
                    envelope->frame);
    }
}

bool invite_is_initial(const Call *call, const SipMessage *invite)
{
    bool established = false;
    for (const Dialog *dialog = call ? call->dialogs : NULL; dialog; dialog = dialog->next)
        established |= dialog->confirmed && !dialog->ended;
    /* Each of these is a fault that must not turn the one kind of INVITE into the other. */
    bool reinvite_without_tag = established && invite->cseq > call->invite.cseq;
    bool initial_with_tag = !established && urn_means_emergency(invite->request_uri);
    return invite->to_tag.ptr ? initial_with_tag : !reinvite_without_tag;
}

/* Without the body's structure, since it is needed for every ordinary call. */
static guint64 origin_hash(Content *content)
{
    Slice rest = content->message->body;
    if (content->message->headers[HEADER_CONTENT_ENCODING] && content_sdp_part(content))
        rest = content_sdp_part(content)->bytes;
    while (rest.len) {
        Slice line = slice_cut_line(&rest);
        if (slice_starts(line, "o="))
            return slice_hash(line, 0);
    }
    return 0;
}

bool call_is_modified_by(const Call *call, Content *content)
{
    guint64 hash = origin_hash(content);
    return hash && hash != call->origin_hash;
}

static void learn_invite(Call *call, Content *content, guint32 frame)
{
    const SipMessage *request = content->message;
    SipVia via = request->via;
    Transaction *invite = &call->invite;
    invite_clear(invite);
    invite->frame = frame;
    invite->cseq = request->cseq;
    invite->is_reinvite = call->dialogs || !call->has_history;
    slice_keep(&invite->uri, request->request_uri);
    slice_keep(&invite->branch, sip_param(via.params, "branch").value);
    slice_keep(invite->is_reinvite ? &invite->sent_by : &call->sent_by, via.sent_by);
    if (!request->headers_cut)
        slice_keep(&invite->route,
                   sip_join_values(content->arena, request->headers[HEADER_ROUTE], false));
    challenge_count_use(&call->challenge, request->headers[HEADER_PROXY_AUTHORIZATION], frame);

    const Sdp *offer = invite->is_reinvite ? content_sdp(content) : NULL;
    call->hold_change = HOLD_UNCHANGED;
    if (offer && (call->on_hold ? sdp_is_two_way(offer) : offer->holds)) {
        call->on_hold = offer->holds;
        call->hold_change = offer->holds ? HOLD_BEGINS : HOLD_ENDS;
    }
}

static void note_missed_invite(Call *call, guint32 cseq, bool is_reinvite)
{
    invite_clear(&call->invite);
    call->invite.cseq = cseq;
    call->invite.is_reinvite = is_reinvite;
    call->hold_change = HOLD_UNCHANGED;
}

bool call_expect_request(Call *call, const SipMessage *request)
{
    Dialog *dialog = call_dialog_for(call, request);
    if (!dialog)
        return false;
    if (request->method != METHOD_ACK)
        return dialog->cseq && request->cseq > dialog->cseq + 1;
    if (!call->invite.acknowledged || request->cseq <= dialog->cseq)
        return false;
    note_missed_invite(call, request->cseq, true);
    dialog->cseq = request->cseq;
    dialog->cseq_frame = 0;
    return true;
}

static void learn_request_from_ue(Call *call, Content *content, guint32 frame)
{
    const SipMessage *request = content->message;
    if (request->method == METHOD_INVITE)
        learn_invite(call, content, frame);
    call->invite.acknowledged |= request->method == METHOD_ACK;
    call->bye_sent |= request->method == METHOD_BYE;
    Dialog *dialog = call_dialog_for(call, request);
    /* The response that made the dialog is not in the capture. */
    if (!dialog && (!call->has_history || request->method != METHOD_INVITE)) {
        dialog = open_dialog(call, request->to_tag);
        if (dialog)
            dialog->confirmed = !call->has_history;
    }
    if (!dialog || request->method == METHOD_ACK || request->method == METHOD_CANCEL)
        return;
    dialog->cseq = request->cseq;
    dialog->cseq_frame = frame;
    dialog->branch_hash = slice_hash(sip_message_branch(request), 0);
    if (request->method == METHOD_PRACK && dialog->unacknowledged)
        dialog->unacknowledged--;
    /* A jump in CSeq is put down to a missing PRACK once only. */
    if (request->method != METHOD_PRACK)
        dialog->unacknowledged = 0;
}

static void end_dialog(Call *call, Dialog *ending)
{
    if (ending)
        ending->ended = true;
    call->ended = true;
    for (const Dialog *dialog = call->dialogs; ending && dialog; dialog = dialog->next)
        call->ended &= !dialog->confirmed || dialog->ended;
}

/* The UE's answer to a request that may have changed the remote target (RFC 6141 4). */
static void settle_target(Dialog *dialog, const SipMessage *response)
{
    if (response->cseq != dialog->remote_cseq && sip_status_is_success(response->status))
        learned_set(&dialog->target, SLICE_NONE, 0);
    else if (response->cseq == dialog->remote_cseq && response->status >= 300)
        learned_set(&dialog->target, slice_of(dialog->former_target.text),
                    dialog->former_target.frame);
}

void call_learn_from_ue(Call *call, Content *content, const Envelope *envelope)
{
    const SipMessage *message = content->message;
    guint64 origin = origin_hash(content);
    if (origin)
        call->origin_hash = origin;
    if (!message->status) {
        learn_request_from_ue(call, content, envelope->frame);
        return;
    }
    if (!call->local_tag && message->to_tag.len)
        slice_keep(&call->local_tag, message->to_tag);
    Dialog *dialog = call_dialog(call, message->from_tag);
    if (dialog && (message->method == METHOD_INVITE || message->method == METHOD_UPDATE))
        settle_target(dialog, message);
    if (message->status >= 200 && message->method == METHOD_BYE) {
        learned_set(&call->network_bye, SLICE_NONE, 0);
        end_dialog(call, dialog);
    } else if (message->status >= 300 && message->method == METHOD_INVITE && !call->invite.frame &&
               !call->origin_hash) {
        call->ended = true; /* the UE declined an incoming call */
    }
}

static void refresh_target(Dialog *dialog, const SipMessage *message, guint32 frame)
{
    Slice contact = message->contact.uri;
    if (dialog && (contact.len || message->headers_cut))
        learned_set(&dialog->target, contact, frame);
}

static void learn_route_set(Dialog *dialog, Arena *arena, const SipMessage *response, guint32 frame)
{
    Slice route_set = sip_join_values(arena, response->headers[HEADER_RECORD_ROUTE], true);
    Slice known = slice_of(dialog->route_set.text);
    if (response->headers_cut || (known.ptr && slice_equal(route_set, known)))
        return;
    slice_keep(&dialog->early_route_set, known);
    learned_set(&dialog->route_set, route_set, frame);
}

static void learn_invite_response(Call *call, Arena *arena, const SipMessage *response,
                                  guint32 frame)
{
    Transaction *invite = &call->invite;
    guint status = response->status;
    if (response->cseq < invite->cseq)
        return;
    if (response->cseq > invite->cseq) {
        note_missed_invite(call, response->cseq, call_dialog(call, response->to_tag) != NULL);
    }
    if (status >= 200 && !sip_status_is_success(invite->final_status)) {
        invite->final_status = (guint16)status;
        invite->final_frame = frame;
    }
    if (status == 407)
        challenge_set(&call->challenge, response->headers[HEADER_PROXY_AUTHENTICATE], frame);

    Dialog *dialog = status > 100 ? open_dialog(call, response->to_tag) : NULL;
    if (!dialog || status >= 300)
        return;
    if (!dialog->confirmed || (invite->is_reinvite && status >= 200))
        refresh_target(dialog, response, frame);
    if (!dialog->confirmed && !invite->is_reinvite)
        learn_route_set(dialog, arena, response, frame);
    dialog->confirmed |= status >= 200;

    guint32 rseq = slice_to_uint(sip_header_value(response->headers[HEADER_RSEQ]), 0);
    if (rseq && status < 200 && (rseq > dialog->rseq || dialog->rseq_frame < invite->frame)) {
        dialog->rseq = rseq;
        dialog->rseq_frame = frame;
        dialog->unacknowledged++;
    }
}

static void learn_response(Call *call, Arena *arena, const SipMessage *response, guint32 frame)
{
    if (response->method == METHOD_INVITE)
        learn_invite_response(call, arena, response, frame);
    Dialog *dialog = call_dialog(call, response->to_tag);
    if (dialog && response->cseq > dialog->cseq) {
        dialog->cseq = response->cseq;
        dialog->cseq_frame = 0;
    }
    if (response->method == METHOD_UPDATE && sip_status_is_success(response->status))
        refresh_target(dialog, response, frame);
    if (response->method == METHOD_BYE && response->status >= 200)
        end_dialog(call, dialog);
}

static void learn_target_refresh(Dialog *dialog, const SipMessage *request, guint32 frame)
{
    if (!dialog || dialog->remote_cseq == request->cseq)
        return;
    dialog->remote_cseq = request->cseq;
    learned_set(&dialog->former_target, slice_of(dialog->target.text), dialog->target.frame);
    refresh_target(dialog, request, frame);
}

void call_learn_from_network(Call *call, Arena *arena, const SipMessage *message, guint32 frame)
{
    if (message->status)
        learn_response(call, arena, message, frame);
    else if (message->method == METHOD_INVITE || message->method == METHOD_UPDATE)
        learn_target_refresh(call_dialog(call, message->from_tag), message, frame);
    else if (message->method == METHOD_BYE && !message->headers_cut)
        learned_set(&call->network_bye,
                    slice_take(message->text, message->text.len - message->body.len), frame);
}
