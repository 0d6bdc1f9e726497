/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/registration.h"

#include "sip/security.h"
#include "sip/uri.h"

void registration_free(Registration *registration)
{
    Learned *texts[] = {
        &registration->identity,      &registration->request_uri,   &registration->username,
        &registration->call_id,       &registration->contact,       &registration->challenge.header,
        &registration->offer,         &registration->service_route, &registration->associated_uris,
        &registration->notified_uris, &registration->public_gruu,
    };
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]->text);
    association_clear(&registration->active);
    association_clear(&registration->proposed);
    association_clear(&registration->retired);
    transactions_free(registration->transactions);
    g_free(registration->session_id);
    g_free(registration->last_path);
    g_free(registration);
}

bool register_is_emergency(const SipMessage *request)
{
    FOR_EACH_VALUE (item, sip_values(request->headers[HEADER_CONTACT])) {
        NameAddr contact = sip_name_addr(item.value);
        if (sip_has_param(contact.params, "sos") ||
            sip_has_param(sip_uri_parse(contact.uri).params, "sos"))
            return true;
    }
    return false;
}

bool request_concerns_reg_event(const SipMessage *request)
{
    return slice_is(sip_bare_value(sip_header_value(request->headers[HEADER_EVENT])), "reg");
}

/* A UE that rejects the challenge, or asks for resynchronisation, answers without protection. */
bool register_answers_challenge(const SipMessage *request)
{
    Slice credentials = sip_header_value(request->headers[HEADER_AUTHORIZATION]);
    return sip_auth_param(credentials, "nonce").value.len &&
           sip_auth_param(credentials, "response").value.len &&
           !sip_auth_param(credentials, "auts").whole.ptr;
}

guint32 register_expiry(const SipMessage *message, Slice contact)
{
    Slice expiry = sip_param(sip_name_addr(contact).params, "expires").value;
    return slice_to_uint(expiry.ptr ? expiry : sip_header_value(message->headers[HEADER_EXPIRES]),
                         G_MAXUINT32);
}

bool registration_rejects_over_active(const Registration *registration, const SipMessage *request)
{
    return request->method == METHOD_REGISTER && registration->last_status == 401 &&
           !register_answers_challenge(request) &&
           association_is_verified_by(&registration->active, request);
}

static void activate_proposed(Registration *registration)
{
    association_clear(&registration->retired);
    registration->retired = registration->active;
    registration->active = registration->proposed;
    registration->proposed = (Association){0};
}

/* A new offer over the proposed associations shows that they were accepted. */
static bool shows_missed_acceptance(const Registration *registration, const SipMessage *request)
{
    return !registration->last_status && registration->challenge.uses &&
           request->cseq > registration->cseq &&
           association_is_verified_by(&registration->proposed, request) &&
           (registration->first_call_frame ||
            !security_lists_equal(sip_values(request->headers[HEADER_SECURITY_CLIENT]),
                                  sip_values_in(slice_of(registration->proposed.client.text))));
}

void registration_expect_request(Registration *registration, const SipMessage *request,
                                 const Envelope *envelope)
{
    const SipHeader *offer = request->headers[HEADER_SECURITY_CLIENT];
    if (shows_missed_acceptance(registration, request)) {
        activate_proposed(registration);
        registration->state = REGISTRATION_ACCEPTED;
        registration->granted_seconds = G_MAXUINT32;
    }
    if (registration->state != REGISTRATION_ACCEPTED && !register_answers_challenge(request) &&
        !ip_equal(&registration->pcscf, &envelope->destination)) {
        registration->pcscf = envelope->destination;
        registration->source_port = envelope->source_port;
        registration->last_status = 0;
        challenge_set(&registration->challenge, NULL, 0);
        association_clear(&registration->proposed);
    }
    /* The capture has a challenge without its request, which the answer stands in for. */
    if (registration->proposed.server.text && !registration->proposed.client.text && offer &&
        register_answers_challenge(request)) {
        registration->pcscf = envelope->destination;
        learned_set(&registration->proposed.client, offer->value, envelope->frame);
    }
    bool gap = !registration->last_status || request->cseq > registration->cseq + 1;
    if (!gap || !register_answers_challenge(request) ||
        challenge_is_used_by(&registration->challenge, request->headers[HEADER_AUTHORIZATION]))
        return;
    challenge_set(&registration->challenge, NULL, 0);
    association_clear(&registration->proposed);
    /* The answer repeats the offer, which stands in where the first request is missing too. */
    if (registration->offer.text && !registration->last_status)
        learned_set(&registration->proposed.client, slice_of(registration->offer.text),
                    registration->offer.frame);
    else if (offer)
        learned_set(&registration->proposed.client, offer->value, envelope->frame);
}

