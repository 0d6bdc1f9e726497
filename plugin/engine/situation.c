/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/situation.h"

#include "content/control.h"
#include "engine/capabilities.h"
#include "sip/via.h"
#include "timeline/nas_evidence.h"

static Condition shown(bool holds, const char *reason)
{
    return condition(holds, SOURCE_SEEN, reason, 0);
}

static Condition with_truth(Condition evidence, bool holds)
{
    evidence.truth = holds ? TRUTH_YES : TRUTH_NO;
    return evidence;
}

const Transaction *situation_invite(const Situation *situation)
{
    const Transaction *latest = call_invite(situation->call);
    const Transaction *own = situation->transaction;
    if (situation->message->method != METHOD_ACK || !own || own == latest)
        return latest;
    for (const Sending *each = own->responses; each; each = each->previous) {
        if (each->status >= 200 && each->latest_time > latest->request.time)
            return own;
    }
    return latest;
}

static void infer_message(const Situation *situation, Condition *facts)
{
    const SipMessage *message = situation->message;
    Transport transport = situation->envelope->transport;
    Slice claimed = message->via.transport;
    bool trusted = situation->addresses_real && transport != TRANSPORT_UNKNOWN;
    facts[FACT_SENT_BY_UE] = shown(true, "the sender");
    facts[FACT_UDP] = shown(trusted ? transport == TRANSPORT_UDP : slice_is(claimed, "UDP"), NULL);
    facts[FACT_TCP] = shown(trusted ? transport == TRANSPORT_TCP : slice_is(claimed, "TCP"), NULL);
    facts[FACT_BODY] = shown(message->body.len || message->body_cut, NULL);
    facts[FACT_HELD_CALL] = shown(situation->device && situation->device->ordinary_call, NULL);
    facts[FACT_MSD] = shown(content_msd_part(situation->content), NULL);
}

static void infer_access(const Situation *situation, Condition *facts)
{
    Access access = content_cell(situation->content)->access;
    guint32 frame = 0;
    if (!access && situation->call && !situation->creates_dialog) {
        access = situation->call->access;
        frame = situation->call->access_frame;
    }
    if (!access && situation->registration) {
        access = situation->registration->access;
        frame = situation->registration->access_frame;
    }
    if (!access)
        return;
    Condition evidence = condition(true, SOURCE_SEEN, "P-Access-Network-Info", frame);
    facts[FACT_A27] = with_truth(evidence, access == ACCESS_EUTRAN);
    facts[FACT_A28] = with_truth(evidence, access == ACCESS_NR);
    facts[FACT_WLAN] = with_truth(evidence, access == ACCESS_WLAN);
    if (access != ACCESS_EUTRAN)
        facts[FACT_A23] = with_truth(evidence, false);
    if (access != ACCESS_UTRAN && access != ACCESS_GERAN)
        facts[FACT_A24] = with_truth(evidence, false);
}

static void infer_from_nas(const Situation *situation, Condition *facts)
{
    const NasUe *ue = situation->device ? situation->device->nas : NULL;
    Condition voice = nas_voice_support(ue);
    Condition ecall = nas_ecall_support(ue);
    if (voice.source && facts[FACT_A27].truth != TRUTH_NO)
        facts[FACT_A23] = voice;
    facts[FACT_CELL_WITHOUT_ECALL] =
        ecall.source
            ? with_truth(ecall, ecall.truth == TRUTH_NO)
            : condition(false, SOURCE_ASSUMED, "the cell's broadcast is not in the capture", 0);
}

static bool was_challenged(const Registration *registration)
{
    FOR_EACH_RECENT (transaction, registration->transactions) {
        if (transaction->final_status == 401)
            return true;
    }
    return false;
}

