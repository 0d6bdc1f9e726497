/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks of the preloaded route and of a dialog's route set. */
#include "engine/check.h"
#include "sip/security.h"
#include "sip/uri.h"

static void judge_pcscf_host(Probe *probe, Slice host)
{
    const Situation *situation = probe->situation;
    const char *name = situation->settings->text[TEXT_PCSCF_NAME];
    const IpAddress *pcscf = situation->registration ? &situation->registration->pcscf
                                                     : &situation->envelope->destination;
    IpAddress ip;
    if (ip_parse(host, &ip)) {
        if (probe_trusts_addresses(probe) && !ip_equal(&ip, pcscf)) {
            probe_fail(probe, host, "the first Route names %s", probe_show(probe, host));
            probe_expect(probe, "the P-CSCF's address %s", ip_show(situation->arena, pcscf));
        }
    } else if (!name) {
        probe_leave_open(probe, "Route names the P-CSCF by a host name; set imsconf.pcscf_name");
    } else if (!slice_is(host, name)) {
        probe_fail(probe, host, "the first Route names %s", probe_show(probe, host));
        probe_expect(probe, "the P-CSCF %s", probe_show(probe, slice_of(name)));
    }
}

static void judge_pcscf_port(Probe *probe, const SipUri *uri)
{
    const Association *association = probe->situation->association;
    guint port = uri->endpoint.port;
    guint destination = probe->situation->envelope->destination_port;
    if (!port) {
        if (!probe_has_argument(probe, "optional-port"))
            probe_fail(probe, uri->hostport, "the first Route has no port");
    } else if (probe_has_argument(probe, "protected")) {
        guint wanted = association ? security_port(association->server.text, "port-s", port) : 0;
        if (!wanted) {
            probe_lack(probe, "the 401 with the P-CSCF's protected port is not in the capture");
        } else if (port != wanted) {
            probe_fail(probe, uri->hostport, "the first Route has port %u", port);
            probe_expect(probe, "the P-CSCF's protected server port %u (Security-Server, frame %u)",
                         wanted, association->server.frame);
        }
    } else if (probe_trusts_addresses(probe) && destination && port != destination) {
        probe_fail(probe, uri->hostport, "the first Route has port %u", port);
        probe_expect(probe, "the P-CSCF's unprotected server port %u, to which the request went",
                     destination);
    }
}

static bool routes_equal(SipValues sent, SipValues wanted)
{
    while (sip_values_next(&sent)) {
        if (!sip_values_next(&wanted) || !sip_route_is_kept(sent.value, wanted.value))
            return false;
    }
    return !sip_values_next(&wanted);
}

static void fail_route(Probe *probe)
{
    if (probe->header)
        probe_fail(
            probe, probe->header->value, "Route is %s",
            probe_show(probe, sip_join_values(probe->situation->arena, probe->header, false)));
    else
        probe_fail(probe, probe->message->start_line, "Route is missing");
}

static void judge_service_route(Probe *probe, SipValues after_pcscf, Slice wanted, guint32 frame)
{
    if (probe->outcome == OUTCOME_FAIL || routes_equal(after_pcscf, sip_values_in(wanted)))
        return;
    fail_route(probe);
    probe_expect(probe, "the P-CSCF, then %s%s", wanted.len ? probe_show(probe, wanted) : "nothing",
                 frame ? arena_printf(probe->situation->arena, " (%s, frame %u)",
                                      wanted.len ? "Service-Route" : "no Service-Route", frame)
                       : "");
}

/* The lab's tester gives an emergency registration no Service-Route, but a network may. */
static void judge_emergency_route(Probe *probe, SipValues after_pcscf)
{
    const Registration *registration = probe->situation->registration;
    if (registration && registration->service_route.frame)
        judge_service_route(probe, after_pcscf, slice_of(registration->service_route.text),
                            registration->service_route.frame);
    else if (probe_holds(probe, FACT_A6))
        judge_service_route(probe, after_pcscf, SLICE_NONE, 0);
    else if (sip_values_next(&after_pcscf))
        probe_lack(probe, "the 200 OK that may have given a Service-Route is not in the capture");
}