static void learn_first_request(Registration *registration, const SipMessage *request,
                                const Envelope *envelope)
{
    Slice credentials = sip_header_value(request->headers[HEADER_AUTHORIZATION]);
    learned_set(&registration->identity, request->to.uri, envelope->frame);
    learned_set(&registration->request_uri, request->request_uri, envelope->frame);
    learned_set(&registration->username, sip_auth_param(credentials, "username").value,
                envelope->frame);
}

static void learn_protection(Registration *registration, const Envelope *envelope)
{
    const Association *proposed = &registration->proposed;
    registration->shows_esp |= envelope->in_esp;
    registration->shows_ports |=
        envelope->in_esp ||
        (registration->addresses_real && association_has_port(proposed, envelope->source_port));
    registration->shows_spi |= envelope->spi && association_has_spi(proposed, envelope->spi);
}

void registration_learn_request(Registration *registration, Arena *arena, const SipMessage *request,
                                const Envelope *envelope)
{
    SipHeader *const *headers = request->headers;
    Slice contact = sip_first_value(headers[HEADER_CONTACT]);
    Access access = cell_read(headers[HEADER_P_ACCESS_NETWORK_INFO]).access;
    if (registration_rejects_over_active(registration, request))
        association_clear(&registration->proposed);
    /* After a refusal the UE may try another identity, as it does for GIBA. */
    if (!registration->request_uri.text || registration_was_refused(registration))
        learn_first_request(registration, request, envelope);
    learned_set(&registration->call_id, request->call_id, envelope->frame);
    if (contact.ptr && !slice_is(contact, "*"))
        learned_set(&registration->contact, contact, envelope->frame);
    if (headers[HEADER_SECURITY_CLIENT])
        learned_set_list(&registration->offer, arena, headers[HEADER_SECURITY_CLIENT],
                         envelope->frame);
    if (access != ACCESS_UNKNOWN) {
        registration->access = access;
        registration->access_frame = envelope->frame;
    }
    slice_keep(&registration->session_id,
               sip_bare_value(sip_header_value(headers[HEADER_SESSION_ID])));
    registration->cseq = request->cseq;
    registration->last_status = 0;
    registration->was_cut = request->headers_cut;
    registration->was_in_esp = envelope->in_esp;
    if (register_answers_challenge(request))
        learn_protection(registration, envelope);
    registration->deregisters = register_expiry(request, contact) == 0;
    registration->supports_timer = sip_has_token(headers[HEADER_SUPPORTED], "timer");
    registration->supports_gruu = sip_has_token(headers[HEADER_SUPPORTED], "gruu");
    challenge_count_use(&registration->challenge, headers[HEADER_AUTHORIZATION], envelope->frame);

    if (registration->state == REGISTRATION_REFUSED)
        registration->state = REGISTRATION_PENDING;
    if (registration->state == REGISTRATION_PENDING && !registration->challenge.header.text)
        registration->security = headers[HEADER_SECURITY_CLIENT] || headers[HEADER_SECURITY_VERIFY]
                                     ? SECURITY_IPSEC
                                     : SECURITY_GIBA;
}

static void learn_challenge(Registration *registration, Arena *arena, const SipMessage *response,
                            guint32 frame)
{
    const SipHeader *challenge = response->headers[HEADER_WWW_AUTHENTICATE];
    const SipHeader *server = response->headers[HEADER_SECURITY_SERVER];
    challenge_set(&registration->challenge, challenge, frame);
    association_clear(&registration->proposed);
    if (server) {
        registration->security = SECURITY_IPSEC;
        learned_set_list(&registration->proposed.server, arena, server, frame);
        learned_set(&registration->proposed.client, slice_of(registration->offer.text),
                    registration->offer.frame);
    } else if (registration->state == REGISTRATION_PENDING) {
        bool aka =
            slice_starts(sip_auth_param(sip_header_value(challenge), "algorithm").value, "AKA");
        registration->security = aka ? SECURITY_GIBA : SECURITY_DIGEST;
    }
}

/* A registrar lists the bindings of all devices that share the identity. */
static Slice own_binding(const Registration *registration, const SipMessage *response)
{
    Slice instance = registration_instance(registration);
    HostPort own = sip_uri_parse(sip_name_addr(slice_of(registration->contact.text)).uri).endpoint;
    Slice same_device = SLICE_NONE;
    FOR_EACH_VALUE (item, sip_values(response->headers[HEADER_CONTACT])) {
        NameAddr binding = sip_name_addr(item.value);
        if (sip_hostport_equal(sip_uri_parse(binding.uri).endpoint, own))
            return item.value;
        if (instance.len && slice_equal_caseless(sip_instance_id(binding.params), instance))
            same_device = item.value;
    }
    return same_device;
}

