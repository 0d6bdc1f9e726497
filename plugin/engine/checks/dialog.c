/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks of how a message follows from earlier ones: numbers, echoes, and what is still owed. */
#include "engine/check.h"
#include "sip/via.h"

static bool has_cseq_number(Probe *probe)
{
    Slice number = probe->message->cseq_number;
    bool valid = slice_to_uint(number, G_MAXUINT32) != G_MAXUINT32;
    if (!valid)
        probe_fail(probe, probe->header->value, "the CSeq number is %s", probe_show(probe, number));
    return valid;
}

static void fail_cseq(Probe *probe)
{
    probe_fail(probe, probe->message->cseq_number, "the CSeq number is %u", probe->message->cseq);
}

static void check_cseq_number(Probe *probe)
{
    has_cseq_number(probe);
}

static void check_cseq_method(Probe *probe)
{
    Slice method = probe->message->cseq_method;
    if (!slice_equal(method, slice_of(sip_method_name(probe->message->method))))
        probe_fail(probe, method, "the CSeq method is %s", probe_show(probe, method));
}

static void check_cseq_next(Probe *probe)
{
    const Dialog *dialog = probe->situation->dialog;
    guint32 cseq = probe->message->cseq;
    if (!has_cseq_number(probe))
        return;
    if (!dialog || (!dialog->cseq && !dialog->cseq_frame)) {
        if (dialog && probe->situation->call->has_history)
            probe_stay_silent(probe); /* the UE's first request in an incoming call */
        else
            probe_lack(probe, "the UE's earlier requests in this dialog are not in the capture");
        return;
    }
    /* A reliable response without its PRACK, or a gap in RSeq, shows that requests were lost. */
    Slice rack = sip_header_value(probe->message->headers[HEADER_RACK]);
    guint32 rseq = slice_to_uint(slice_cut_word(&rack), 0);
    guint32 lost = dialog->unacknowledged - (probe->message->method == METHOD_PRACK &&
                                             dialog->unacknowledged && rseq <= dialog->rseq);
    bool resent = cseq == dialog->cseq &&
                  dialog->branch_hash == slice_hash(sip_message_branch(probe->message), 0);
    if (resent || (cseq == dialog->cseq + 1 && dialog->cseq_frame))
        return;
    if (cseq > dialog->cseq && (!dialog->cseq_frame || cseq - dialog->cseq <= lost + 1)) {
        probe_lack(probe, "a request of the UE before this one is not in the capture");
    } else {
        fail_cseq(probe);
        if (dialog->cseq_frame)
            probe_expect(probe, "%u, one more than in the UE's previous request (frame %u)",
                         dialog->cseq + 1, dialog->cseq_frame);
    }
}

static void check_cseq_as_invite(Probe *probe)
{
    const Transaction *invite = probe->situation->call ? situation_invite(probe->situation) : NULL;
    if (!has_cseq_number(probe))
        return;
    if (!invite || !invite->frame) {
        probe_lack(probe, "the INVITE is not in the capture");
    } else if (probe->message->cseq != invite->cseq) {
        fail_cseq(probe);
        probe_expect(probe, "the INVITE's number %u (frame %u)", invite->cseq, invite->frame);
    }
}

static void check_cseq_higher(Probe *probe)
{
    const Registration *registration = probe->situation->registration;
    if (!has_cseq_number(probe))
        return;
    if (!registration || !registration->call_id.frame) {
        probe_lack(probe, "the previous REGISTER is not in the capture");
    } else if (probe->message->cseq <= registration->cseq) {
        fail_cseq(probe);
        probe_expect(probe, "more than the %u of the previous REGISTER (frame %u)",
                     registration->cseq, registration->call_id.frame);
    }
}

