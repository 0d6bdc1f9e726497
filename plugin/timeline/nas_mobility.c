/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/nas_mobility.h"

#include "timeline/bearer.h"
#include "timeline/nas_directory.h"

/* TS 24.301 9.9.3.11, 9.9.3.27 and 9.3.1; TS 24.501 9.11.3.7 and 9.11.3.50. */
enum { EPS_EMERGENCY_ATTACH = 6, CS_FALLBACK = 0, EMERGENCY_CS_FALLBACK = 2, SHORT_REQUEST = 12 };
enum { MOBILITY_UPDATE = 2, PERIODIC_UPDATE = 3, EMERGENCY_REGISTRATION = 4 };
enum { EMERGENCY_SERVICES = 3, EMERGENCY_SERVICES_FALLBACK = 4 };
/* Types of identity (TS 24.301 9.9.3.12, TS 24.501 9.11.3.4). */
enum { IDENTITY_IMEI = 3, IDENTITY_5GS_IMEISV = 5 };
/* The same in RRC, S1AP and NGAP. */
enum { ESTABLISHED_FOR_EMERGENCY = 0 };

/* A log has a request and the RRC connection for it in either order. */
#define CONNECTS_WITHIN SECONDS(2)
/* Of the two DETACH REQUESTs of EPS, only the UE's has an identity. */
#define SHORTEST_UE_DETACH 10

static void forget_service(NasUe *ue)
{
    ue->service = NULL;
    ue->short_request_time = 0;
}

static NasIdentityKind identity_of(const NasMessage *message)
{
    gint64 type = message->values[NAS_IDENTITY_TYPE];
    if (type <= 0)
        return NAS_IDENTITY_UNKNOWN;
    return type == IDENTITY_IMEI || (message->system == NAS_5GS && type == IDENTITY_5GS_IMEISV)
               ? NAS_IDENTITY_EQUIPMENT
               : NAS_IDENTITY_SUBSCRIBER;
}

static void leave(NasStep step)
{
    bearers_end(step.ue, step.message->system);
    step.ue->attach = NULL;
    step.ue->emergency_attach_frame = step.ue->null_integrity_frame = 0;
}

static void request(NasStep step, NasEventKind kind, bool is_emergency)
{
    NasUe *ue = step.ue;
    forget_service(ue);
    if (nas_event_is_repeated(ue->attach, step.message, kind, is_emergency))
        return;
    if (kind == NAS_ATTACH_REQUEST)
        leave(step);
    ue->attach = nas_add_event(step, kind, NULL);
    ue->attach->is_emergency = is_emergency;
    ue->attach->identity = identity_of(step.message);
    if (is_emergency)
        ue->emergency_attach_frame = ue->attach->frame;
}

static NasEvent *answer(NasStep step, NasEventKind kind)
{
    const NasEvent *asked = g_steal_pointer(&step.ue->attach);
    return nas_add_event(step, kind, asked && asked->system == step.message->system ? asked : NULL);
}

static void keep_numbers(NasStep step)
{
    const NasMessage *message = step.message;
    const char **numbers = arena_array(step.arena, const char *, message->number_count + 1);
    for (guint i = 0; i < message->number_count; i++)
        numbers[i] = arena_copy(step.arena, slice_of(message->numbers[i]));
    step.ue->numbers = numbers;
    step.ue->numbers_frame = message->envelope.frame;
}

static void take_accept(NasStep step, NasEventKind kind)
{
    const NasMessage *message = step.message;
    NasEvent *event = answer(step, kind);
    if (nas_has(message, NAS_EMERGENCY_SUPPORT)) {
        bool is_supported = message->values[NAS_EMERGENCY_SUPPORT];
        event->emergency_support = is_supported ? TRUTH_YES : TRUTH_NO;
        step.ue->emergency_support = (NasAnnouncement){event->frame, is_supported};
    }
    event->offers_fallback = message->values[NAS_FALLBACK_SUPPORT] > 0;
    if (nas_has(message, NAS_VOICE_SUPPORT))
        step.ue->voice_support =
            (NasAnnouncement){event->frame, message->values[NAS_VOICE_SUPPORT]};
    if (message->number_count)
        keep_numbers(step);
}

