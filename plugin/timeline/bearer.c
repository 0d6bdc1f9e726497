/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/bearer.h"

/* Request types (TS 24.301 9.9.4.14, TS 24.501 9.11.3.47). */
enum { EPS_EMERGENCY = 4, EPS_EMERGENCY_HANDOVER = 6, NEW_EMERGENCY = 3, EXISTING_EMERGENCY = 4 };

guint64 interface_id_of(const IpAddress *address)
{
    guint64 id = 0;
    if (address->length == sizeof address->bytes)
        memcpy(&id, address->bytes + sizeof id, sizeof id);
    return id;
}

bool bearer_has_address(const Bearer *bearer, const IpAddress *address)
{
    return (bearer->ipv4.length && ip_equal(&bearer->ipv4, address)) ||
           (bearer->interface_id && bearer->interface_id == interface_id_of(address));
}

bool bearer_has_pcscf(const Bearer *bearer, const IpAddress *address)
{
    for (guint i = 0; i < bearer->pcscf_count; i++)
        if (ip_equal(&bearer->pcscfs[i], address))
            return true;
    return false;
}

static void end(Bearer *bearer)
{
    if (!bearer)
        return;
    Bearer **link = &bearer->ue->bearers;
    while (*link != bearer)
        link = &(*link)->next;
    *link = bearer->next;
    bearer->state = BEARER_ENDED;
}