static void check_route_pcscf(Probe *probe)
{
    SipValues values = sip_values(probe->header);
    sip_values_next(&values);
    Slice first = values.value;
    SipUri uri = sip_uri_parse(sip_name_addr(first).uri);
    if (!sip_uri_is_sip(&uri)) {
        probe_fail(probe, first, "the first Route is %s", probe_show(probe, first));
        return;
    }
    judge_pcscf_host(probe, uri.endpoint.host);
    if (probe->outcome != OUTCOME_FAIL)
        judge_pcscf_port(probe, &uri);
    if (!probe_has_argument(probe, "lr-optional") && !sip_has_param(uri.params, "lr"))
        probe_fail(probe, first, "the first Route, %s, has no lr in its URI",
                   probe_show(probe, first));
    if (probe_has_argument(probe, "alone") && sip_values_next(&values))
        probe_fail(probe, values.value, "Route has a second entry, %s",
                   probe_show(probe, values.value));
    if (probe_has_argument(probe, "emergency"))
        judge_emergency_route(probe, values);
}

static void check_service_route(Probe *probe)
{
    const Registration *registration = probe->situation->registration;
    const char *given = probe->situation->settings->text[TEXT_SERVICE_ROUTE];
    SipValues after_pcscf = sip_values(probe->header);
    sip_values_next(&after_pcscf);
    if (registration && registration->service_route.frame)
        judge_service_route(probe, after_pcscf, slice_of(registration->service_route.text),
                            registration->service_route.frame);
    else if (given)
        judge_service_route(probe, after_pcscf, slice_of(given), 0);
    else
        probe_leave_open(
            probe,
            "the 200 OK with the Service-Route is not in the capture; set imsconf.service_route");
}

static bool has_route(const Probe *probe, const char *wanted)
{
    return wanted && routes_equal(sip_values(probe->header), sip_values_in(slice_of(wanted)));
}

static void reject_route(Probe *probe, const char *wanted, const char *source, guint32 frame)
{
    fail_route(probe);
    probe_expect(probe, "%s (%s, frame %u)",
                 wanted[0] ? probe_show(probe, slice_of(wanted)) : "no Route", source, frame);
}

static void check_route_set(Probe *probe)
{
    const Dialog *dialog = probe->situation->dialog;
    if (!dialog || !dialog->route_set.text) {
        probe_lack(probe, "the response that set up the dialog is not in the capture");
        return;
    }
    /* The tables name the 183, RFC 3261 13.2.2.4 the 2xx. */
    if (has_route(probe, dialog->route_set.text) || has_route(probe, dialog->early_route_set))
        return;
    if (dialog_lacks_answer(dialog, probe->message))
        probe_lack(probe, "the 2xx, which may have changed the route set, is not in the capture");
    else
        reject_route(probe, dialog->route_set.text, "the route set from Record-Route",
                     dialog->route_set.frame);
}

static void check_route_as_invite(Probe *probe)
{
    const Transaction *invite = probe->situation->call ? situation_invite(probe->situation) : NULL;
    if (!invite || !invite->route)
        probe_lack(probe, "the INVITE is not in the capture");
    else if (!has_route(probe, invite->route))
        reject_route(probe, invite->route, "as in the INVITE", invite->frame);
}

const Check ROUTE_CHECKS[] = {
    {"route-pcscf", "protected|unprotected|optional-port alone|first|emergency [lr-optional]",
     CHECK_NEEDS_HEADER | CHECK_ALL_LINES, check_route_pcscf},
    {"service-route", "", CHECK_NEEDS_HEADER | CHECK_ALL_LINES, check_service_route},
    {"route-set", "", CHECK_ON_HEADER | CHECK_ALL_LINES, check_route_set},
    {"route-as-invite", "", CHECK_ON_HEADER | CHECK_ALL_LINES, check_route_as_invite},
    {NULL, NULL, 0, NULL},
};
