/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the two sides of a call ask of each other, and whether it was answered. */
#include "base/text.h"
#include "content/control.h"
#include "session/internal.h"
#include "sip/security.h"
#include "sip/uri.h"

typedef struct Exchange {
    char *msd_id; /* the Content-ID of the INVITE's MSD */
    Notice *msd;  /* each of these until it is answered */
    Notice *msd_request;
    Notice *marking;
} Exchange;

void exchange_free(Exchange *exchange)
{
    if (exchange)
        g_free(exchange->msd_id);
    g_free(exchange);
}

static Exchange *exchange_of(TrackedCall *tracked)
{
    if (!tracked->exchange)
        tracked->exchange = g_new0(Exchange, 1);
    return tracked->exchange;
}

static void answer(Arrival *arrival, Notice **question, NoticeKind kind, const char *text)
{
    Notice *notice = arrival_notice(arrival, kind, text);
    notice->question = *question;
    (*question)->answer = notice;
    *question = NULL;
}

/* The three cases of TS 24.229 5.1.6.10. */
static const char *why_update_is_due(const Session *session, const Call *call,
                                     const Arrival *invite)
{
    const Registration *registration = call->kind.registration;
    Slice contact = invite->message.contact.uri;
    SipUri uri = sip_uri_parse(contact);
    if (session->settings.declared.of[FACT_A8] == TRUTH_YES && !call->location_sent)
        return "the UE has its location and the INVITE carried none";
    if (!registration)
        return NULL;
    if (registration->public_gruu.text) {
        bool has_gruu = sip_has_param(uri.params, "gr") &&
                        sip_uri_equal(contact, slice_of(registration->public_gruu.text));
        return has_gruu ? NULL : "the INVITE's Contact was not the public GRUU";
    }
    guint port = security_port(registration->active.client.text, "port-s", uri.endpoint.port);
    bool lacks_port = registration->security == SECURITY_IPSEC && port && port != uri.endpoint.port;
    return lacks_port ? "the INVITE's Contact lacked the protected server port" : NULL;
}

void exchange_note_marking(Arrival *arrival, TrackedCall *tracked, const Arrival *invite)
{
    Arena *arena = arrival->session->scratch;
    const char *due = tracked->call.update_due =
        why_update_is_due(arrival->session, &tracked->call, invite);
    Notice *notice =
        arrival_notice(arrival, NOTICE_MARKED,
                       arena_printf(arena, "the network marks the call as an emergency call%s%s",
                                    due ? "; an UPDATE is due, since " : "", due ? due : ""));
    if (due) {
        notice->if_unanswered = "no UPDATE came, although TS 24.229 5.1.6.10 demands one";
        exchange_of(tracked)->marking = notice;
    }
}

bool exchange_concerns_msd(Arrival *arrival, const Call *call)
{
    const SipHeader *package = arrival->message.headers[HEADER_INFO_PACKAGE];
    return sip_has_token(package, MSD_PACKAGE) || content_msd_part(&arrival->content) ||
           (call->msd_request_frame &&
            control_read(arrival->session->scratch, content_body(&arrival->content)).has_ack);
}

static void follow_ue(Arrival *arrival, TrackedCall *tracked)
{
    Call *call = &tracked->call;
    SipMethod method = arrival->message.method;
    const Msd *msd = content_msd(&arrival->content);
    if (msd && !msd->error) {
        call->msd_identifier = msd->identifier;
        call->msd_frame = arrival->envelope.frame;
    }
    if (msd && method == METHOD_INVITE) {
        Exchange *exchange = exchange_of(tracked);
        slice_keep(&exchange->msd_id, mime_part_id(content_msd_part(&arrival->content)));
        exchange->msd = arrival_notice(arrival, NOTICE_MSD_SENT, "the INVITE carries an MSD");
        exchange->msd->if_unanswered =
            "no final response that could acknowledge it is in the capture";
    } else if (method == METHOD_INFO && call->msd_request_frame &&
               exchange_concerns_msd(arrival, call)) {
        call->msd_request_frame = 0;
        answer(arrival, &tracked->exchange->msd_request, NOTICE_MSD_ANSWER,
               msd ? "the UE sends the requested MSD"
                   : "the UE answers the request without an MSD");
    } else if (method == METHOD_UPDATE && call->update_due) {
        call->update_due = NULL;
        answer(arrival, &tracked->exchange->marking, NOTICE_UPDATE,
               "the UE sends the UPDATE that was due");
    }
}

static Slice bare_reference(Slice reference)
{
    reference = slice_starts(reference, "<") ? sip_name_addr(reference).uri : reference;
    return slice_starts(reference, "cid:") ? slice_skip(reference, strlen("cid:")) : reference;
}

static void follow_acknowledgement(Arrival *arrival, Exchange *exchange)
{
    Arena *arena = arrival->session->scratch;
    Control control = control_read(arena, content_body(&arrival->content));
    if (arrival->message.body_cut)
        return;
    if (!control.has_ack)
        answer(arrival, &exchange->msd, NOTICE_MSD_UNACKNOWLEDGED,
               "the final response does not acknowledge the MSD: a legacy eCall");
    else if (!slice_equal(bare_reference(control.ack_ref), slice_of(exchange->msd_id)))
        answer(arrival, &exchange->msd, NOTICE_MSD_UNACKNOWLEDGED,
               arena_printf(arena, "the MSD is not acknowledged: the ack is for \"%s\"",
                            text_show(arena, control.ack_ref)));
    else if (slice_is(control.ack_received, "true") || slice_is(control.ack_received, "1"))
        answer(arrival, &exchange->msd, NOTICE_MSD_RECEIVED,
               "the answering centre acknowledges the MSD");
    else
        answer(arrival, &exchange->msd, NOTICE_MSD_NOT_RECEIVED,
               "the answering centre could not read the MSD");
}

static void follow_network(Arrival *arrival, TrackedCall *tracked)
{
    const SipMessage *message = &arrival->message;
    if (message->method == METHOD_INVITE && message->status >= 200 && tracked->exchange &&
        tracked->exchange->msd) {
        follow_acknowledgement(arrival, tracked->exchange);
    } else if (message->method == METHOD_INFO && !message->status &&
               control_read(arrival->session->scratch, content_body(&arrival->content))
                   .requests_msd) {
        Notice *request =
            arrival_notice(arrival, NOTICE_MSD_REQUEST, "the answering centre asks for a new MSD");
        request->if_unanswered = "the request got no answer";
        exchange_of(tracked)->msd_request = request;
        tracked->call.msd_request_frame = arrival->envelope.frame;
    }
}

void exchange_follow(Arrival *arrival, TrackedCall *tracked, bool from_ue)
{
    if (!from_ue)
        follow_network(arrival, tracked);
    else if (!arrival->message.status)
        follow_ue(arrival, tracked);
}
