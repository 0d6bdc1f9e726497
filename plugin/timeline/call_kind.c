/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/call_kind.h"

#include "content/imei.h"
#include "sip/via.h"

#define EXCLUDED G_MAXUINT

static const Fact SETUP_FACTS[SETUP_ORDINARY] = {FACT_A6, FACT_A19, FACT_A7};
static const Fact SECURITY_FACTS[] = {
    [SECURITY_IPSEC] = FACT_A1, [SECURITY_GIBA] = FACT_A2, [SECURITY_DIGEST] = FACT_A17};

guint sec_agree_signs(const SipMessage *request, HeaderId list)
{
    return (guint)sip_has_token(request->headers[HEADER_REQUIRE], "sec-agree") +
           sip_has_token(request->headers[HEADER_PROXY_REQUIRE], "sec-agree") +
           (request->headers[list] != NULL);
}

static const Msd *carried_msd(Content *content)
{
    bool plain_offer =
        slice_is(sip_header_value(content->message->headers[HEADER_CONTENT_TYPE]), SDP_TYPE);
    return plain_offer ? NULL : content_msd(content);
}

static bool names_emergency(const SipMessage *request)
{
    return urn_means_emergency(request->request_uri) || urn_means_emergency(request->to.uri);
}

bool request_is_emergency(Content *content)
{
    const SipMessage *request = content->message;
    return names_emergency(request) || urn_ecall_kind(request->request_uri) == ECALL_TEST ||
           carried_msd(content);
}

static EcallKind observe_ecall(const Settings *settings, Content *content, const char **reason)
{
    const SipMessage *request = content->message;
    const Msd *msd = carried_msd(content);
    const char *test_uri = settings->text[TEXT_TEST_ECALL_URI];
    if (test_uri && (sip_uri_equal(request->request_uri, slice_of(test_uri)) ||
                     sip_uri_equal(request->to.uri, slice_of(test_uri)))) {
        *reason = "it calls the test eCall URI";
        return ECALL_TEST;
    }
    EcallKind target = urn_ecall_kind(request->request_uri);
    EcallKind to = urn_ecall_kind(request->to.uri);
    bool urns_conflict = target && to && target != to && msd && !msd->error;
    if ((target || to) && !urns_conflict) {
        *reason = "the service URN";
        return target ? target : to;
    }
    if (!msd)
        return ECALL_NONE;
    *reason = "the MSD's flags";
    if (!names_emergency(request) && (msd->test_call || msd->error))
        return ECALL_TEST;
    return msd->automatic ? ECALL_AUTOMATIC : ECALL_MANUAL;
}

static EcallKind decide_ecall(EcallKind observed, const Declarations *declared, bool emergency)
{
    static const Fact FACTS[] = {
        [ECALL_MANUAL] = FACT_A20, [ECALL_AUTOMATIC] = FACT_A21, [ECALL_TEST] = FACT_A25};
    for (EcallKind kind = ECALL_TEST; kind != ECALL_NONE; kind--) {
        if (declared->of[FACTS[kind]] == TRUTH_YES && (emergency || kind == ECALL_TEST))
            return kind;
    }
    return observed && declared->of[FACTS[observed]] == TRUTH_NO ? ECALL_NONE : observed;
}

static bool declares_emergency(const Declarations *declared)
{
    static const Fact FACTS[] = {FACT_A6, FACT_A7, FACT_A19, FACT_A20, FACT_A21};
    for (size_t i = 0; i < G_N_ELEMENTS(FACTS); i++) {
        if (declared->of[FACTS[i]] == TRUTH_YES)
            return true;
    }
    return false;
}

/* How far the request is from a correct one of each kind. The weights are such that no single
 * fault brings another kind nearer; docs/conditions.md has the table. */
static void weigh_signs(const SipMessage *request, const Envelope *envelope,
                        guint distance[SETUP_ORDINARY])
{
    NameAddr contact = request->contact;
    Slice via_params = request->via.params;
    bool anonymous = slice_is(request->from.display, "anonymous") ||
                     slice_starts(request->from.uri, "sip:anonymous@");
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
        if (declared->of[SETUP_FACTS[setup]] != TRUTH_NO && distance[setup] < distance[nearest])
            nearest = setup;
    }
    return nearest;
}