static void check_rack(Probe *probe)
{
    const Dialog *dialog = probe->situation->dialog;
    Slice rest = probe->header->value;
    guint32 rseq = slice_to_uint(slice_cut_word(&rest), 0);
    guint32 cseq = slice_to_uint(slice_cut_word(&rest), G_MAXUINT32);
    bool well_formed =
        rseq && cseq != G_MAXUINT32 && slice_equal(slice_trim(rest), slice_of("INVITE"));
    bool known = dialog && dialog->rseq_frame;
    /* With every captured response acknowledged, the next number belongs to a lost one. */
    if (well_formed && (!known || (!dialog->unacknowledged && rseq > dialog->rseq))) {
        probe_lack(probe, "the reliable provisional response is not in the capture");
    } else if (!well_formed || rseq > dialog->rseq ||
               dialog->rseq - rseq >= MAX(dialog->unacknowledged, 1) ||
               cseq != call_invite(probe->situation->call)->cseq) {
        probe_fail(probe, probe->header->value, "RAck is %s",
                   probe_show(probe, probe->header->value));
        if (known)
            probe_expect(probe, "%u %u INVITE (the response in frame %u)", dialog->rseq,
                         call_invite(probe->situation->call)->cseq, dialog->rseq_frame);
    }
}

static void check_tag_as_invite(Probe *probe)
{
    const Call *call = probe->situation->call;
    const Dialog *dialog = call ? call_invite(call)->dialog : NULL;
    Slice tag = probe->message->to_tag;
    if (!call || !call_invite(call)->frame)
        probe_lack(probe, "the INVITE is not in the capture");
    else if (call_invite(call)->is_reinvite
                 ? dialog && !slice_equal_caseless(tag, slice_of(dialog->remote_tag))
                 : tag.ptr != NULL)
        probe_fail(probe, tag, "the To tag is %s", tag.ptr ? probe_show(probe, tag) : "missing");
}

static void check_differs_from_register(Probe *probe)
{
    const Situation *situation = probe->situation;
    const CallKind *kind = situation->call ? &situation->call->kind : NULL;
    const Registration *registrations[] = {situation->registration, situation->ordinary,
                                           kind ? kind->refusal : NULL};
    bool is_call_id = probe->rule->header == HEADER_CALL_ID;
    Slice value = is_call_id ? probe->header->value : sip_bare_value(probe->header->value);
    if (!situation->registration && kind && kind->setup != SETUP_UNREGISTERED)
        probe_lack(probe, "the REGISTER is not in the capture");
    for (size_t i = 0; i < G_N_ELEMENTS(registrations); i++) {
        const Registration *each = registrations[i];
        if (each && value.len &&
            slice_equal(value, slice_of(is_call_id ? each->call_id.text : each->session_id)))
            probe_fail(probe, value, "%s is that of the REGISTER in frame %u", probe_subject(probe),
                       each->call_id.frame);
    }
}

static void check_expiry(Probe *probe)
{
    const SipMessage *message = probe->message;
    const Registration *registration = probe->situation->registration;
    Slice contact = sip_first_value(message->headers[HEADER_CONTACT]);
    guint32 expiry = register_expiry(message, contact);
    guint32 wanted = slice_to_uint(slice_of(probe->arguments[0]), 0);
    SipParam param = sip_param(sip_name_addr(contact).params, "expires");
    if (expiry == G_MAXUINT32)
        probe_fail(probe, message->start_line, "neither Contact nor Expires gives an expiry");
    else if (expiry != wanted && !(registration && registration->min_expires > wanted &&
                                   expiry >= registration->min_expires))
        probe_fail(probe, param.whole, "the expiry is %u", expiry);
}

/* The receiver of a request adds these to the top Via (RFC 3261 18.2.1, RFC 3581). */
static bool vias_equal(Slice response, Slice request)
{
    SipVia a = sip_via_parse(response);
    SipVia b = sip_via_parse(request);
    FOR_EACH_PARAM (param, b.params) {
        bool set_by_receiver = slice_is(param.name, "received") || !param.value.ptr;
        bool kept = false;
        FOR_EACH_PARAM (other, a.params)
            kept |= slice_equal_caseless(other.name, param.name) &&
                    (set_by_receiver || slice_equal_caseless(other.value, param.value));
        if (!kept)
            return false;
    }
    return slice_equal_caseless(a.name, b.name) && slice_equal(a.version, b.version) &&
           slice_equal_caseless(a.transport, b.transport) &&
           sip_hostport_equal(sip_hostport_parse(a.sent_by), sip_hostport_parse(b.sent_by));
}

