/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/call.h"

static const char *put(char **room, Slice text)
{
    if (!text.ptr)
        return NULL;
    char *copy = *room;
    *room = slice_put(copy, text);
    return copy;
}

/* The texts that never change lie behind the call, since each allocation costs every call. */
Call *call_new(const SipMessage *request, const Envelope *envelope, bool is_incoming)
{
    Slice local_uri = (is_incoming ? request->to : request->from).uri;
    Slice remote_uri = (is_incoming ? request->from : request->to).uri;
    Slice session_id = sip_bare_value(sip_header_value(request->headers[HEADER_SESSION_ID]));
    bool is_initial = request->method == METHOD_INVITE && invite_is_initial(NULL, request);
    Slice sent_by = is_initial && !is_incoming ? request->via.sent_by : SLICE_NONE;
    Call *call = g_malloc(sizeof(Call) + request->call_id.len + local_uri.len + remote_uri.len +
                          session_id.len + sent_by.len + 5);
    char *room = (char *)(call + 1);
    *call = (Call){
        .key.ue = is_incoming ? envelope->destination : envelope->source,
        .link.data = call,
        .peer = is_incoming ? envelope->source : envelope->destination,
        .is_incoming = is_incoming,
        .has_history = is_incoming || is_initial,
        .frame = envelope->frame,
    };
    call->call_id = put(&room, request->call_id);
    call->local_uri = put(&room, local_uri);
    call->remote_uri = put(&room, remote_uri);
    call->session_id = put(&room, session_id);
    call->sent_by = put(&room, sent_by);
    slice_keep(&call->local_tag, is_incoming ? SLICE_NONE : request->from_tag);
    call->key.call_id = (Slice){call->call_id, request->call_id.len};
    call->key.tag = slice_of(call->local_tag);
    return call;
}

void call_free(Call *call)
{
    transactions_free(call->transactions);
    dialogs_free(call->dialogs);
    g_clear_pointer(&call->deferred, g_ptr_array_unref);
    g_clear_pointer(&call->msd, g_bytes_unref);
    g_free(call->local_tag);
    if (call->first_contact != call->contact.text)
        g_free(call->first_contact);
    g_free(call->contact.text);
    g_free(call->challenge.header.text);
    g_free(call->msd_request_id);
    g_free(call->msd_request_datatype);
    g_free(call);
}

const Transaction *call_invite(const Call *call)
{
    static const union {
        Transaction transaction;
        char with_branch[sizeof(Transaction) + 1];
    } NONE;
    return call->invite ? call->invite : &NONE.transaction;
}

Dialog *call_dialog_for(const Call *call, const SipMessage *request)
{
    Dialog *named = dialog_find(call->dialogs, request->to_tag);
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
    return call_invite(call)->final_status || fits ? latest : NULL;
}

bool invite_is_initial(const Call *call, const SipMessage *invite)
{
    bool established = false;
    for (const Dialog *dialog = call ? call->dialogs : NULL; dialog; dialog = dialog->next)
        established |= dialog->confirmed && !dialog->ended;
    /* Each of these is a fault that must not turn the one kind of INVITE into the other. */
    bool reinvite_without_tag = established && invite->cseq > call_invite(call)->cseq &&
                                (call->has_history || !urn_means_emergency(invite->request_uri));
    bool initial_with_tag = !established && urn_means_emergency(invite->request_uri);
    return invite->to_tag.ptr ? initial_with_tag : !reinvite_without_tag;
}

static guint64 hash_origin(Slice value)
{
    return slice_hash(slice_trim(value), 0);
}

bool call_has_origin(const Call *call, Slice value)
{
    return hash_origin(value) == call->origin_hash;
}

/* Without the body's structure, since it is needed for every ordinary call. */
guint64 offer_origin(Content *content)
{
    Slice rest = content->message->body;
    if (content->message->headers[HEADER_CONTENT_ENCODING] && content_sdp_part(content))
        rest = content_sdp_part(content)->bytes;
    while (rest.len) {
        Slice line = slice_cut_line(&rest);
        if (slice_starts(line, "o="))
            return hash_origin(slice_skip(line, 2));
    }
    return 0;
}

bool call_is_modified_by(const Call *call, Content *content)
{
    guint64 hash = offer_origin(content);
    return hash && hash != call->origin_hash;
}

bool call_is_attempt(const Call *call)
{
    return call->kind.emergency || call->kind.ecall || call->kind.dials_emergency ||
           call->marked_frame || call->is_redirected;
}

bool call_was_answered(const Call *call)
{
    bool answered = call->initial && sip_status_is_success(call->initial->final_status);
    for (const Dialog *dialog = call->dialogs; dialog; dialog = dialog->next)
        answered |= dialog->confirmed;
    return answered || call->has_unseen_answer;
}

const Transaction *call_release(const Call *call)
{
    const Transaction *last = NULL;
    for (const Dialog *dialog = call->dialogs; dialog; dialog = dialog->next) {
        if (dialog->confirmed && !dialog->bye)
            return NULL;
        if (dialog->bye && (dialog->confirmed || call->has_unseen_answer) &&
            (!last || dialog->bye->frame > last->frame))
            last = dialog->bye;
    }
    return last;
}

bool call_is_live(const Call *call)
{
    return !call->ended && !call_release(call) &&
           !(call->initial && call->initial->final_status >= 300);
}