static void learn_acceptance(Registration *registration, Arena *arena, const SipMessage *response,
                             guint32 frame, Time time)
{
    Slice binding = own_binding(registration, response);
    guint32 expiry = register_expiry(response, binding);
    registration->state =
        registration->deregisters || expiry == 0 ? REGISTRATION_ENDED : REGISTRATION_ACCEPTED;
    registration->state_frame = frame;
    registration->has_unseen_association = false;
    registration->granted_time = time;
    registration->granted_seconds = expiry;

    if (registration->proposed.client.text || registration->proposed.server.text) {
        activate_proposed(registration);
    } else if (!registration->active.client.text) {
        learned_set(&registration->active.client, slice_of(registration->offer.text),
                    registration->offer.frame);
    }
    learned_set_list(&registration->service_route, arena, response->headers[HEADER_SERVICE_ROUTE],
                     frame);
    learned_set_list(&registration->associated_uris, arena,
                     response->headers[HEADER_P_ASSOCIATED_URI], frame);
    FOR_EACH_VALUE (item, sip_values(response->headers[HEADER_PATH]))
        slice_keep(&registration->last_path, sip_name_addr(item.value).uri);
    learned_set(&registration->public_gruu,
                sip_param(sip_name_addr(binding).params, "pub-gruu").value, frame);
}

void registration_learn_response(Registration *registration, Arena *arena,
                                 const SipMessage *response, guint32 frame, Time time)
{
    guint status = response->status;
    if (status < 200 || response->cseq < registration->cseq || response->headers_cut ||
        (registration->was_cut && sip_status_is_success(status)))
        return;
    /* The capture missed a request that followed a challenge without sec-agree or with one unseen.
     */
    if (response->cseq > registration->cseq && !registration->last_status &&
        sip_status_is_success(status))
        challenge_set(&registration->challenge, NULL, 0);
    else if (sip_status_is_success(status) && !registration->challenge.header.text &&
             !registration->proposed.client.text && !registration->active.client.text)
        registration->security = SECURITY_GIBA;
    if (response->cseq > registration->cseq && status == 401)
        learned_set(&registration->offer, SLICE_NONE, 0);
    else if (response->cseq > registration->cseq)
        registration->challenge.uses++;
    registration->last_status = status;
    registration->cseq = response->cseq;

    if (status == 401) {
        learn_challenge(registration, arena, response, frame);
    } else if (sip_status_is_success(status)) {
        learn_acceptance(registration, arena, response, frame, time);
    } else if (sip_status_asks_for_retry(status)) {
        registration->min_expires =
            slice_to_uint(sip_header_value(response->headers[HEADER_MIN_EXPIRES]), 0);
    } else if (registration->state == REGISTRATION_PENDING) {
        registration->state = REGISTRATION_REFUSED;
        registration->state_frame = frame;
        association_clear(&registration->proposed);
        challenge_set(&registration->challenge, NULL, 0);
    }
}

const Association *registration_association(const Registration *registration,
                                            const SipMessage *request, const Envelope *envelope)
{
    const Association *active = &registration->active;
    const Association *proposed = &registration->proposed;
    bool has_active = active->client.text || active->server.text;
    if ((proposed->client.text || proposed->server.text) &&
        !registration_rejects_over_active(registration, request) &&
        (request->method == METHOD_REGISTER || !has_active ||
         association_is_verified_by(proposed, request)))
        return proposed;
    if (!has_active)
        return NULL;
    /* Another port and another Security-Verify together mean a re-registration that was missed. */
    bool unseen = request->headers[HEADER_SECURITY_VERIFY] && envelope->source_port &&
                  !association_has_port(active, envelope->source_port) &&
                  !association_is_verified_by(active, request) &&
                  !association_is_verified_by(&registration->retired, request);
    return unseen ? NULL : active;
}

void registration_learn_use(Registration *registration, const SipMessage *message,
                            const Envelope *envelope)
{
    registration->has_unseen_association |=
        registration->security == SECURITY_IPSEC &&
        !registration_association(registration, message, envelope);
}

Time registration_expiry_time(const Registration *registration)
{
    return registration->granted_time + SECONDS(registration->granted_seconds);
}

bool registration_was_refused(const Registration *registration)
{
    return registration->state == REGISTRATION_REFUSED ||
           (registration->state == REGISTRATION_PENDING &&
            sip_status_asks_for_retry(registration->last_status));
}

bool registration_holds(const Registration *registration, Time time)
{
    return registration && registration->state == REGISTRATION_ACCEPTED &&
           time <= registration_expiry_time(registration);
}

Slice registration_features(const Registration *registration)
{
    return registration ? sip_name_addr(slice_of(registration->contact.text)).params : SLICE_NONE;
}

Slice registration_instance(const Registration *registration)
{
    return sip_instance_id(registration_features(registration));
}
