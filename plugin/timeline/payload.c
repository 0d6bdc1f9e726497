/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/payload.h"

#include "content/control.h"
#include "content/precondition.h"
#include "context/excerpt.h"
#include "sip/security.h"

/* The three cases of TS 24.229 5.1.6.10. */
static const char *why_update_is_due(const Settings *settings, const Call *call)
{
    const Registration *registration = call->kind.registration;
    Slice contact = slice_of(call->contact.text);
    SipUri uri = sip_uri_parse(contact);
    if (settings->declared.of[FACT_A8] == TRUTH_YES && !call->location_sent)
        return "the UE has its location and the INVITE carried none";
    if (!registration || !contact.ptr)
        return NULL;
    bool has_gruu = sip_has_param(uri.params, "gr") &&
                    sip_uri_equal(contact, slice_of(registration->public_gruu.text));
    /* A UE that did not ask for a GRUU need not have saved one. */
    if (has_gruu || (registration->public_gruu.text && registration->supports_gruu))
        return has_gruu ? NULL : "the INVITE's Contact was not the public GRUU";
    guint port = security_port(registration->active.client.text, "port-s", uri.endpoint.port);
    bool lacks_port = registration->security == SECURITY_IPSEC && port && port != uri.endpoint.port;
    return lacks_port ? "the INVITE's Contact lacked the protected server port" : NULL;
}

bool payload_concerns_msd(const Event *event)
{
    const SipHeader *package = event->message->headers[HEADER_INFO_PACKAGE];
    bool has_package = sip_has_token(package, MSD_PACKAGE);
    if (content_msd_part(event->content))
        return true;
    if (!has_package && !event->call->msd_request)
        return false;
    Control control = control_read(event->arena, content_body(event->content));
    if (event->call->msd_request)
        return has_package || control.has_ack;
    /* The same package carries the refusal of any other action (RFC 8147 9.1.1.2). */
    return !control.refuses || control_refuses_data(&control);
}

static void close_msd_request(Event *event)
{
    Call *call = event->call;
    event->answers_msd_request = call->msd_request != NULL;
    call->msd_request = NULL;
    call->msd_request_frame = 0;
}

static void learn_msd(Event *event)
{
    Call *call = event->call;
    const Msd *msd = content_msd(event->content);
    if (msd && !msd->error && !event->envelope->is_inexact) {
        Slice bytes = content_msd_part(event->content)->bytes;
        g_clear_pointer(&call->msd, g_bytes_unref);
        call->msd = g_bytes_new(bytes.ptr, bytes.len);
        call->msd_identifier = msd->identifier;
        call->msd_frame = event->frame;
    }
    if (event->message->method == METHOD_INFO && payload_concerns_msd(event))
        close_msd_request(event);
}

static void learn_ue_offer(Timeline *timeline, const Event *event)
{
    Call *call = event->call;
    const Sdp *sdp = content_sdp(event->content);
    if (!sdp)
        return;
    /* By the time that an INVITE is recalled, the UE may have made another offer. */
    if (!precondition_is_unmet(sdp))
        call->precondition = PRECONDITION_NONE;
    else if (event->transaction == call->initial && !call_is_modified_by(call, event->content))
        call->precondition = PRECONDITION_OFFERED;
    if (call_is_attempt(call) && !event->envelope->is_relayed)
        call->media = media_listen(&timeline->media, call->media, sdp);
    if (call->media)
        excerpt_need(&call->media->address, call->media->port, event->frame);
}

static void learn_contact(const Event *event)
{
    Call *call = event->call;
    bool is_first = !call->contact.text && event->transaction == call->initial;
    /* Most calls have only the one, so the two share its text. */
    if (call->contact.text == call->first_contact)
        call->contact.text = NULL;
    learned_set(&call->contact, event->message->contact.uri, event->frame);
    if (is_first)
        call->first_contact = call->contact.text;
}

static void learn_from_ue(Timeline *timeline, Event *event)
{
    Call *call = event->call;
    const SipMessage *message = event->message;
    Access access = content_cell(event->content)->access;
    if (access) {
        call->access = access;
        call->access_frame = event->frame;
    }
    call->location_sent |= content_has_location(event->content);
    learn_ue_offer(timeline, event);
    if (message->status >= 300 && event->transaction == call->msd_request)
        close_msd_request(event);
    if (message->status)
        return;
    if ((message->method == METHOD_INVITE || message->method == METHOD_UPDATE) &&
        message->contact.uri.len)
        learn_contact(event);
    if (message->method == METHOD_UPDATE)
        call->update_due = NULL;
    learn_msd(event);
}

static void learn_msd_request(const Event *event)
{
    Call *call = event->call;
    Control control = control_read(event->arena, content_body(event->content));
    if (!control.requests_data)
        return;
    call->msd_request = event->transaction;
    call->msd_request_frame = event->frame;
    slice_keep(&call->msd_request_id, control.request_id);
    slice_keep(&call->msd_request_datatype, control.request_datatype);
}

static void learn_answer(Call *call, const Event *event)
{
    const Sdp *answer = content_sdp(event->content);
    if (call->precondition != PRECONDITION_OFFERED && call->precondition != PRECONDITION_PROGRESS)
        return;
    if (!event->sending->rseq)
        return;
    if (answer && precondition_is_kept(answer))
        call->precondition =
            precondition_asks_to_confirm(answer) ? PRECONDITION_ASKED : PRECONDITION_AGREED;
    else if (event->message->status == 183)
        call->precondition = PRECONDITION_PROGRESS;
}

static void learn_redirection(Timeline *timeline, const Event *event)
{
    const SipMessage *response = event->message;
    const Registration *registration = event->call->kind.registration;
    Redirection *redirection = arena_array(timeline->arena, Redirection, 1);
    redirection->call = event->call;
    FOR_EACH_VALUE (item, sip_values(response->headers[HEADER_CONTACT])) {
        Slice uri = sip_name_addr(item.value).uri;
        if (!redirection->urn && urn_is_emergency(uri))
            redirection->urn = arena_copy(timeline->arena, uri);
    }
    FOR_EACH_VALUE (item, sip_values(response->headers[HEADER_P_ASSERTED_IDENTITY]))
        redirection->is_trusted |=
            registration && registration->last_path &&
            sip_uri_equal(sip_identity_uri(item.value), slice_of(registration->last_path));
    event->call->device->redirection = redirection;
}

static void learn_from_network(Timeline *timeline, Event *event)
{
    Call *call = event->call;
    const SipMessage *message = event->message;
    const Transaction *transaction = event->transaction;
    if (!message->status) {
        if (message->method == METHOD_INFO && !event->is_repeat)
            learn_msd_request(event);
    } else if (transaction == call->initial) {
        learn_answer(call, event);
        if (event->marks)
            call->update_due = why_update_is_due(timeline->settings, call);
        if (call->is_redirected && call->device && event->sending == transaction->final)
            learn_redirection(timeline, event);
    } else if (!transaction->frame && message->method == METHOD_UPDATE) {
        /* The capture missed the UE's request, and its response shows it. */
        call->update_due = NULL;
        call->precondition = PRECONDITION_NONE;
    } else if (!transaction->frame && message->method == METHOD_INFO) {
        close_msd_request(event);
    }
}

void payload_learn(Timeline *timeline, Event *event)
{
    (event->from_ue ? learn_from_ue : learn_from_network)(timeline, event);
}
