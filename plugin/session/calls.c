/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Follows calls, and decides which of their messages are judged. */
#include "context/sender.h"
#include "session/internal.h"

static TrackedCall *track(Session *session)
{
    TrackedCall *tracked = g_new0(TrackedCall, 1);
    tracked->link.data = tracked;
    g_queue_push_tail_link(&session->tracked, &tracked->link);
    return tracked;
}

void tracked_call_free(Session *session, TrackedCall *tracked)
{
    g_queue_unlink(&session->tracked, &tracked->link);
    call_index_remove(&session->calls, &tracked->call);
    voice_forget(session, tracked);
    exchange_free(tracked->exchange);
    call_clear(&tracked->call);
    g_free(tracked->held);
    g_free(tracked);
}

static void begin(Arrival *arrival, TrackedCall *tracked, bool incoming)
{
    call_begin(&tracked->call, arrival->session->scratch, &arrival->message, &arrival->envelope,
               incoming);
    call_index_update(&arrival->session->calls, &tracked->call);
}

static bool named_test_case_has(const Session *session, Traits trait)
{
    return session->named_test_case && session->named_test_case->traits & trait;
}

static CallKind classify(Arrival *arrival)
{
    Session *session = arrival->session;
    CallKind kind = call_kind_infer(&session->settings, &session->declared, &session->registrar,
                                    &arrival->content, &arrival->envelope);
    if (named_test_case_has(session, TRAIT_ORDINARY))
        kind.declared = &session->declared;
    return kind;
}

static bool is_in_scope(const Session *session, const CallKind *kind)
{
    return kind->emergency || kind->ecall || session->settings.all_calls ||
           named_test_case_has(session, TRAIT_ORDINARY);
}

static Situation situation_in(const Call *call)
{
    return (Situation){.declared = call->kind.declared,
                       .call = call,
                       .registration = call->kind.registration,
                       .addresses_real = call->addresses_real};
}

static void learn_from_ue(Arrival *arrival, Call *call, bool judged)
{
    bool lacked_tag = !call->local_tag;
    call_learn_from_ue(call, &arrival->content, &arrival->envelope);
    if (lacked_tag && call->local_tag)
        call_index_update(&arrival->session->calls, call);
    if (judged && content_cell(&arrival->content)->access) {
        call->access = content_cell(&arrival->content)->access;
        call->access_frame = arrival->envelope.frame;
    }
}

/* The first call of an emergency registration continues its run; later ones start from a copy. */
static Run *run_for_call(Session *session, const Call *call)
{
    const Registration *registration =
        call->kind.registration ? call->kind.registration : call->kind.refusal;
    Run *earlier = registration ? registration->run : NULL;
    Run *run = earlier && !earlier->has_call ? earlier : session_add_run(session, &call->ue);
    for (guint i = 0; earlier && run != earlier && i < earlier->count; i++) {
        if (earlier->records[i]->traits & TRAIT_REGISTRATION)
            run_insert(run, run->count, earlier->records[i]);
    }
    run->has_call = true;
    return run;
}

/* The capture can have missed a registration only if it shows nothing earlier of this phone. */
static Traits missing_history(Arrival *arrival, const TrackedCall *tracked)
{
    const Registrar *registrar = &arrival->session->registrar;
    Slice instance = sip_instance_id(arrival->message.contact.params);
    bool voice = tracked->run->has_voice_call;
    bool unseen = tracked->call.kind.unseen_registration && !voice &&
                  !registrar_of_device(registrar, instance);
    return (unseen ? TRAIT_UNSEEN_REGISTRATION : 0) | (voice ? 0 : TRAIT_UNSEEN_VOICE_CALL);
}

