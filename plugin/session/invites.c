/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Follows the INVITE that starts a call, and decides whether the call is judged. */
#include "session/internal.h"
#include "timeline/sender.h"

static bool is_in_scope(const Session *session, const CallKind *kind)
{
    return kind->emergency || kind->ecall || session->settings.all_calls ||
           named_test_case_has(session, TRAIT_ORDINARY);
}

/* The capture can have missed a registration only if it shows a response to it, or nothing earlier
 * of this phone. */
static Traits missing_history(Arrival *arrival, const TrackedCall *tracked)
{
    const Registrar *registrar = &arrival->session->registrar;
    Slice instance = sip_instance_id(arrival->message.contact.params);
    bool voice = tracked->run->has_voice_call;
    bool unseen = tracked->call.kind.unseen_registration &&
                  ((!voice && !registrar_of_device(registrar, instance)) ||
                   registrar_has_missed(registrar, &tracked->call.ue));
    return (unseen ? TRAIT_UNSEEN_REGISTRATION : 0) | (voice ? 0 : TRAIT_UNSEEN_VOICE_CALL);
}

/* `shown_on` is the INVITE itself, or the response that brought it into scope. */
static void judge_initial_invite(Arrival *invite, Arrival *shown_on, TrackedCall *tracked)
{
    Session *session = invite->session;
    Call *call = &tracked->call;
    Conditions conditions;
    call->addresses_real = sender_addresses_are_real(&invite->content, &invite->envelope);
    Situation situation = situation_in_call(call);
    situation.creates_dialog = true;
    arrival_judge(invite, TABLE_INVITE, &situation, &conditions);
    call->location_sent = content_has_location(&invite->content);

    if (!tracked->run) {
        tracked->run = run_for_call(session, call);
        if (call->kind.emergency || call->marked_frame ||
            named_test_case_has(session, TRAIT_ORDINARY))
            recognise(shown_on, tracked->run, call->kind.registration, &conditions);
    }
    tracked->run->call_ended = false;
    invite->record->traits = traits_of_message(&invite->message, true) | TRAIT_CALL |
                             (call->kind.emergency ? 0 : TRAIT_ORDINARY) |
                             missing_history(invite, tracked);
}

static void hold_invite(Arrival *arrival, TrackedCall *tracked)
{
    Slice text = arrival->message.text;
    g_free(tracked->held);
    tracked->held = g_malloc(sizeof(HeldInvite) + text.len);
    tracked->held->envelope = arrival->envelope;
    tracked->held->length = text.len;
    tracked->held->trying_frame = 0;
    memcpy(tracked->held->bytes, text.ptr, text.len);
}

static void follow_network_invite(Arrival *arrival, const char *sign)
{
    Session *session = arrival->session;
    const SipMessage *invite = &arrival->message;
    const Envelope *envelope = &arrival->envelope;
    bool emergency = request_is_emergency(&arrival->content);
    if (emergency)
        arrival_skip(arrival, sign);

    if (sender_is_known_ue(&session->settings, &session->registrar, &envelope->destination)) {
        if (call_index_find_exact(&session->calls, &envelope->destination, invite->call_id,
                                  SLICE_NONE))
            return;
        TrackedCall *incoming = tracked_call_new(session);
        incoming->call.kind = call_kind_incoming(&session->settings, &session->registrar, envelope);
        incoming->call.addresses_real = true;
        tracked_call_begin(arrival, incoming, true);
    } else if ((emergency || session->settings.all_calls) &&
               !call_index_find_exact(&session->calls, &envelope->source, invite->call_id,
                                      invite->from_tag)) {
        /* Its ACK and BYE may show no sign of the network. */
        TrackedCall *foreign = tracked_call_new(session);
        foreign->is_foreign = true;
        tracked_call_begin(arrival, foreign, false);
    }
}

