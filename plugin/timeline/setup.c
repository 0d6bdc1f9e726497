/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/setup.h"

#include "content/imei.h"

#define EXCLUDED G_MAXUINT

Fact setup_fact(Setup setup)
{
    static const Fact FACTS[] = {FACT_A6, FACT_A19, FACT_A7, FACT_NONE};
    return FACTS[setup];
}

guint sec_agree_signs(const SipMessage *request, HeaderId list)
{
    return (guint)sip_has_token(request->headers[HEADER_REQUIRE], "sec-agree") +
           sip_has_token(request->headers[HEADER_PROXY_REQUIRE], "sec-agree") +
           (request->headers[list] != NULL);
}

bool request_shows_no_registration(const SipMessage *request, const Envelope *envelope)
{
    return request_is_anonymous(request) && !request->headers[HEADER_P_PREFERRED_IDENTITY] &&
           !envelope->in_esp && !sec_agree_signs(request, HEADER_SECURITY_VERIFY);
}

/* How far the request is from a correct one of each kind. The weights are such that no single
 * fault brings another kind nearer; docs/conditions.md has the table. */
static void weigh_signs(const SipMessage *request, const Envelope *envelope,
                        guint distance[SETUP_ORDINARY])
{
    NameAddr contact = request->contact;
    Slice via_params = request->via.params;
    bool anonymous = request_is_anonymous(request);
    bool preferred = request->headers[HEADER_P_PREFERRED_IDENTITY];
    bool imei = slice_starts(sip_instance_id(contact.params), IMEI_URN_PREFIX);
    bool gruu = sip_has_param(sip_uri_parse(contact.uri).params, "gr");
    bool lacks_rport = envelope->transport == TRANSPORT_UDP && !sip_has_param(via_params, "rport");
    guint sec_agree = sec_agree_signs(request, HEADER_SECURITY_VERIFY);
    guint protection = 2 * sec_agree + 4U * envelope->in_esp;
    guint anonymity = 4U * anonymous + 3U * !preferred;

    distance[SETUP_UNREGISTERED] =
        protection + 4U * !anonymous + 3U * preferred + !imei + lacks_rport + gruu;
    distance[SETUP_GIBA] = protection + anonymity + 2;
    distance[SETUP_IPSEC] = 2 * (3 - sec_agree) + anonymity;
}

static Setup nearest_setup(const SipMessage *request, const Envelope *envelope,
                           const Declarations *declared)
{
    guint distance[SETUP_ORDINARY + 1] = {[SETUP_ORDINARY] = EXCLUDED};
    Setup nearest = SETUP_ORDINARY;
    weigh_signs(request, envelope, distance);
    if (declared->of[FACT_A1] == TRUTH_YES)
        distance[SETUP_GIBA] = EXCLUDED;
    if (declared->of[FACT_A2] == TRUTH_YES)
        distance[SETUP_IPSEC] = EXCLUDED;
    for (Setup setup = 0; setup < SETUP_ORDINARY; setup++) {
        if (declared->of[setup_fact(setup)] != TRUTH_NO && distance[setup] < distance[nearest])
            nearest = setup;
    }
    return nearest;
}

/* The address has passed to another device: nothing in the request fits the registration. */
static Registration *unless_reused(Registration *registration, const SipMessage *request)
{
    bool reused = registration &&
                  !instances_agree(registration_instance(registration),
                                   sip_instance_id(request->contact.params)) &&
                  !request->headers[HEADER_SECURITY_VERIFY] &&
                  !registration_has_identity(registration, request->from.uri);
    return reused ? NULL : registration;
}

/* The device may send from another address of its /64, or wrongly from that of another bearer. */
static Registration *find_elsewhere(const Caller *caller, bool emergency)
{
    Registration *found = device_registration(caller->device, emergency);
    if (!found)
        return NULL;
    bool fits = found->security == SECURITY_IPSEC
                    ? association_is_verified_by(&found->active, caller->content->message)
                    : ip_share_prefix(&found->ue, &caller->envelope->source);
    return fits ? found : NULL;
}