static void infer_kind(const Call *call, Condition *facts)
{
    const CallKind *kind = &call->kind;
    facts[FACT_A1] = with_truth(kind->security_evidence, kind->security == SECURITY_IPSEC);
    facts[FACT_A2] = with_truth(kind->security_evidence, kind->security == SECURITY_GIBA);
    facts[FACT_A17] = with_truth(kind->security_evidence, kind->security == SECURITY_DIGEST);
    facts[FACT_A6] = with_truth(kind->setup_evidence, kind->setup == SETUP_UNREGISTERED);
    facts[FACT_A7] = with_truth(kind->setup_evidence, kind->setup == SETUP_IPSEC);
    facts[FACT_A19] = with_truth(kind->setup_evidence, kind->setup == SETUP_GIBA);
    facts[FACT_A20] = shown(kind->ecall == ECALL_MANUAL, kind->ecall_reason);
    facts[FACT_A21] = shown(kind->ecall == ECALL_AUTOMATIC, kind->ecall_reason);
    facts[FACT_A25] = shown(kind->ecall == ECALL_TEST, kind->ecall_reason);
    facts[FACT_EMERGENCY] = shown(kind->emergency, NULL);
    facts[FACT_REFUSED] = shown(kind->refusal, NULL);
    facts[FACT_REFUSED_UNCHALLENGED] = shown(kind->refusal && !was_challenged(kind->refusal), NULL);
    facts[FACT_MARKED] = shown(call->marked_frame, NULL);
    facts[FACT_MARKED_EARLY] = shown(call->marked_early, NULL);
    if (kind->setup == SETUP_UNREGISTERED)
        facts[FACT_A15] =
            condition(false, kind->setup_evidence.source, "no registration, so no pub-gruu", 0);
    if (kind->emergency)
        facts[FACT_A13] =
            condition(false, SOURCE_ASSUMED, "an emergency call is no rSRVCC transfer", 0);

    /* With part of the headers missing, the signs for the kind of call are incomplete. */
    static const Fact WEIGHED[] = {FACT_A1, FACT_A2, FACT_A6, FACT_A7, FACT_A17, FACT_A19};
    for (size_t i = 0; kind->is_from_cut_headers && i < G_N_ELEMENTS(WEIGHED); i++) {
        if (facts[WEIGHED[i]].source == SOURCE_ASSUMED)
            facts[WEIGHED[i]] = (Condition){.truth = TRUTH_UNKNOWN};
    }
}

static void infer_location(const Situation *situation, Condition *facts)
{
    Content *content = situation->content;
    const SipHeader *geolocation = situation->message->headers[HEADER_GEOLOCATION];
    if (content_has_location(content))
        facts[FACT_A8] = condition(true, SOURCE_ASSUMED, "the message carries a location", 0);
    else if (!situation->message->body_cut)
        facts[FACT_A8] = condition(false, SOURCE_ASSUMED,
                                   "no location is sent; set imsconf.a8 if the UE had one", 0);

    bool by_reference = geolocation && !content_pidf_part(content);
    FOR_EACH_VALUE (item, sip_values(geolocation))
        by_reference &= !slice_starts(sip_name_addr(item.value).uri, "cid:") &&
                        slice_find_char(item.value, ':');
    facts[FACT_BY_REFERENCE] = shown(by_reference, NULL);
}

static void infer_invite(const Situation *situation, Condition *facts)
{
    bool initial = situation->creates_dialog;
    bool modifies =
        !initial && (situation->settings->edition == 1 || situation->message->body_cut ||
                     call_is_modified_by(situation->call, situation->content));
    const Sdp *offer = content_sdp(situation->content);
    facts[FACT_A4] = shown(initial, initial ? "it is in no dialog yet" : "it is in a dialog");
    facts[FACT_A5] = shown(modifies, "the SDP offer");
    facts[FACT_A32] = shown(!initial && !modifies, "the SDP offer");
    if (!situation->message->body_cut)
        facts[FACT_A11] = shown(offer && offer->has_video, "the SDP offer");
    for (Fact fact = FACT_A11; !initial && fact <= FACT_A14; fact++)
        facts[fact] = shown(false, "a re-INVITE creates no call");
}

