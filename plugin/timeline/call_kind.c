/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/call_kind.h"

#include "timeline/nas_evidence.h"

static const Fact SECURITY_FACTS[] = {
    [SECURITY_IPSEC] = FACT_A1, [SECURITY_GIBA] = FACT_A2, [SECURITY_DIGEST] = FACT_A17};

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

static void observe_setup(CallKind *kind, const Origin *origin, const Caller *caller)
{
    Registration *sos = origin->sos;
    kind->setup = setup_of(origin, caller);
    if (kind->setup == SETUP_ORDINARY && origin->ordinary) {
        kind->setup_evidence = condition(true, SOURCE_SEEN, "sent in the ordinary registration",
                                         origin->ordinary->state_frame);
    } else if (kind->setup == SETUP_UNREGISTERED && sos && registration_was_refused(sos)) {
        kind->refusal = sos;
        kind->setup_evidence = condition(true, SOURCE_SEEN, "emergency registration refused",
                                         sos->transactions->final_frame);
    } else if (kind->setup != SETUP_UNREGISTERED && sos && sos->state == REGISTRATION_ACCEPTED) {
        kind->setup_evidence = condition(true, SOURCE_SEEN,
                                         kind->setup == SETUP_IPSEC
                                             ? "emergency registration accepted with sec-agree"
                                             : "emergency registration accepted without sec-agree",
                                         sos->state_frame);
    } else {
        const char *reason = "from the headers; no REGISTER is in the capture";
        if (sos && sos->state == REGISTRATION_PENDING)
            reason = "from the headers; no emergency registration was completed in the capture";
        else if (sos || origin->ordinary)
            reason = "from the headers, which show no registration of this address";
        kind->unseen_registration = !sos && kind->setup != SETUP_UNREGISTERED;
        kind->setup_evidence = condition(true, SOURCE_ASSUMED, reason, 0);
    }
}

static void declare_setup(CallKind *kind, const Declarations *declared)
{
    if (kind->setup != SETUP_ORDINARY && declared->of[setup_fact(kind->setup)] == TRUTH_NO)
        kind->setup = SETUP_ORDINARY;
    for (Setup setup = 0; setup < SETUP_ORDINARY; setup++) {
        if (declared->of[setup_fact(setup)] == TRUTH_YES) {
            kind->setup = setup;
            kind->setup_evidence =
                condition(true, SOURCE_DECLARED, "follows from the declared kind of call", 0);
        }
    }
}

static void decide_security(CallKind *kind, const Declarations *declared, guint signs)
{
    static const Security OF_SETUP[SETUP_ORDINARY] = {SECURITY_NONE, SECURITY_GIBA, SECURITY_IPSEC};
    const Registration *registration = kind->registration;
    if (kind->setup != SETUP_ORDINARY) {
        bool digest =
            kind->setup == SETUP_GIBA && registration && registration->security == SECURITY_DIGEST;
        kind->security = digest ? SECURITY_DIGEST : OF_SETUP[kind->setup];
        kind->security_evidence = kind->setup_evidence;
    } else if (registration && registration->state == REGISTRATION_ACCEPTED) {
        kind->security = registration->security;
        kind->security_evidence =
            condition(true, SOURCE_SEEN, "how the UE registered", registration->state_frame);
    } else {
        bool ipsec =
            declared->of[FACT_A2] == TRUTH_NO || (signs >= 2 && declared->of[FACT_A1] != TRUTH_NO);
        kind->security = ipsec ? SECURITY_IPSEC : SECURITY_GIBA;
        kind->security_evidence =
            condition(true, SOURCE_ASSUMED,
                      "from the sec-agree headers; no registration is in the capture", 0);
    }
    for (Security security = SECURITY_IPSEC; security <= SECURITY_DIGEST; security++) {
        if (kind->setup == SETUP_ORDINARY && declared->of[SECURITY_FACTS[security]] == TRUTH_YES) {
            kind->security = security;
            kind->security_evidence =
                condition(true, SOURCE_DECLARED, "follows from the declared security", 0);
        }
    }
}

static CallKind ordinary_call(void)
{
    return (CallKind){.setup = SETUP_ORDINARY,
                      .setup_evidence =
                          condition(true, SOURCE_SEEN, "not set up as an emergency call", 0),
                      .ecall_reason = "no eCall URN and no MSD"};
}

CallKind call_kind_incoming(const Settings *settings, Registration *registration,
                            const Envelope *envelope)
{
    CallKind kind = ordinary_call();
    kind.registration = registration;
    decide_security(&kind, &settings->declared, 2U * envelope->in_esp);
    return kind;
}

bool uri_dials_112_or_911(Slice uri)
{
    SipUri parsed = sip_uri_parse(uri);
    Slice number = sip_uri_number(&parsed);
    return sip_number_equal(number, slice_of("112")) || sip_number_equal(number, slice_of("911"));
}

/* Besides 112 and 911, the numbers of TS 22.101 10.1.1 hold only without a SIM. */
static bool dials_emergency(const Settings *settings, Slice uri, bool has_no_sim)
{
    const char *listed = settings->text[TEXT_EMERGENCY_NUMBERS];
    return uri_dials_112_or_911(uri) ||
           (settings_is_emergency_number(settings, uri) &&
            (has_no_sim || g_strcmp0(listed, TEXT_SETTINGS[TEXT_EMERGENCY_NUMBERS].initial) != 0));
}

CallKind call_kind_infer(const Settings *settings, const Registrar *registrar, const Caller *caller)
{
    const SipMessage *request = caller->content->message;
    const Declarations *declared = caller->declared;
    Origin origin = origin_find(registrar, caller);
    CallKind kind = ordinary_call();
    EcallKind observed = observe_ecall(settings, caller->content, &kind.ecall_reason);
    bool within = origin_is_emergency_registration(&origin, caller);
    /* Without a registration, no ordinary call can be made. */
    bool has_no_sim = !origin.ordinary && request_shows_no_registration(request, caller->envelope);
    kind.dials_emergency = dials_emergency(settings, request->request_uri, has_no_sim) ||
                           nas_lists_number(caller->nas, request->request_uri);
    bool emergency = within || names_emergency(request) || observed ||
                     (kind.dials_emergency && has_no_sim) ||
                     (declares_emergency(declared) &&
                      settings_is_emergency_number(settings, request->request_uri));

    kind.is_from_cut_headers = request->headers_cut;
    kind.ecall = decide_ecall(observed, declared, emergency);
    kind.emergency = emergency && kind.ecall != ECALL_TEST;
    if (kind.emergency || within)
        observe_setup(&kind, &origin, caller);
    if (emergency || kind.ecall)
        declare_setup(&kind, declared);

    if (kind.setup == SETUP_ORDINARY)
        kind.registration = origin.ordinary;
    else if (kind.setup != SETUP_UNREGISTERED && !kind.refusal)
        kind.registration = origin.sos;
    decide_security(&kind, &settings->declared,
                    sec_agree_signs(request, HEADER_SECURITY_VERIFY) +
                        2U * caller->envelope->in_esp);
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
