/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the UE owes in NAS: the emergency bearer, asked for rightly, and used. */
#include "flow/checks.h"

#include "flow/finding.h"
#include "timeline/bearer.h"
#include "timeline/timers.h"

static bool names_apn(Probe *probe, NasSystem system)
{
    const NasEvent *event = probe_event(probe)->nas;
    if (!event || event->system != system || !event->is_emergency || !event->names_apn)
        return false;
    const NasEvent *request = event->request ? event->request : event;
    probe_about(probe, request, event->frame);
    return true;
}

static void check_no_apn(Probe *probe)
{
    if (names_apn(probe, NAS_EPS))
        probe_fail(probe, SLICE_NONE, "the UE names an APN for its emergency PDN connection");
}

static void check_no_dnn(Probe *probe)
{
    if (names_apn(probe, NAS_5GS))
        probe_fail(probe, SLICE_NONE, "the UE names a DNN for its emergency PDU session");
}

/* NULL unless the UE has an ordinary bearer with this address and no other bearer has it. One whose
 * request the capture lacks may be the emergency bearer. */
static const Bearer *find_ordinary_bearer(const NasUe *ue, const IpAddress *address)
{
    const Bearer *ordinary = NULL;
    for (const Bearer *bearer = ue->bearers; bearer; bearer = bearer->next) {
        if (!bearer_has_address(bearer, address))
            continue;
        if (!bearer->request || bearer_is_emergency(bearer))
            return NULL;
        ordinary = bearer;
    }
    return ordinary;
}

static const Bearer *find_emergency_bearer(const NasUe *ue)
{
    const Bearer *bearer = ue->bearers;
    while (bearer && (bearer->state != BEARER_ACTIVE || !bearer_is_emergency(bearer)))
        bearer = bearer->next;
    return bearer;
}

static void check_address(Probe *probe, const void *duty, bool may_fail)
{
    const Event *event = probe_event(probe);
    const NasUe *ue = event->device->nas;
    const IpAddress *address = &event->envelope->source;
    const Bearer *ordinary = ue ? find_ordinary_bearer(ue, address) : NULL;
    if (!ordinary)
        return;
    const Bearer *emergency = find_emergency_bearer(ue);
    /* Without emergency bearers, the UE has no other to use (TS 24.229 L.2.2.6.1). */
    bool is_sure =
        may_fail && (emergency || !ue->emergency_support.frame || ue->emergency_support.holds);
    /* NAS gives no IPv6 prefix, and a UE may use one interface id on all its bearers. Only its
     * ordinary registration shows the prefix of the ordinary bearer. */
    if (interface_id_of(address)) {
        const Registration *registration = device_registration(event->device, false);
        if (registration ? !ip_share_prefix(&registration->ue, address)
                         : emergency && bearer_has_pcscf(emergency, &event->envelope->destination))
            return;
        is_sure &= registration != NULL;
    }
    probe_about(probe, duty, ordinary->accept_frame);
    (is_sure ? probe_fail : probe_doubt)(
        probe, SLICE_NONE, "the %s comes from %s, the address of an ordinary bearer",
        sip_method_name(event->message->method), ip_show(event->arena, address));
}

static void check_registers_on_bearer(Probe *probe)
{
    const Event *event = probe_event(probe);
    if (event_is_ue_request(event, METHOD_REGISTER) && event->registration &&
        event->registration->emergency)
        check_address(probe, event->registration, true);
}

/* Within an emergency registration, the address is that registration's fault. */
static void check_calls_on_bearer(Probe *probe)
{
    const Event *event = probe_event(probe);
    if (!event_begins_call(event) || !event->call->kind.emergency)
        return;
    const CallKind *kind = &event->call->kind;
    const Registration *registration = kind->registration;
    if (!registration || !registration->emergency ||
        !ip_equal(&registration->ue, &event->envelope->source))
        check_address(probe, event->call, kind->setup != SETUP_ORDINARY);
}

static bool has_turned_to_nas(const NasUe *ue, guint32 since_frame)
{
    for (const NasEvent *event = nas_events(ue); event; event = event->next)
        if (event->frame > since_frame && event->from_ue && event->kind != NAS_BEARER_RELEASE &&
            (event->is_emergency || event->system == NAS_CS || event->kind == NAS_FALLBACK_REQUEST))
            return true;
    return false;
}

/* Only a modem's own log would show a call in the CS domain. */
static void check_redirect_acted_on(Probe *probe)
{
    const Event *event = probe_event(probe);
    const Redirection *redirection = event->kind == EVENT_TIMER ? event->device->redirection : NULL;
    const NasUe *ue = event->device->nas;
    if (!redirection || !redirection->is_trusted || redirection->call != event->call || !ue ||
        ue->carrier != NAS_IN_LOG || event->may_be_hidden)
        return;
    const Sending *response = redirection->call->initial->final;
    const Registration *sos = device_registration(event->device, true);
    if (!event_is_after(event, response->time, SHORTEST_TIMEOUT) ||
        (sos && sos->transactions && sos->transactions->frame > response->frame) ||
        ue->unreadable_frame > response->frame || has_turned_to_nas(ue, response->frame))
        return;
    probe_about(probe, redirection, response->frame);
    probe_fail(probe, SLICE_NONE,
               "in 32 s after the 380, neither SIP nor the modem's log has a call");
}

const Check NAS_CHECKS[] = {
    {"no-apn", "", CHECK_FLOW, check_no_apn},
    {"no-dnn", "", CHECK_FLOW, check_no_dnn},
    {"registers-on-bearer", "", CHECK_FLOW, check_registers_on_bearer},
    {"calls-on-bearer", "", CHECK_FLOW, check_calls_on_bearer},
    {"redirect-acted-on", "", CHECK_FLOW, check_redirect_acted_on},
    {NULL, NULL, 0, NULL},
};

bool check_reads_nas(const Check *check)
{
    return check->run == check_no_apn || check->run == check_no_dnn;
}