static void infer_ack(const Situation *situation, Condition *facts)
{
    const Transaction *invite = situation_invite(situation);
    Condition outcome = condition(sip_status_is_success(invite->final_status), SOURCE_SEEN,
                                  "the final response", invite->final_frame);
    if (!invite->final_status)
        outcome = condition(
            !slice_equal(sip_message_branch(situation->message), slice_of(invite->branch)),
            SOURCE_ASSUMED, "from the branch; the final response is not in the capture", 0);
    facts[FACT_ACK_SUCCESS] = outcome;
    facts[FACT_ACK_FAILURE] = with_truth(outcome, outcome.truth == TRUTH_NO);
    facts[FACT_ACK_REINVITE] =
        condition(invite->is_reinvite, SOURCE_SEEN, "the INVITE", invite->frame);
}

static void infer_info(const Situation *situation, Condition *facts)
{
    Control control = control_read(situation->arena, content_body(situation->content));
    bool refuses =
        control_refuses_data(&control) || (control.part && !content_msd_part(situation->content));
    facts[FACT_MSD_REFUSAL] = shown(refuses, "the body");
    facts[FACT_MSD_UPDATE] = shown(!refuses, "the body");
}

static void infer_register(const Situation *situation, Condition *facts)
{
    const SipMessage *request = situation->message;
    const Registration *registration = situation->registration;
    const Truth *declared = situation->declared->of;
    bool authorizes = request->headers[HEADER_AUTHORIZATION];
    bool challenged =
        registration->challenge.header.text || registration->state == REGISTRATION_ACCEPTED;
    Condition ipsec = condition(sec_agree_signs(request, HEADER_SECURITY_CLIENT) + authorizes >= 2,
                                SOURCE_ASSUMED, "from the sec-agree headers", 0);
    if (challenged)
        ipsec = condition(registration->security == SECURITY_IPSEC, SOURCE_SEEN,
                          "the network's answer to the last REGISTER",
                          MAX(registration->challenge.header.frame, registration->state_frame));
    if (declared[FACT_A1] == TRUTH_YES || declared[FACT_A7] == TRUTH_YES)
        ipsec = condition(true, SOURCE_DECLARED, "follows from the declared security", 0);
    else if (declared[FACT_A2] == TRUTH_YES || declared[FACT_A19] == TRUTH_YES)
        ipsec = condition(false, SOURCE_DECLARED, "follows from the declared security", 0);

    guint protection = (guint)register_answers_challenge(request) +
                       (request->headers[HEADER_SECURITY_VERIFY] != NULL) +
                       situation->envelope->in_esp;
    bool is_later = protection >= (challenged ? 1U : 2U);
    bool uses_ipsec = ipsec.truth == TRUTH_YES;
    facts[FACT_A1] = ipsec;
    facts[FACT_A2] =
        with_truth(ipsec, !uses_ipsec && (!authorizes || ipsec.source == SOURCE_DECLARED));
    facts[FACT_REGISTER_FIRST] = with_truth(ipsec, uses_ipsec && !is_later);
    facts[FACT_REGISTER_PROTECTED] = with_truth(ipsec, uses_ipsec && is_later);
    bool uses_digest = !uses_ipsec && facts[FACT_A2].truth == TRUTH_NO;
    facts[FACT_REGISTER_DIGEST_FIRST] =
        with_truth(ipsec, uses_digest && !register_answers_challenge(request));
    facts[FACT_REGISTER_DIGEST_LATER] =
        with_truth(ipsec, uses_digest && register_answers_challenge(request));
    facts[FACT_REGISTER_AGAIN] =
        condition(registration->state == REGISTRATION_ACCEPTED, SOURCE_SEEN,
                  "whether the UE is registered", registration->state_frame);
    facts[FACT_DEREGISTER] = shown(
        register_expiry(request, sip_first_value(request->headers[HEADER_CONTACT])) == 0, NULL);
    Slice credentials = sip_header_value(request->headers[HEADER_AUTHORIZATION]);
    facts[FACT_REJECTS_CHALLENGE] =
        shown(is_later ? registration_rejects_over_active(registration, request)
                       : registration->last_status == 401 ||
                             sip_auth_param(credentials, "auts").whole.ptr,
              NULL);
    facts[FACT_EMERGENCY] = shown(true, "sos in Contact");
    facts[FACT_A6] = shown(false, NULL);
    if (request->headers_cut && ipsec.source == SOURCE_ASSUMED)
        facts[FACT_A2].truth = facts[FACT_REGISTER_FIRST].truth =
            facts[FACT_REGISTER_PROTECTED].truth = TRUTH_UNKNOWN;
}

