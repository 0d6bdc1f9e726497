/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks of the start line, and of where Via and Contact say that the UE is. */
#include "engine/check.h"
#include "sip/security.h"
#include "sip/via.h"

#define DEFAULT_SIP_PORT 5060

static void check_method(Probe *probe)
{
    Slice method = probe->message->method_name;
    if (!slice_equal(method, slice_of(sip_method_name(probe->message->method))))
        probe_fail(probe, method, "the method is %s", probe_show(probe, method));
}

/* 202 is the answer that some methods prescribe, or prescribed. */
static bool is_accepted_for_later(const SipMessage *response)
{
    return response->status == 202 &&
           (response->method == METHOD_REFER || response->method == METHOD_MESSAGE ||
            response->method == METHOD_SUBSCRIBE);
}

static void check_status(Probe *probe)
{
    if (!is_accepted_for_later(probe->message) &&
        probe->message->status != slice_to_uint(slice_of(probe->arguments[0]), 0))
        probe_fail(probe, probe->message->start_line, "the status is %u", probe->message->status);
}

static void check_sip_version(Probe *probe)
{
    Slice version = probe->message->version;
    if (!slice_is(version, "SIP/2.0"))
        probe_fail(probe, version, "the version is %s", probe_show(probe, version));
}

static void check_well_formed(Probe *probe)
{
    static const HeaderId SINGLE[] = {
        HEADER_FROM,         HEADER_TO,           HEADER_CALL_ID,       HEADER_CSEQ,
        HEADER_MAX_FORWARDS, HEADER_CONTENT_TYPE, HEADER_CONTENT_LENGTH};
    const SipMessage *message = probe->message;
    Slice rest = slice_take(message->text, message->text.len - message->body.len);
    if (message->bad_line.ptr)
        probe_fail(probe, message->bad_line, "the line \"%s\" is no header",
                   probe_show(probe, message->bad_line));
    for (size_t i = 0; i < G_N_ELEMENTS(SINGLE); i++) {
        const SipHeader *header = message->headers[SINGLE[i]];
        if (header && header->next)
            probe_fail(probe, header->next->line, "%s occurs twice", sip_header_name(SINGLE[i]));
    }
    while (rest.len && probe->outcome == OUTCOME_PASS) {
        Slice line = slice_cut(&rest, '\n');
        if (rest.ptr && (!line.len || line.ptr[line.len - 1] != '\r'))
            probe_fail(probe, line, "a line ends in LF without CR");
    }
}

static void check_sent_protocol(Probe *probe)
{
    SipVia via = probe->message->via;
    Transport used = probe->situation->envelope->transport;
    bool udp = slice_is(via.transport, "UDP");
    if (!slice_is(via.name, "SIP") || !slice_is(via.version, "2.0") ||
        (!udp && !slice_is(via.transport, "TCP"))) {
        probe_fail(probe, via.protocol, "the Via protocol is %s", probe_show(probe, via.protocol));
    } else if (probe_trusts_addresses(probe) && used == TRANSPORT_UNKNOWN) {
        probe_lack(probe, "the capture does not show UDP or TCP");
    } else if (probe->outcome == OUTCOME_PASS && udp != (used == TRANSPORT_UDP)) {
        probe_fail(probe, via.protocol, "the Via protocol is %s", probe_show(probe, via.protocol));
        probe_expect(probe, "SIP/2.0/%s, over which the message was sent", udp ? "TCP" : "UDP");
    }
}

/* The last label of a name begins with a letter (RFC 3261 25.1). */
static void judge_name(Probe *probe, Slice host)
{
    Slice label = SLICE_NONE;
    guint labels = 0;
    for (Slice rest = host; rest.len; labels++)
        label = slice_cut(&rest, '.');
    if (label.len && g_ascii_isdigit(label.ptr[0]))
        probe_fail(probe, host, "the %s host %s is neither an address nor a name",
                   probe_subject(probe), probe_show(probe, host));
    else if (labels == 1)
        probe_doubt(probe, host, "the %s host %s is a name without a domain", probe_subject(probe),
                    probe_show(probe, host));
}