void bearers_end(NasUe *ue, NasSystem system)
{
    for (Bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (bearer->system == system)
            end(bearer);
}

/* EPS knows a request by its PTI, since the network chooses the id. In 5GS the UE does. */
static Bearer *find(NasStep step, BearerState state, NasValue id)
{
    bool by_pti = state == BEARER_REQUESTED && step.message->system == NAS_EPS;
    for (Bearer *bearer = step.ue->bearers; bearer; bearer = bearer->next)
        if (bearer->system == step.message->system && bearer->state == state &&
            (by_pti ? bearer->pti == step.message->values[NAS_PTI]
                    : bearer->id == step.message->values[id]))
            return bearer;
    return NULL;
}

static Bearer *add_bearer(NasStep step)
{
    Bearer *bearer = arena_array(step.arena, Bearer, 1);
    *bearer = (Bearer){.next = step.ue->bearers,
                       .ue = step.ue,
                       .system = step.message->system,
                       .pti = (gint16)step.message->values[NAS_PTI],
                       .id = (gint16)step.message->values[NAS_BEARER_ID]};
    step.ue->bearers = bearer;
    return bearer;
}

static void request(NasStep step, bool is_emergency)
{
    Bearer *earlier = find(step, BEARER_REQUESTED, NAS_BEARER_ID);
    if (earlier &&
        nas_event_is_repeated(earlier->request, step.message, NAS_BEARER_REQUEST, is_emergency))
        return;
    end(earlier);
    NasEvent *event = nas_add_event(step, NAS_BEARER_REQUEST, NULL);
    event->is_emergency = is_emergency;
    event->is_handover = step.message->values[NAS_REQUEST_TYPE] ==
                         (event->system == NAS_EPS ? EPS_EMERGENCY_HANDOVER : EXISTING_EMERGENCY);
    event->names_apn = nas_has(step.message, NAS_APN);
    add_bearer(step)->request = event;
}

static void inform(NasStep step)
{
    const Bearer *bearer = find(step, BEARER_REQUESTED, NAS_BEARER_ID);
    if (bearer)
        nas_add_event(step, NAS_BEARER_INFORMATION, bearer->request)->names_apn =
            nas_has(step.message, NAS_APN);
}

static Bearer *activate(NasStep step)
{
    const NasMessage *message = step.message;
    Bearer *bearer = find(step, BEARER_REQUESTED, NAS_BEARER_ID);
    Bearer *earlier = find(step, BEARER_ACTIVE, NAS_BEARER_ID);
    if (!bearer && earlier && ip_equal(&earlier->ipv4, &message->ipv4) &&
        earlier->interface_id == message->interface_id)
        return NULL; /* sent again */
    end(earlier);
    if (!bearer)
        bearer = add_bearer(step);
    IpAddress *pcscfs = arena_array(step.arena, IpAddress, message->pcscf_count);
    for (guint i = 0; i < message->pcscf_count; i++)
        pcscfs[i] = message->pcscfs[i];
    bearer->pcscfs = pcscfs;
    bearer->pcscf_count = message->pcscf_count;
    bearer->state = BEARER_ACTIVE;
    bearer->id = (gint16)message->values[NAS_BEARER_ID];
    bearer->ipv4 = message->ipv4;
    bearer->interface_id = message->interface_id;
    bearer->accept_frame = message->envelope.frame;
    nas_add_event(step, NAS_BEARER_ACCEPT, bearer->request);
    return bearer;
}

static void refuse(NasStep step, NasValue cause)
{
    Bearer *bearer = find(step, BEARER_REQUESTED, NAS_BEARER_ID);
    nas_event_take_cause(nas_add_event(step, NAS_BEARER_REJECT, bearer ? bearer->request : NULL),
                         step.message, cause);
    end(bearer);
}

static void release(NasStep step, NasEventKind kind, NasValue id, bool from_ue)
{
    Bearer *bearer = find(step, BEARER_ACTIVE, id);
    if (!bearer)
        return;
    NasEvent *event = nas_add_event(step, kind, bearer->request);
    event->from_ue = from_ue;
    nas_event_take_cause(event, step.message, NAS_SESSION_CAUSE);
    end(bearer);
}

static Bearer *take_esm(NasStep step)
{
    const gint64 *values = step.message->values;
    bool in_emergency_attach = values[NAS_MOBILITY_TYPE] == EMM_ATTACH_REQUEST && step.ue->attach &&
                               step.ue->attach->is_emergency;
    switch (values[NAS_SESSION_TYPE]) {
    case ESM_PDN_REQUEST:
        request(step, in_emergency_attach || values[NAS_REQUEST_TYPE] == EPS_EMERGENCY ||
                          values[NAS_REQUEST_TYPE] == EPS_EMERGENCY_HANDOVER);
        break;
    case ESM_INFORMATION_RESPONSE:
        inform(step);
        break;
    case ESM_ACTIVATE_REQUEST:
        return activate(step);
    case ESM_PDN_REJECT:
        refuse(step, NAS_SESSION_CAUSE);
        break;
    case ESM_ACTIVATE_REJECT:
        release(step, NAS_BEARER_DECLINE, NAS_BEARER_ID, true);
        break;
    case ESM_PDN_DISCONNECT:
        release(step, NAS_BEARER_RELEASE, NAS_LINKED_BEARER_ID, true);
        break;
    case ESM_DEACTIVATE_REQUEST:
        release(step, NAS_BEARER_RELEASE, NAS_BEARER_ID, false);
        break;
    default:
        break;
    }
    return NULL;
}

static Bearer *take_5gsm(NasStep step)
{
    const gint64 *values = step.message->values;
    switch (values[NAS_SESSION_TYPE]) {
    case SM5_ESTABLISHMENT_REQUEST:
        /* A log also has it without the transport message, which alone gives the request type. */
        if (values[NAS_MOBILITY_TYPE] == MM5_UPLINK_TRANSPORT)
            request(step, values[NAS_REQUEST_TYPE] == NEW_EMERGENCY ||
                              values[NAS_REQUEST_TYPE] == EXISTING_EMERGENCY);
        else if (values[NAS_MOBILITY_TYPE] == MM5_DOWNLINK_TRANSPORT)
            refuse(step, NAS_MOBILITY_CAUSE); /* the AMF hands back what it could not forward */
        break;
    case SM5_ESTABLISHMENT_ACCEPT:
        return activate(step);
    case SM5_ESTABLISHMENT_REJECT:
        refuse(step, NAS_SESSION_CAUSE);
        break;
    case SM5_RELEASE_REQUEST:
    case SM5_RELEASE_COMMAND:
        release(step, NAS_BEARER_RELEASE, NAS_BEARER_ID,
                values[NAS_SESSION_TYPE] == SM5_RELEASE_REQUEST);
        break;
    default:
        break;
    }
    return NULL;
}

Bearer *bearers_take(NasStep step)
{
    return step.message->system == NAS_EPS ? take_esm(step) : take_5gsm(step);
}