/* "Yes" to a condition that describes the set-up of an emergency call says nothing of the UE's
 * other calls, and "yes" to one that describes a new call says nothing of later requests. */
static bool can_be_affirmed(const Situation *situation, Fact fact)
{
    const CallKind *kind = situation->call ? &situation->call->kind : NULL;
    bool emergency = kind && (kind->emergency || kind->ecall);
    switch (fact) {
    case FACT_A1:
    case FACT_A2:
    case FACT_A17:
        return kind &&
               (kind->setup == SETUP_ORDINARY || situation->message->method == METHOD_INVITE);
    case FACT_A6:
    case FACT_A7:
    case FACT_A19:
    case FACT_A20:
    case FACT_A21:
        return emergency;
    case FACT_A8:
        return emergency && situation->creates_dialog;
    case FACT_A11:
    case FACT_A12:
    case FACT_A13:
    case FACT_A14:
        return situation->creates_dialog;
    default:
        return true;
    }
}

static void apply_declarations(const Situation *situation, Condition *facts)
{
    const Truth *declared = situation->declared->of;
    for (Fact fact = FACT_A1; fact <= FACT_WLAN; fact++) {
        if (declared[fact] == TRUTH_UNKNOWN ||
            (declared[fact] == TRUTH_YES && !can_be_affirmed(situation, fact)))
            continue;
        bool by_user = situation->settings->declared.of[fact] != TRUTH_UNKNOWN;
        facts[fact] = condition(declared[fact] == TRUTH_YES,
                                by_user ? SOURCE_DECLARED : SOURCE_TEST_CASE, NULL, 0);
    }
    /* One access rules out the others. */
    static const Fact ACCESSES[] = {FACT_A27, FACT_A28, FACT_WLAN};
    for (size_t i = 0; i < G_N_ELEMENTS(ACCESSES); i++) {
        for (size_t j = 0; declared[ACCESSES[i]] == TRUTH_YES && j < G_N_ELEMENTS(ACCESSES); j++) {
            if (declared[ACCESSES[j]] == TRUTH_UNKNOWN)
                facts[ACCESSES[j]] = with_truth(facts[ACCESSES[i]], false);
        }
    }
}

static Condition both(Condition a, Condition b)
{
    return a.truth <= b.truth ? a : b;
}

static Condition negated(Condition a)
{
    a.truth = TRUTH_YES - a.truth;
    return a;
}

static void reread_for_edition_1(const Situation *situation, Condition *facts)
{
    const Truth *declared = situation->declared->of;
    if (facts[FACT_A19].truth == TRUTH_YES && declared[FACT_A7] == TRUTH_UNKNOWN)
        facts[FACT_A7] = facts[FACT_A19];
    facts[FACT_A12] = both(facts[FACT_A12], negated(facts[FACT_A11]));
    if (declared[FACT_A11] == TRUTH_UNKNOWN)
        facts[FACT_A11] = both(facts[FACT_A11], facts[FACT_A10]);
}