static bool is_over(const Registration *registration, Time time)
{
    return registration->state == REGISTRATION_ENDED ||
           (registration->state == REGISTRATION_ACCEPTED &&
            !registration_holds(registration, time));
}

Origin origin_find(const Registrar *registrar, const Caller *caller)
{
    const SipMessage *request = caller->content->message;
    const Envelope *envelope = caller->envelope;
    const IpAddress *ue = &envelope->source;
    Origin origin = {
        unless_reused(registrar_at(registrar, ue, envelope->source_port, true), request),
        unless_reused(registrar_at(registrar, ue, envelope->source_port, false), request),
    };
    if (!origin.sos && !origin.ordinary)
        origin = (Origin){find_elsewhere(caller, true), find_elsewhere(caller, false)};
    if (origin.ordinary && is_over(origin.ordinary, caller->time))
        origin.ordinary = NULL;
    /* One that is over still counts if the UE goes on using it. */
    if (origin.sos && is_over(origin.sos, caller->time) &&
        (origin.sos->security == SECURITY_IPSEC
             ? !association_is_verified_by(&origin.sos->active, request)
             : origin.ordinary || registration_signs(origin.sos, request, envelope) < 2))
        origin.sos = NULL;
    return origin;
}

static guint count_signs(const Registration *registration, const Caller *caller)
{
    return registration
               ? registration_signs(registration, caller->content->message, caller->envelope)
               : 0;
}

bool origin_is_emergency_registration(const Origin *origin, const Caller *caller)
{
    const Registration *sos = origin->sos;
    if (!registration_holds(sos, caller->time))
        return false;
    if (origin->ordinary)
        return count_signs(sos, caller) > count_signs(origin->ordinary, caller);
    /* The ordinary registration may have come before the capture. */
    if (sos->security == SECURITY_IPSEC)
        return count_signs(sos, caller) > 1 &&
               registration_association(sos, caller->content->message, caller->envelope);
    return !caller->envelope->is_made_up && ip_equal(&sos->ue, &caller->envelope->source) &&
           sos->ue.length && !caller->content->message->headers[HEADER_SECURITY_VERIFY];
}

/* Beside IPsec, an INVITE without registration is known even with one fault. Beside GIBA it is
 * too like a registered one for that. */
static bool is_sent_without(const Registration *registration, Setup nearest, const Caller *caller)
{
    return request_shows_no_registration(caller->content->message, caller->envelope) ||
           (nearest == SETUP_UNREGISTERED && registration->security == SECURITY_IPSEC &&
            count_signs(registration, caller) <= 1);
}

Setup setup_of(const Origin *origin, const Caller *caller)
{
    const Registration *sos = origin->sos;
    const Registration *ordinary =
        registration_holds(origin->ordinary, caller->time) ? origin->ordinary : NULL;
    Setup nearest = nearest_setup(caller->content->message, caller->envelope, caller->declared);
    bool is_usable = sos && sos->state != REGISTRATION_REFUSED;
    if (ordinary && !is_sent_without(ordinary, nearest, caller) &&
        (!is_usable || count_signs(ordinary, caller) > count_signs(sos, caller) ||
         (sos->state == REGISTRATION_PENDING && !sos->challenge.header.text)))
        return SETUP_ORDINARY;
    /* A dialog may be older than the capture, and the refusal that of a refresh. */
    if (sos && !is_usable && !caller->content->message->to_tag.len)
        return SETUP_UNREGISTERED;
    if (!sos || sos->state != REGISTRATION_ACCEPTED)
        return nearest;
    if (is_sent_without(sos, nearest, caller))
        return SETUP_UNREGISTERED;
    return sos->security == SECURITY_IPSEC ? SETUP_IPSEC : SETUP_GIBA;
}