static void take_reject(NasStep step, NasEventKind kind)
{
    nas_event_take_cause(answer(step, kind), step.message, NAS_MOBILITY_CAUSE);
    if (kind != NAS_ATTACH_REJECT)
        return;
    /* A PDN CONNECTIVITY REJECT inside still needs its request. */
    if (nas_has(step.message, NAS_SESSION_TYPE))
        step.ue->emergency_attach_frame = 0;
    else
        leave(step);
}

/* It ends an attach, and has no cause of its own. */
static void fail_authentication(NasStep step)
{
    if (!step.ue->attach || step.ue->attach->kind != NAS_ATTACH_REQUEST)
        return;
    answer(step, NAS_ATTACH_REJECT)->cause_text = "authentication failed";
    leave(step);
}

static void detach(NasStep step, bool from_ue)
{
    NasEvent *event = nas_add_event(step, NAS_DETACH, NULL);
    event->from_ue = from_ue;
    nas_event_take_cause(event, step.message, NAS_MOBILITY_CAUSE);
    leave(step);
}

static void start_security(NasStep step)
{
    const NasMessage *message = step.message;
    step.ue->cipher[message->system] =
        message->values[NAS_CIPHERING] ? NAS_CIPHER_REAL : NAS_CIPHER_NULL;
    step.ue->null_integrity_frame = message->values[NAS_INTEGRITY] ? 0 : message->envelope.frame;
    if (message->values[NAS_CIPHERING] && message->carrier != NAS_IN_LOG)
        step.ue->unreadable_frame = message->envelope.frame;
    nas_add_event(step, NAS_SECURITY_MODE, NULL);
}

static void request_service(NasStep step, NasEventKind kind, bool is_emergency)
{
    if (nas_event_is_repeated(step.ue->service, step.message, kind, is_emergency))
        return;
    forget_service(step.ue);
    step.ue->service = nas_add_event(step, kind, NULL);
    step.ue->service->is_emergency = is_emergency;
}

static void refuse_service(NasStep step)
{
    nas_event_take_cause(nas_add_event(step, NAS_SERVICE_REJECT, step.ue->service), step.message,
                         NAS_MOBILITY_CAUSE);
    forget_service(step.ue);
}

static void order_fallback(NasStep step)
{
    const NasEvent *asked = step.ue->service;
    if (asked && asked->kind != NAS_FALLBACK_REQUEST)
        asked = NULL;
    if ((asked && asked->is_emergency) || nas_has(step.message, NAS_EMERGENCY_FALLBACK_INDICATOR))
        nas_add_event(step, NAS_FALLBACK_ORDER, asked)->is_emergency = true;
    forget_service(step.ue);
}

static void take_short_request(NasStep step)
{
    NasUe *ue = step.ue;
    const NasMessage *message = step.message;
    if (message->values[NAS_SECURITY_HEADER] >= SHORT_REQUEST) {
        forget_service(ue);
        ue->short_request_time = message->envelope.time;
    }
    if (nas_has(message, NAS_ESTABLISHMENT_CAUSE))
        ue->emergency_cause_time =
            message->values[NAS_ESTABLISHMENT_CAUSE] == ESTABLISHED_FOR_EMERGENCY
                ? message->envelope.time
                : 0;
    if (ue->short_request_time && ue->emergency_cause_time &&
        ABS(ue->short_request_time - ue->emergency_cause_time) < CONNECTS_WITHIN) {
        request_service(step, NAS_SERVICE_REQUEST, true);
        ue->emergency_cause_time = 0;
    }
}