static bool values_equal(HeaderId id, Slice response, Slice request)
{
    if (id == HEADER_VIA)
        return vias_equal(response, request);
    if (id == HEADER_RECORD_ROUTE)
        return sip_route_is_kept(response, request);
    return slice_equal(response, request);
}

static bool echoes(const SipMessage *response, const SipMessage *request, HeaderId id)
{
    if (id == HEADER_CSEQ)
        return response->cseq == request->cseq &&
               slice_equal(response->cseq_method, request->cseq_method);
    if (id == HEADER_FROM)
        return sip_uri_equal(response->from.uri, request->from.uri) &&
               slice_equal_caseless(response->from_tag, request->from_tag);
    if (id == HEADER_TO)
        return sip_uri_equal(response->to.uri, request->to.uri) &&
               (request->to_tag.ptr ? slice_equal_caseless(response->to_tag, request->to_tag)
                                    : response->to_tag.len > 0);

    SipValues values = sip_values(response->headers[id]);
    FOR_EACH_VALUE (wanted, sip_values(request->headers[id])) {
        if (!sip_values_next(&values) || !values_equal(id, values.value, wanted.value))
            return false;
    }
    return !sip_values_next(&values);
}

static void check_as_in_request(Probe *probe)
{
    const SipMessage *request = probe->situation->request;
    HeaderId id = probe->rule->header;
    Arena *arena = probe->situation->arena;
    if (!request || !id) {
        probe_lack(probe, "the request is not in the capture");
    } else if (!echoes(probe->message, request, id)) {
        probe_fail(probe, probe->header->value, "%s is %s", probe_subject(probe),
                   probe_show(probe, sip_join_values(arena, probe->header, false)));
        probe_expect(probe, "as in the request: %s (frame %u)",
                     probe_show(probe, sip_join_values(arena, request->headers[id], false)),
                     probe->situation->request_frame);
    }
}

static void check_echoed(Probe *probe)
{
    const SipMessage *request = probe->situation->request;
    if (request && !request->headers[probe->rule->header])
        probe_stay_silent(probe);
    else if (request && !probe->header)
        probe_fail(probe, probe->message->start_line, "%s is missing", probe_subject(probe));
    else
        check_as_in_request(probe);
}

static void check_update_sent(Probe *probe)
{
    const Call *call = probe->situation->call;
    if (call && call->update_due)
        probe_fail(probe, probe->message->start_line,
                   "no UPDATE followed the emergency indication in frame %u, although %s",
                   call->marked_frame, call->update_due);
}

const Check DIALOG_CHECKS[] = {
    {"cseq-number", "", CHECK_NEEDS_HEADER, check_cseq_number},
    {"cseq-method", "", CHECK_NEEDS_HEADER, check_cseq_method},
    {"cseq-next", "", CHECK_NEEDS_HEADER, check_cseq_next},
    {"cseq-as-invite", "", CHECK_NEEDS_HEADER, check_cseq_as_invite},
    {"cseq-higher", "", CHECK_NEEDS_HEADER, check_cseq_higher},
    {"rack", "", CHECK_NEEDS_HEADER, check_rack},
    {"tag-as-invite", "", CHECK_IF_PRESENT, check_tag_as_invite},
    {"differs-from-register", "", CHECK_NEEDS_HEADER, check_differs_from_register},
    {"expiry", "SECONDS", CHECK_ALL_LINES, check_expiry},
    {"as-in-request", "", CHECK_NEEDS_HEADER | CHECK_ALL_LINES, check_as_in_request},
    {"echoed", "", CHECK_ON_HEADER | CHECK_ALL_LINES, check_echoed},
    {"update-sent", "", 0, check_update_sent},
    {NULL, NULL, 0, NULL},
};