void follow_initial_invite(Arrival *arrival)
{
    Session *session = arrival->session;
    const SipMessage *invite = &arrival->message;
    const char *sign =
        sender_network_sign(&session->settings, &session->registrar, invite, &arrival->envelope);
    if (sign) {
        follow_network_invite(arrival, sign);
        return;
    }
    TrackedCall *tracked = (TrackedCall *)call_index_find_exact(
        &session->calls, &arrival->envelope.source, invite->call_id, invite->from_tag);
    CallKind kind = arrival_classify(arrival);
    bool judged = is_in_scope(session, &kind) || (tracked && tracked->run);
    if (judged ? arrival_is_copy(arrival) : tracked && tracked->call.invite.cseq == invite->cseq)
        return;

    /* Only a higher CSeq makes a second attempt at the same call. */
    if (tracked && (tracked->is_foreign || tracked->is_voice || tracked->call.ended ||
                    invite->cseq <= tracked->call.invite.cseq)) {
        tracked_call_free(session, tracked);
        tracked = NULL;
    }
    if (!tracked)
        tracked = tracked_call_new(session);
    tracked->call.kind = kind;
    tracked_call_begin(arrival, tracked, false);
    if (judged)
        judge_initial_invite(arrival, arrival, tracked);
    if (!kind.emergency && !kind.ecall)
        hold_invite(arrival, tracked);
    arrival_teach_call(arrival, &tracked->call, judged);
    if (judged) {
        exchange_follow(arrival, tracked, true);
        run_add(tracked->run, arrival->record);
    }
}

static void judge_held_invite(Arrival *invite, Arrival *shown_on, TrackedCall *tracked)
{
    if (arrival_is_copy(invite))
        return;
    judge_initial_invite(invite, shown_on, tracked);
    arrival_keep_text(invite);
    arrival_show_earlier(shown_on, invite->record);

    /* Inserted and not added, so that the frame in hand is the one that gives any verdict. */
    Run *run = invite->record->run = tracked->run;
    run_insert(run, run->count, invite->record);
    if (tracked->held->trying_frame) {
        Record *trying = arena_array(invite->session->store.arena, Record, 1);
        *trying = (Record){.kind = RECORD_CONTEXT,
                           .frame = tracked->held->trying_frame,
                           .method = METHOD_INVITE,
                           .status = 100,
                           .traits = TRAIT_NETWORK | TRAIT_CALL | TRAIT_INVITE | TRAIT_RESPONSE |
                                     TRAIT_100};
        run_insert(run, run->count, trying);
    }
}

/* The network makes an ordinary call an emergency one, which brings its INVITE into scope. */
void mark_as_emergency(Arrival *arrival, TrackedCall *tracked)
{
    Call *call = &tracked->call;
    Arrival invite;
    arrival_open(&invite, arrival->session, (Slice){tracked->held->bytes, tracked->held->length},
                 &tracked->held->envelope);
    call->marked_frame = arrival->envelope.frame;
    call->marked_early = arrival->message.status < 200;
    if (!tracked->run) {
        judge_held_invite(&invite, arrival, tracked);
    } else if (!tracked->run->settled) {
        Conditions conditions;
        conditions_fill(&conditions, TRUTH_NO);
        conditions.of[FACT_MARKED].truth = TRUTH_YES;
        conditions.of[FACT_MARKED_EARLY].truth = call->marked_early ? TRUTH_YES : TRUTH_NO;
        conditions.of[FACT_A8].truth = call->location_sent ? TRUTH_YES : TRUTH_NO;
        recognise(arrival, tracked->run, NULL, &conditions);
    }
    exchange_note_marking(arrival, tracked, &invite);
}

/* Cut off before its identifiers, a message can be tied to no other. */
void follow_unidentified(Arrival *arrival)
{
    Session *session = arrival->session;
    const SipMessage *message = &arrival->message;
    if (message->method != METHOD_INVITE || message->status ||
        !urn_means_emergency(message->request_uri))
        return;
    const char *sign =
        sender_network_sign(&session->settings, &session->registrar, message, &arrival->envelope);
    if (sign) {
        arrival_skip(arrival, sign);
    } else if (!arrival_is_copy(arrival)) {
        TrackedCall *tracked = tracked_call_new(session);
        tracked->call.ue = arrival->envelope.source;
        tracked->call.kind = arrival_classify(arrival);
        judge_initial_invite(arrival, arrival, tracked);
        run_add(tracked->run, arrival->record);
    }
}