/* `shown_on` is the INVITE itself, or the response that brought it into scope. */
static void judge_initial_invite(Arrival *invite, Arrival *shown_on, TrackedCall *tracked)
{
    Session *session = invite->session;
    Call *call = &tracked->call;
    Conditions conditions;
    call->addresses_real = sender_addresses_are_real(&invite->content, &invite->envelope);
    Situation situation = situation_in(call);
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
        TrackedCall *incoming = track(session);
        incoming->call.kind = call_kind_incoming(&session->settings, &session->registrar, envelope);
        incoming->call.addresses_real = true;
        begin(arrival, incoming, true);
    } else if ((emergency || session->settings.all_calls) &&
               !call_index_find_exact(&session->calls, &envelope->source, invite->call_id,
                                      invite->from_tag)) {
        /* Its ACK and BYE may show no sign of the network. */
        TrackedCall *foreign = track(session);
        foreign->is_foreign = true;
        begin(arrival, foreign, false);
    }
}

static void follow_initial_invite(Arrival *arrival)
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
    CallKind kind = classify(arrival);
    bool judged = is_in_scope(session, &kind) || (tracked && tracked->run);
    if (judged ? arrival_is_copy(arrival) : tracked && tracked->call.invite.cseq == invite->cseq)
        return;

    /* Only a higher CSeq makes a second attempt at the same call. */
    if (tracked &&
        (tracked->is_foreign || tracked->is_voice || invite->cseq <= tracked->call.invite.cseq)) {
        tracked_call_free(session, tracked);
        tracked = NULL;
    }
    if (!tracked)
        tracked = track(session);
    tracked->call.kind = kind;
    begin(arrival, tracked, false);
    if (judged)
        judge_initial_invite(arrival, arrival, tracked);
    if (!kind.emergency && !kind.ecall)
        hold_invite(arrival, tracked);
    learn_from_ue(arrival, &tracked->call, judged);
    if (judged) {
        exchange_follow(arrival, tracked, true);
        run_add(tracked->run, arrival->record);
    }
}

static bool asserts_emergency(const Arrival *arrival)
{
    const SipMessage *response = &arrival->message;
    if (response->method != METHOD_INVITE || !response->status || response->status >= 300)
        return false;
    FOR_EACH_VALUE (item, sip_values(response->headers[HEADER_P_ASSERTED_IDENTITY])) {
        Slice uri = sip_identity_uri(item.value);
        if (settings_is_emergency_number(&arrival->session->settings, uri) || urn_is_emergency(uri))
            return true;
    }
    return false;
}