static void take_emm(NasStep step)
{
    const gint64 *values = step.message->values;
    gint64 service = values[NAS_SERVICE_TYPE];
    NasWay way = nas_way(step.message);
    take_short_request(step);
    switch (values[NAS_MOBILITY_TYPE]) {
    case EMM_ATTACH_REQUEST:
        request(step, NAS_ATTACH_REQUEST, values[NAS_ATTACH_TYPE] == EPS_EMERGENCY_ATTACH);
        break;
    case EMM_UPDATE_REQUEST:
        request(step, NAS_UPDATE_REQUEST, false);
        break;
    case EMM_ATTACH_ACCEPT:
        take_accept(step, NAS_ATTACH_ACCEPT);
        break;
    case EMM_UPDATE_ACCEPT:
        take_accept(step, NAS_UPDATE_ACCEPT);
        break;
    case EMM_ATTACH_REJECT:
        take_reject(step, NAS_ATTACH_REJECT);
        break;
    case EMM_UPDATE_REJECT:
        take_reject(step, NAS_UPDATE_REJECT);
        break;
    case EMM_AUTHENTICATION_REJECT:
        fail_authentication(step);
        break;
    case EMM_DETACH_REQUEST:
        detach(step, way ? way == NAS_UPLINK : step.message->length >= SHORTEST_UE_DETACH);
        break;
    case EMM_SECURITY_MODE_COMMAND:
        start_security(step);
        break;
    case EMM_EXTENDED_SERVICE_REQUEST:
        if (service == CS_FALLBACK || service == EMERGENCY_CS_FALLBACK)
            request_service(step, NAS_FALLBACK_REQUEST, service == EMERGENCY_CS_FALLBACK);
        else
            forget_service(step.ue);
        break;
    case EMM_SERVICE_REJECT:
        refuse_service(step);
        break;
    default:
        break;
    }
}

static void take_5gmm(NasStep step)
{
    const gint64 *values = step.message->values;
    gint64 type = values[NAS_ATTACH_TYPE], service = values[NAS_SERVICE_TYPE];
    bool updates = step.ue->attach && step.ue->attach->kind == NAS_UPDATE_REQUEST;
    switch (values[NAS_MOBILITY_TYPE]) {
    case MM5_REGISTRATION_REQUEST:
        request(step,
                type == MOBILITY_UPDATE || type == PERIODIC_UPDATE ? NAS_UPDATE_REQUEST
                                                                   : NAS_ATTACH_REQUEST,
                type == EMERGENCY_REGISTRATION);
        break;
    case MM5_REGISTRATION_ACCEPT:
        take_accept(step, updates ? NAS_UPDATE_ACCEPT : NAS_ATTACH_ACCEPT);
        break;
    case MM5_REGISTRATION_REJECT:
        take_reject(step, updates ? NAS_UPDATE_REJECT : NAS_ATTACH_REJECT);
        break;
    case MM5_AUTHENTICATION_REJECT:
        fail_authentication(step);
        break;
    case MM5_UE_DEREGISTRATION:
    case MM5_NETWORK_DEREGISTRATION:
        detach(step, values[NAS_MOBILITY_TYPE] == MM5_UE_DEREGISTRATION);
        break;
    case MM5_SECURITY_MODE_COMMAND:
        start_security(step);
        break;
    case MM5_SERVICE_REQUEST:
        if (service == EMERGENCY_SERVICES)
            request_service(step, NAS_SERVICE_REQUEST, true);
        else if (service == EMERGENCY_SERVICES_FALLBACK)
            request_service(step, NAS_FALLBACK_REQUEST, true);
        else
            forget_service(step.ue);
        break;
    case MM5_SERVICE_ACCEPT:
        forget_service(step.ue);
        break;
    case MM5_SERVICE_REJECT:
        refuse_service(step);
        break;
    default:
        break;
    }
}

void nas_mobility_take(NasStep step)
{
    if (nas_orders_fallback(step.message))
        order_fallback(step);
    if (step.message->system == NAS_EPS)
        take_emm(step);
    else
        take_5gmm(step);
}