static void judge_host(Probe *probe, Slice host, bool must_be_address)
{
    const IpAddress *source = &probe->situation->envelope->source;
    IpAddress ip;
    if (!ip_parse(host, &ip)) {
        if (must_be_address)
            probe_fail(probe, host, "the %s host is the name %s", probe_subject(probe),
                       probe_show(probe, host));
        else
            judge_name(probe, host);
    } else if (probe_trusts_addresses(probe) && !probe_is_ue_address(probe, &ip)) {
        probe_fail(probe, host, "the %s address is %s", probe_subject(probe),
                   probe_show(probe, host));
        probe_expect(probe, "the UE's address %s", ip_show(probe->situation->arena, source));
    }
}

static void fail_port(Probe *probe, Slice span, guint port)
{
    if (port)
        probe_fail(probe, span, "%s port is %u", probe_subject(probe), port);
    else
        probe_fail(probe, span, "%s has no port", probe_subject(probe));
}

static void judge_protected_port(Probe *probe, Slice span, guint port)
{
    const Association *association = probe->situation->association;
    guint wanted = association ? security_port(association->client.text, "port-s", port) : 0;
    if (!port || (wanted && port != wanted))
        fail_port(probe, span, port);
    if (!wanted)
        probe_lack(probe, "the REGISTER with the UE's Security-Client is not in the capture");
    else if (port != wanted)
        probe_expect(probe, "the UE's protected server port %u (Security-Client, frame %u)", wanted,
                     association->client.frame);
}

/* Over UDP an unregistered UE listens where it sends from; a registered one said where. */
static void judge_unprotected_port(Probe *probe, Slice span, guint port)
{
    const Situation *situation = probe->situation;
    const Learned *contact = situation->registration ? &situation->registration->contact : NULL;
    guint source = situation->envelope->source_port;
    if (!port) {
        fail_port(probe, span, port);
    } else if (contact && contact->text) {
        guint registered = sip_uri_parse(sip_name_addr(slice_of(contact->text)).uri).endpoint.port;
        registered = registered ? registered : DEFAULT_SIP_PORT;
        if (port != registered && port != source) {
            fail_port(probe, span, port);
            probe_expect(probe, "the UE's unprotected server port %u (REGISTER, frame %u)",
                         registered, contact->frame);
        }
    } else if (probe->rule->header == HEADER_VIA && probe_holds(probe, FACT_UDP) &&
               probe_trusts_addresses(probe) && source && port != source) {
        fail_port(probe, span, port);
        probe_expect(probe, "the UE's unprotected server port %u, from which it sent the request",
                     source);
    }
}

/* A first REGISTER must not name a port that its own Security-Client reserves. */
static void judge_not_protected_port(Probe *probe, Slice span, guint port)
{
    FOR_EACH_VALUE (item, sip_values(probe->message->headers[HEADER_SECURITY_CLIENT])) {
        if (port && (port == security_number(item.value, "port-s") ||
                     port == security_number(item.value, "port-c")))
            probe_fail(probe, span, "%s port is %u, a protected port of Security-Client",
                       probe_subject(probe), port);
    }
}

static void judge_port(Probe *probe, Slice span, guint port)
{
    Slice kind = slice_of(probe->arguments[1]);
    if (slice_mentions(kind, "-udp") && !probe_holds(probe, FACT_UDP))
        return;
    if (slice_starts(kind, "protected"))
        judge_protected_port(probe, span, port);
    else if (slice_starts(kind, "unprotected"))
        judge_unprotected_port(probe, span, port);
    else if (slice_is(kind, "not-protected"))
        judge_not_protected_port(probe, span, port);
}

/* A `gr` without a value is a temporary GRUU, which changes with every registration. */
static void judge_gruu(Probe *probe, Slice text, const SipUri *uri)
{
    const Registration *registration = probe->situation->registration;
    if (!registration || !registration->public_gruu.frame)
        probe_lack(probe, "the 200 OK that gave the GRUU is not in the capture");
    else if (!registration->public_gruu.text ||
             (sip_param(uri->params, "gr").value.len &&
              !sip_uri_equal(text, slice_of(registration->public_gruu.text))))
        probe_fail(probe, text, "%s is a GRUU that the registrar did not give",
                   probe_show(probe, text));
}

