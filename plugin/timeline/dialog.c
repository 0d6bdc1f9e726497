/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/dialog.h"

#include "base/limits.h"

#define MAX_TARGET_LIST_BYTES 4096

void dialogs_free(Dialog *list)
{
    while (list) {
        Dialog *dialog = list;
        list = dialog->next;
        g_free(dialog->remote_tag);
        g_free(dialog->target.text);
        g_free(dialog->former_target.text);
        g_free(dialog->earlier_targets);
        g_free(dialog->route_set.text);
        g_free(dialog->early_route_set);
        g_free(dialog);
    }
}

Dialog *dialog_find(Dialog *list, Slice remote_tag)
{
    while (list && !slice_equal_caseless(slice_of(list->remote_tag), remote_tag))
        list = list->next;
    return list;
}

Dialog *dialog_open(Dialog **list, Slice remote_tag, const Transaction *invite)
{
    Dialog *dialog = dialog_find(*list, remote_tag);
    guint count = 0;
    for (const Dialog *other = *list; !dialog && other; other = other->next)
        count++;
    if (dialog || !remote_tag.len || count >= LIMIT_FORKS)
        return dialog;
    dialog = g_new(Dialog, 1);
    *dialog = (Dialog){.next = *list, .cseq = invite->cseq, .cseq_frame = invite->frame};
    slice_keep(&dialog->remote_tag, remote_tag);
    return *list = dialog;
}

bool dialog_lacks_answer(const Dialog *dialog, const SipMessage *request)
{
    return !dialog->confirmed && request->method != METHOD_PRACK &&
           request->method != METHOD_UPDATE;
}

static void note_contact(Dialog *dialog, Slice contact)
{
    Slice known = slice_of(dialog->earlier_targets);
    if (!contact.len || known.len > MAX_TARGET_LIST_BYTES ||
        (dialog->target.text && slice_equal(contact, slice_of(dialog->target.text))))
        return;
    GString *list = g_string_new_len(known.ptr, (gssize)known.len);
    g_string_append(list, known.len ? ", <" : "<");
    g_string_append_len(list, contact.ptr, (gssize)contact.len);
    g_string_append_c(list, '>');
    g_free(dialog->earlier_targets);
    dialog->earlier_targets = g_string_free(list, FALSE);
}

static void refresh_target(Dialog *dialog, const SipMessage *message, guint32 frame)
{
    Slice contact = message->contact.uri;
    if (contact.len || message->headers_cut)
        learned_set(&dialog->target, contact, frame);
}

void dialog_learn_ue_request(Dialog *dialog, const SipMessage *request, guint32 frame)
{
    dialog->cseq = request->cseq;
    dialog->cseq_frame = frame;
    dialog->branch_hash = slice_hash(sip_message_branch(request), 0);
    /* A jump in CSeq is put down to a missing PRACK once only. */
    if (request->method != METHOD_PRACK)
        dialog->unacknowledged = 0;
    else if (dialog->unacknowledged)
        dialog->unacknowledged--;
}

/* The answer to a request that may have changed the remote target (RFC 6141 4). */
void dialog_learn_ue_response(Dialog *dialog, const SipMessage *response)
{
    if (response->method != METHOD_INVITE && response->method != METHOD_UPDATE)
        return;
    if (response->cseq != dialog->remote_cseq && sip_status_is_success(response->status))
        learned_set(&dialog->target, SLICE_NONE, 0);
    else if (response->cseq == dialog->remote_cseq && response->status >= 300)
        learned_set(&dialog->target, slice_of(dialog->former_target.text),
                    dialog->former_target.frame);
}

void dialog_learn_network_request(Dialog *dialog, const SipMessage *request, guint32 frame)
{
    note_contact(dialog, request->contact.uri);
    if ((request->method != METHOD_INVITE && request->method != METHOD_UPDATE) ||
        dialog->remote_cseq == request->cseq)
        return;
    dialog->remote_cseq = request->cseq;
    learned_set(&dialog->former_target, slice_of(dialog->target.text), dialog->target.frame);
    refresh_target(dialog, request, frame);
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

static void learn_invite_response(Dialog *dialog, Arena *arena, const SipMessage *response,
                                  const Transaction *invite, guint32 frame)
{
    bool is_final = response->status >= 200;
    if (!dialog->confirmed || (invite->is_reinvite && is_final))
        refresh_target(dialog, response, frame);
    if (!dialog->confirmed && !invite->is_reinvite)
        learn_route_set(dialog, arena, response, frame);
    dialog->confirmed |= is_final;
    guint32 rseq = slice_to_uint(sip_header_value(response->headers[HEADER_RSEQ]), 0);
    if (rseq && !is_final && (rseq > dialog->rseq || dialog->rseq_frame < invite->frame)) {
        dialog->rseq = rseq;
        dialog->rseq_frame = frame;
        dialog->unacknowledged++;
    }
}

void dialog_learn_network_response(Dialog *dialog, Arena *arena, const SipMessage *response,
                                   const Transaction *transaction, guint32 frame)
{
    if (response->cseq > dialog->cseq) {
        dialog->cseq = response->cseq;
        dialog->cseq_frame = 0;
    }
    if (response->status == 100 || response->status >= 300)
        return;
    note_contact(dialog, response->contact.uri);
    if (response->method == METHOD_INVITE)
        learn_invite_response(dialog, arena, response, transaction, frame);
    else if (response->method == METHOD_UPDATE && response->status >= 200)
        refresh_target(dialog, response, frame);
}

void dialog_learn_invitation(Dialog *dialog, Arena *arena, const SipMessage *invite, guint32 frame)
{
    dialog->confirmed = true;
    dialog->remote_cseq = invite->cseq;
    note_contact(dialog, invite->contact.uri);
    learned_set(&dialog->target, invite->contact.uri, frame);
    learned_set(&dialog->route_set,
                sip_join_values(arena, invite->headers[HEADER_RECORD_ROUTE], false), frame);
}