/* The network makes an ordinary call an emergency one, which brings its INVITE into scope. */
static void mark_as_emergency(Arrival *arrival, TrackedCall *tracked)
{
    Call *call = &tracked->call;
    Arrival invite;
    arrival_open(&invite, arrival->session, (Slice){tracked->held->bytes, tracked->held->length},
                 &tracked->held->envelope);
    call->marked_frame = arrival->envelope.frame;
    call->marked_early = arrival->message.status < 200;
    if (!tracked->run) {
        if (!arrival_is_copy(&invite)) {
            judge_initial_invite(&invite, arrival, tracked);
            arrival_keep_text(&invite);
            arrival_show_earlier(arrival, invite.record);
            run_add(tracked->run, invite.record);
            tracked->run->decided = invite.record->decides = false; /* this frame will say it */
        }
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

/* A 200 OK with a wrong CSeq is still known by the branch of the BYE that it answers. */
static const SipMessage *answered_bye(Arrival *arrival, const Call *call)
{
    Arena *arena = arrival->session->scratch;
    if (!call->network_bye.text || arrival->message.status < 200)
        return NULL;
    SipMessage *bye = arena_array(arena, SipMessage, 1);
    sip_message_parse(arena, slice_of(arena_copy(arena, slice_of(call->network_bye.text))),
                      FRAMING_WHOLE, bye);
    if (slice_equal(sip_message_branch(bye), sip_message_branch(&arrival->message)))
        arrival->message.method = METHOD_BYE;
    return arrival->message.method == METHOD_BYE ? bye : NULL;
}

static Table table_for(Arrival *arrival, const Call *call)
{
    const SipMessage *message = &arrival->message;
    /* Where two BYEs cross, the UE's dialog is gone and 481 is a right answer. */
    if (message->status)
        return message->method == METHOD_BYE && message->status >= 200 && !call->bye_sent
                   ? TABLE_OK
                   : TABLE_COUNT;
    if (message->method == METHOD_INFO && !exchange_concerns_msd(arrival, call))
        return TABLE_COUNT;
    return table_named(slice_of(sip_method_name(message->method)));
}

static void follow_ue_in_dialog(Arrival *arrival, TrackedCall *tracked, bool judged)
{
    Call *call = &tracked->call;
    const SipMessage *bye = judged ? answered_bye(arrival, call) : NULL;
    Table table = judged ? table_for(arrival, call) : TABLE_COUNT;
    if (table != TABLE_COUNT) {
        /* Without the INVITE, each request is weighed anew: an ACK alone shows too little. */
        if (!call->has_history && !arrival->message.status)
            call->kind = classify(arrival);
        if (!call->addresses_real && !arrival->message.status &&
            (!tracked->run || tracked->is_voice || !call->has_history))
            call->addresses_real = sender_addresses_are_real(&arrival->content, &arrival->envelope);
        Conditions conditions;
        Situation situation = situation_in(call);
        situation.dialog =
            arrival->message.status ? NULL : call_dialog_for(call, &arrival->message);
        situation.request = bye;
        arrival_judge(arrival, table, &situation, &conditions);
        call->location_sent |= content_has_location(&arrival->content);
    }
    learn_from_ue(arrival, call, judged);
}

static void add_to_run(Arrival *arrival, TrackedCall *tracked, bool from_ue, Traits traits)
{
    Run *run = tracked->run;
    const Call *call = &tracked->call;
    Record *record = arrival_record(arrival);
    /* After these the UE may try again. */
    guint status = call->invite.final_status;
    bool given_up = arrival->message.method == METHOD_ACK && !call->invite.is_reinvite &&
                    status >= 300 && status != 407 && status != 422 && status != 420 &&
                    status != 421;
    *(tracked->is_voice ? &run->voice_call_ended : &run->call_ended) |= call->ended || given_up;
    bool ends = run->call_ended && (!run->has_voice_call || run->voice_call_ended);

    record->from_ue = from_ue;
    record->traits = traits | traits_in_call(&arrival->message, from_ue, call) |
                     (tracked->is_voice ? TRAIT_VOICE : TRAIT_CALL) | (ends ? TRAIT_END : 0);
    exchange_follow(arrival, tracked, from_ue);
    run_add(run, record);
}

/* The hold of an ordinary call matters only if an emergency call follows. */
static bool may_matter_later(Arrival *arrival, const Call *call, bool from_ue)
{
    const SipMessage *message = &arrival->message;
    bool any =
        arrival->session->settings.all_calls || named_test_case_has(arrival->session, TRAIT_VOICE);
    if (from_ue == (message->status != 0))
        return false;
    if (message->method == METHOD_INVITE && from_ue)
        return any || (content_sdp(&arrival->content) && content_sdp(&arrival->content)->holds);
    return call->invite.is_reinvite && (any || call->hold_change == HOLD_BEGINS) &&
           (message->method == METHOD_INVITE || message->method == METHOD_ACK);
}

static void follow_in_dialog(Arrival *arrival, TrackedCall *tracked, bool from_ue)
{
    Session *session = arrival->session;
    const SipMessage *message = &arrival->message;
    Call *call = &tracked->call;
    bool asserts = !from_ue && !call->invite.is_reinvite && asserts_emergency(arrival);
    bool marks = asserts && tracked->held && !call->marked_frame;
    bool kept = !tracked->run && may_matter_later(arrival, call, from_ue);
    bool shown =
        tracked->run || marks ||
        (kept && (session->settings.all_calls || named_test_case_has(session, TRAIT_VOICE)));
    if ((shown || kept) && arrival_is_copy(arrival)) {
        if (!shown)
            arrival->record = NULL;
        return;
    }

    bool after_gap = from_ue && !message->status && call_expect_request(call, message);
    if (marks)
        mark_as_emergency(arrival, tracked);
    if (from_ue)
        follow_ue_in_dialog(arrival, tracked, shown || kept);
    else
        call_learn_from_network(call, session->scratch, message, arrival->envelope.frame);

    if (tracked->run) {
        add_to_run(arrival, tracked, from_ue,
                   (asserts ? TRAIT_EMERGENCY_NUMBER : 0) |
                       (after_gap || (!call->has_history && !tracked->is_voice)
                            ? TRAIT_UNSEEN_REQUEST
                            : 0));
    } else if (kept) {
        arrival_record(arrival)->traits = traits_in_call(message, from_ue, call) | TRAIT_CALL;
        if (!shown)
            arrival_keep_text(arrival);
        voice_hold_back(tracked, arrival->record);
    }
    if (call->invite.final_status)
        g_clear_pointer(&tracked->held, g_free);
    if (!call->kind.emergency && !call->kind.ecall && !tracked->is_voice)
        voice_note(arrival, tracked);

    bool failed = message->method == METHOD_ACK && !call->invite.is_reinvite &&
                  call->invite.final_status >= 300 && !call->challenge.header.text;
    if (!tracked->run && (call->ended || failed))
        tracked_call_free(session, tracked);
}

/* A request in a dialog that began before the capture. */
static void adopt(Arrival *arrival)
{
    Session *session = arrival->session;
    const SipMessage *request = &arrival->message;
    bool emergency = request->to_tag.ptr && request_is_emergency(&arrival->content);
    if (!request->to_tag.ptr || request->method == METHOD_OTHER ||
        request->method == METHOD_NOTIFY ||
        (!emergency && request->method != METHOD_INVITE && !session->settings.all_calls))
        return;
    const char *sign =
        sender_network_sign(&session->settings, &session->registrar, request, &arrival->envelope);
    if (sign && emergency)
        arrival_skip(arrival, sign);
    bool looks_like_ue =
        request->headers[HEADER_P_ACCESS_NETWORK_INFO] ||
        request->headers[HEADER_SECURITY_VERIFY] ||
        sender_is_known_ue(&session->settings, &session->registrar, &arrival->envelope.source);
    if (sign || (!emergency && !looks_like_ue))
        return;

    TrackedCall *tracked = track(session);
    tracked->call.kind = classify(arrival);
    begin(arrival, tracked, false);
    if (emergency || session->settings.all_calls) {
        tracked->run = run_for_call(session, &tracked->call);
        tracked->run->settled = emergency;
    }
    follow_in_dialog(arrival, tracked, true);
}

/* Cut off before its identifiers, a message can be tied to no other. */
static void follow_unidentified(Arrival *arrival)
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
        TrackedCall *tracked = track(session);
        tracked->call.ue = arrival->envelope.source;
        tracked->call.kind = classify(arrival);
        judge_initial_invite(arrival, arrival, tracked);
        run_add(tracked->run, arrival->record);
    }
}

void follow_call(Arrival *arrival)
{
    Session *session = arrival->session;
    const SipMessage *message = &arrival->message;
    bool from_ue = false;
    if (!sip_message_is_identified(message)) {
        follow_unidentified(arrival);
        return;
    }
    TrackedCall *tracked =
        (TrackedCall *)call_index_find(&session->calls, message, &arrival->envelope, &from_ue);
    if (message->method == METHOD_INVITE && !message->status &&
        invite_is_initial(tracked && from_ue ? &tracked->call : NULL, message)) {
        follow_initial_invite(arrival);
        return;
    }
    /* A proxy that shares the UE's address relays the same dialog, with one Via more. */
    bool relayed = tracked && from_ue == !message->status && sender_has_several_vias(message) &&
                   !sender_is_known_ue(&session->settings, &session->registrar, &tracked->call.ue);
    if (tracked && !tracked->is_foreign && !relayed)
        follow_in_dialog(arrival, tracked, from_ue);
    else if (!tracked && !message->status)
        adopt(arrival);
    else if (!message->status && urn_means_emergency(message->to.uri))
        arrival_skip(arrival, "sent by the network: it belongs to a forwarded call");
}