static void check_endpoint(Probe *probe)
{
    Slice span = probe->rule->header == HEADER_VIA ? probe->message->via.sent_by : probe_uri(probe);
    if (probe->rule->header != HEADER_VIA) {
        SipUri uri = sip_uri_parse(span);
        if (!sip_uri_is_sip(&uri)) {
            probe_fail(probe, span, "%s is %s", probe_subject(probe), probe_show(probe, span));
            return;
        }
        if (probe_has_argument(probe, "or-gruu") && sip_has_param(uri.params, "gr")) {
            judge_gruu(probe, span, &uri);
            return;
        }
        span = uri.hostport;
    }
    HostPort endpoint = sip_hostport_parse(span);
    if (!endpoint.valid) {
        probe_fail(probe, span, "%s has the malformed host and port %s", probe_subject(probe),
                   probe_show(probe, span));
        return;
    }
    probe->span = span;
    judge_host(probe, endpoint.host, probe_has_argument(probe, "address"));
    if (probe->outcome != OUTCOME_FAIL)
        judge_port(probe, span, endpoint.port);
}

static void check_agrees_with_via(Probe *probe)
{
    Slice sent_by = probe->message->via.sent_by;
    HostPort via = sip_hostport_parse(sent_by);
    SipUri contact = sip_uri_parse(probe_uri(probe));
    if (!via.valid || !sip_uri_is_sip(&contact)) {
        probe_stay_silent(probe);
    } else if (!sip_host_equal(via.host, contact.endpoint.host) ||
               (via.port != contact.endpoint.port && probe_holds(probe, FACT_UDP))) {
        probe_fail(probe, contact.hostport, "%s has %s", probe_subject(probe),
                   probe_show(probe, contact.hostport));
        probe_expect(probe, "the address and port of Via, %s", probe_show(probe, sent_by));
    }
}

/* A later registration may have moved the protected port, or the address, since the INVITE. */
static bool has_moved_to(const Probe *probe, HostPort now, HostPort before, guint32 since)
{
    const Association *association = probe->situation->association;
    const Registration *registration = probe->situation->registration;
    if (!sip_host_equal(now.host, before.host))
        return registration && registration->state_frame > since &&
               ip_is_spelled(&registration->ue, now.host);
    if (!association)
        return registration && registration->security == SECURITY_IPSEC;
    return association->client.frame > since &&
           security_port(association->client.text, "port-s", now.port) == now.port;
}

/* In a call to the UE, or one whose start is missing, the rows of an INVITE stand in. */
static void judge_sent_by_without_invite(Probe *probe)
{
    const Call *call = probe->situation->call;
    Slice sent_by = probe->message->via.sent_by;
    if (probe->situation->association && probe_holds(probe, FACT_A1))
        judge_protected_port(probe, sent_by, sip_hostport_parse(sent_by).port);
    else
        (call && call->has_history ? probe_leave_open
                                   : probe_lack)(probe, "no INVITE from the UE is in the capture");
}

static void check_sent_by_as_invite(Probe *probe)
{
    const Call *call = probe->situation->call;
    SipMethod method = probe->message->method;
    const Transaction *invite = call ? situation_invite(probe->situation) : NULL;
    bool of_reinvite = invite && invite->sent_by &&
                       (method == METHOD_ACK || method == METHOD_CANCEL || !call->sent_by);
    if (!invite || (!of_reinvite && !call->sent_by)) {
        judge_sent_by_without_invite(probe);
        return;
    }
    if (!of_reinvite && call->initial)
        invite = call->initial;
    Slice wanted = slice_of(of_reinvite ? invite->sent_by : call->sent_by);
    Slice sent_by = probe->message->via.sent_by;
    HostPort now = sip_hostport_parse(sent_by);
    HostPort before = sip_hostport_parse(wanted);
    if (sip_hostport_equal(now, before) || has_moved_to(probe, now, before, invite->frame))
        return;
    /* Over TCP a UE may leave out the port that it names over UDP. */
    bool port_left_out = sip_host_equal(now.host, before.host) && (!now.port || !before.port);
    if (port_left_out && !probe->situation->addresses_real) {
        probe_leave_open(probe, "the port is gained or lost, and the capture does not show "
                                "whether the transport changed");
    } else if (!port_left_out || probe->situation->envelope->transport == invite->transport) {
        probe_fail(probe, sent_by, "Via sent-by is %s", probe_show(probe, sent_by));
        probe_expect(probe, "that of the INVITE, %s (frame %u)", probe_show(probe, wanted),
                     invite->frame);
    }
}