/* The address has passed to another device: nothing in the request fits the registration. */
static Registration *unless_reused(Registration *registration, const SipMessage *request)
{
    if (!registration)
        return NULL;
    Slice known = registration_instance(registration);
    Slice instance = sip_instance_id(request->contact.params);
    bool reused = known.len && instance.len && device_key(known, 0) != device_key(instance, 0) &&
                  !request->headers[HEADER_SECURITY_VERIFY] &&
                  !sip_uri_equal(request->from.uri, slice_of(registration->identity.text)) &&
                  !sip_list_has_uri(sip_values_in(slice_of(registration->associated_uris.text)),
                                    request->from.uri);
    return reused ? NULL : registration;
}

static bool is_accepted(const Registration *registration)
{
    return registration && registration->state == REGISTRATION_ACCEPTED;
}

static bool is_sent_within(const Registrar *registrar, const Registration *sos,
                           const Registration *ordinary, const SipMessage *request,
                           const Envelope *envelope)
{
    if (!is_accepted(sos))
        return false;
    if (ordinary)
        return registrar_owns_port(registrar, sos, envelope->source_port) &&
               !registrar_owns_port(registrar, ordinary, envelope->source_port);
    return envelope->source.length &&
           (sos->security != SECURITY_IPSEC || registration_association(sos, request, envelope));
}

static void observe_setup(CallKind *kind, Registration *sos, const Registration *ordinary,
                          const SipMessage *request, const Envelope *envelope)
{
    if (is_accepted(sos)) {
        bool ipsec = sos->security == SECURITY_IPSEC;
        kind->setup = ipsec ? SETUP_IPSEC : SETUP_GIBA;
        kind->setup_evidence =
            condition(true, SOURCE_SEEN,
                      ipsec ? "emergency registration accepted with sec-agree"
                            : "emergency registration accepted without sec-agree",
                      sos->state_frame);
    } else if (sos && sos->state == REGISTRATION_REFUSED) {
        kind->setup = SETUP_UNREGISTERED;
        kind->refusal = sos;
        kind->setup_evidence =
            condition(true, SOURCE_SEEN, "emergency registration refused", sos->state_frame);
    } else if (!sos && is_accepted(ordinary)) {
        kind->setup_evidence =
            condition(true, SOURCE_SEEN, "only an ordinary registration", ordinary->state_frame);
    } else {
        kind->setup = nearest_setup(request, envelope, kind->declared);
        kind->unseen_registration = !sos && kind->setup != SETUP_UNREGISTERED;
        kind->setup_evidence =
            condition(true, SOURCE_ASSUMED,
                      sos ? "from the headers; the registration's outcome is not in the capture"
                          : "from the headers; no REGISTER is in the capture",
                      0);
    }
}

static void declare_setup(CallKind *kind)
{
    if (kind->setup != SETUP_ORDINARY && kind->declared->of[SETUP_FACTS[kind->setup]] == TRUTH_NO)
        kind->setup = SETUP_ORDINARY;
    for (Setup setup = 0; setup < SETUP_ORDINARY; setup++) {
        if (kind->declared->of[SETUP_FACTS[setup]] == TRUTH_YES) {
            kind->setup = setup;
            kind->setup_evidence =
                condition(true, SOURCE_DECLARED, "follows from the declared kind of call", 0);
        }
    }
}