/* The conditions of the UPDATE table in 19.3.1. A location is owed only where the network made
 * the call an emergency and none has been sent yet. */
static void infer_update(const Situation *situation, Condition carried, Condition *facts)
{
    Truth declared = situation->settings->declared.of[FACT_A8];
    const Call *call = situation->call;
    bool owed = call->marked_frame && !call->location_sent;
    bool early =
        !situation->dialog ? !call_invite(call)->final_status : !situation->dialog->confirmed;
    if (declared == TRUTH_NO || (declared == TRUTH_YES && owed))
        carried = condition(declared == TRUTH_YES, SOURCE_DECLARED, "imsconf.a8", 0);
    facts[FACT_EARLY] = shown(early, NULL);
    facts[FACT_AFTER_MARKING] =
        shown(call->update_due || (owed && (early || carried.truth == TRUTH_YES)), NULL);
    facts[FACT_UPDATE_LOCATION] = carried;
    facts[FACT_UPDATE_PROTECTED] = both(facts[FACT_A1], negated(facts[FACT_A15]));
    facts[FACT_UPDATE_UNPROTECTED] = both(facts[FACT_A2], negated(facts[FACT_A15]));
}

static void infer_response(const Situation *situation, Condition *facts)
{
    const SipMessage *request = situation->request;
    SipMethod method = request ? request->method : situation->message->method;
    bool in_dialog = !request || request->to_tag.ptr;
    Condition evidence =
        condition(true, SOURCE_SEEN, "the request", request ? situation->request_frame : 0);
    Condition refresh = with_truth(evidence, method == METHOD_INVITE || method == METHOD_UPDATE);
    facts[FACT_OK_TARGET_REFRESH] = refresh;
    facts[FACT_OK_PROTECTED] = both(facts[FACT_A1], refresh);
    facts[FACT_OK_UNPROTECTED] = both(facts[FACT_A2], refresh);
    facts[FACT_OK_IN_DIALOG] = with_truth(evidence, in_dialog);
    facts[FACT_OK_NOT_CANCEL] = with_truth(evidence, method != METHOD_CANCEL);
    facts[FACT_OK_INVITE] = with_truth(evidence, method == METHOD_INVITE);
    facts[FACT_OK_REINVITE] = with_truth(evidence, method == METHOD_INVITE && in_dialog);
    facts[FACT_OK_BYE] = with_truth(evidence, method == METHOD_BYE);
}

void situation_infer(const Situation *situation, Conditions *conditions)
{
    Condition *facts = conditions->of;
    SipMethod method = situation->message->status ? METHOD_OTHER : situation->message->method;
    conditions_fill(conditions, TRUTH_UNKNOWN);
    for (Fact fact = FACT_EMERGENCY; fact < FACT_COUNT; fact++)
        facts[fact].truth = TRUTH_NO;
    infer_message(situation, facts);
    infer_access(situation, facts);
    capabilities_infer(situation, facts);
    infer_from_nas(situation, facts);
    infer_location(situation, facts);
    Condition carried_location = facts[FACT_A8];

    if (!situation->call) {
        infer_register(situation, facts);
    } else {
        infer_kind(situation->call, facts);
        if (method == METHOD_INVITE)
            infer_invite(situation, facts);
        else if (method == METHOD_ACK)
            infer_ack(situation, facts);
        else if (method == METHOD_INFO)
            infer_info(situation, facts);
    }
    apply_declarations(situation, facts);
    facts[FACT_GRUU_UNKNOWN] = shown(facts[FACT_A15].truth == TRUTH_UNKNOWN, NULL);

    if (situation->settings->edition == 1 && method == METHOD_INVITE)
        reread_for_edition_1(situation, facts);
    if (situation->message->status)
        infer_response(situation, facts);
    if (situation->call && method == METHOD_UPDATE)
        infer_update(situation, carried_location, facts);
}