static void check_transport_as_invite(Probe *probe)
{
    const Call *call = probe->situation->call;
    Transport used = probe->situation->envelope->transport;
    Transport wanted = call ? call_invite(call)->transport : TRANSPORT_UNKNOWN;
    if (!wanted || !used)
        probe_lack(probe, "the capture does not show how the INVITE was sent");
    else if (probe_trusts_addresses(probe) && used != wanted)
        probe_fail(probe, probe->message->via.protocol,
                   "the request goes over %s, and the INVITE went over %s",
                   used == TRANSPORT_UDP ? "UDP" : "TCP", used == TRANSPORT_UDP ? "TCP" : "UDP");
}

/* The table does not check the URI's parameters. */
static bool is_same_contact(const Probe *probe, const SipUri *now, const char *earlier,
                            guint32 frame)
{
    SipUri before = sip_uri_parse(slice_of(earlier));
    return earlier && sip_unescaped_equal(now->user, before.user, false, "") &&
           (sip_hostport_equal(now->endpoint, before.endpoint) ||
            has_moved_to(probe, now->endpoint, before.endpoint, frame));
}

static void check_contact_as_invite(Probe *probe)
{
    const Call *call = probe->situation->call;
    Slice text = probe_uri(probe);
    SipUri uri = sip_uri_parse(text);
    if (call && is_same_contact(probe, &uri, call->contact.text, call->contact.frame))
        return;
    if (!call || !call->first_contact) {
        /* It is not kept for an ordinary call, whose start is not judged. */
        if (probe->situation->association && !sip_has_param(uri.params, "gr"))
            judge_protected_port(probe, uri.hostport, uri.endpoint.port);
        (call && call->has_history ? probe_leave_open : probe_lack)(
            probe, "the UE's Contact from the start of the call is not known");
    } else if (!is_same_contact(probe, &uri, call->first_contact, call->frame)) {
        probe_fail(probe, text, "%s is %s", probe_subject(probe), probe_show(probe, text));
        probe_expect(probe, "the UE's Contact from the start of the call, %s (frame %u)",
                     probe_show(probe, slice_of(call->first_contact)), call->frame);
    }
}

static void check_inserted_by(Probe *probe)
{
    Slice sent_by = probe->message->via.sent_by;
    SipParam param = sip_param(probe_address(probe).params, "inserted-by");
    if (!param.whole.ptr)
        probe_fail(probe, probe->header->value, "%s has no inserted-by", probe_subject(probe));
    else if (sent_by.len &&
             !sip_hostport_equal(sip_hostport_parse(param.value), sip_hostport_parse(sent_by)))
        probe_fail(probe, param.whole, "inserted-by is %s, and Via has %s",
                   probe_show(probe, param.value), probe_show(probe, sent_by));
}

const Check TRANSPORT_CHECKS[] = {
    {"method", "", 0, check_method},
    {"status", "CODE", 0, check_status},
    {"sip-version", "", 0, check_sip_version},
    {"well-formed", "", CHECK_ALL_LINES, check_well_formed},
    {"sent-protocol", "", CHECK_NEEDS_HEADER, check_sent_protocol},
    {"endpoint",
     "address|host any|protected|protected-udp|unprotected|unprotected-udp|not-protected [or-gruu]",
     CHECK_NEEDS_HEADER, check_endpoint},
    {"agrees-with-via", "", CHECK_IF_PRESENT, check_agrees_with_via},
    {"sent-by-as-invite", "", CHECK_NEEDS_HEADER, check_sent_by_as_invite},
    {"transport-as-invite", "", CHECK_NEEDS_HEADER, check_transport_as_invite},
    {"contact-as-invite", "", CHECK_NEEDS_HEADER, check_contact_as_invite},
    {"inserted-by", "", CHECK_NEEDS_HEADER, check_inserted_by},
    {NULL, NULL, 0, NULL},
};