static void decide_security(CallKind *kind, guint signs)
{
    static const Security OF_SETUP[SETUP_ORDINARY] = {SECURITY_NONE, SECURITY_GIBA, SECURITY_IPSEC};
    const Registration *registration = kind->registration;
    if (kind->setup != SETUP_ORDINARY) {
        bool digest =
            kind->setup == SETUP_GIBA && registration && registration->security == SECURITY_DIGEST;
        kind->security = digest ? SECURITY_DIGEST : OF_SETUP[kind->setup];
        kind->security_evidence = kind->setup_evidence;
    } else if (is_accepted(registration)) {
        kind->security = registration->security;
        kind->security_evidence =
            condition(true, SOURCE_SEEN, "how the UE registered", registration->state_frame);
    } else {
        bool ipsec = kind->declared->of[FACT_A2] == TRUTH_NO ||
                     (signs >= 2 && kind->declared->of[FACT_A1] != TRUTH_NO);
        kind->security = ipsec ? SECURITY_IPSEC : SECURITY_GIBA;
        kind->security_evidence =
            condition(true, SOURCE_ASSUMED,
                      "from the sec-agree headers; no registration is in the capture", 0);
    }
    for (Security security = SECURITY_IPSEC; security <= SECURITY_DIGEST; security++) {
        if (kind->setup == SETUP_ORDINARY &&
            kind->declared->of[SECURITY_FACTS[security]] == TRUTH_YES) {
            kind->security = security;
            kind->security_evidence =
                condition(true, SOURCE_DECLARED, "follows from the declared security", 0);
        }
    }
}

static CallKind ordinary_call(const Settings *settings)
{
    return (CallKind){.declared = &settings->declared,
                      .setup = SETUP_ORDINARY,
                      .setup_evidence =
                          condition(true, SOURCE_SEEN, "not set up as an emergency call", 0),
                      .ecall_reason = "no eCall URN and no MSD"};
}

CallKind call_kind_incoming(const Settings *settings, const Registrar *registrar,
                            const Envelope *envelope)
{
    CallKind kind = ordinary_call(settings);
    kind.registration = registrar_at(registrar, &envelope->destination, envelope->destination_port,
                                     false, envelope->time / G_USEC_PER_SEC);
    decide_security(&kind, 2U * envelope->in_esp);
    return kind;
}

CallKind call_kind_infer(const Settings *settings, const Declarations *declared,
                         const Registrar *registrar, Content *content, const Envelope *envelope)
{
    const SipMessage *request = content->message;
    Registration *sos =
        unless_reused(registrar_at(registrar, &envelope->source, envelope->source_port, true,
                                   envelope->time / G_USEC_PER_SEC),
                      request);
    Registration *ordinary =
        unless_reused(registrar_at(registrar, &envelope->source, envelope->source_port, false,
                                   envelope->time / G_USEC_PER_SEC),
                      request);
    CallKind kind = ordinary_call(settings);

    EcallKind observed = observe_ecall(settings, content, &kind.ecall_reason);
    bool within = is_sent_within(registrar, sos, ordinary, request, envelope);
    bool emergency = within || names_emergency(request) || observed ||
                     (declares_emergency(declared) &&
                      settings_is_emergency_number(settings, request->request_uri));
    kind.ecall = decide_ecall(observed, declared, emergency);
    kind.emergency = emergency && kind.ecall != ECALL_TEST;
    if (emergency || kind.ecall)
        kind.declared = declared;
    if (kind.emergency || within)
        observe_setup(&kind, sos, ordinary, request, envelope);
    if (emergency || kind.ecall)
        declare_setup(&kind);

    if (kind.setup == SETUP_ORDINARY)
        kind.registration = ordinary;
    else if (kind.setup != SETUP_UNREGISTERED && !kind.refusal)
        kind.registration = sos;
    decide_security(&kind,
                    sec_agree_signs(request, HEADER_SECURITY_VERIFY) + 2U * envelope->in_esp);
    return kind;
}

const char *call_kind_label(const CallKind *kind)
{
    static const char *const ECALLS[] = {NULL, "manual eCall", "automatic eCall", "test eCall"};
    static const char *const SETUPS[] = {
        "emergency call without registration",
        "emergency call, registered without IPsec",
        "emergency call, registered with IPsec",
        "emergency call in an ordinary registration",
    };
    if (kind->ecall)
        return ECALLS[kind->ecall];
    return kind->emergency ? SETUPS[kind->setup] : "ordinary call";
}
