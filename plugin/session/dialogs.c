/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the call of every other message, and follows its dialogs. */
#include "session/internal.h"
#include "timeline/sender.h"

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
            call->kind = arrival_classify(arrival);
        if (!call->addresses_real && !arrival->message.status &&
            (!tracked->run || tracked->is_voice || !call->has_history))
            call->addresses_real = sender_addresses_are_real(&arrival->content, &arrival->envelope);
        Conditions conditions;
        Situation situation = situation_in_call(call);
        situation.dialog =
            arrival->message.status ? NULL : call_dialog_for(call, &arrival->message);
        situation.request = bye;
        situation.request_frame = call->network_bye.frame;
        arrival_judge(arrival, table, &situation, &conditions);
        call->location_sent |= content_has_location(&arrival->content);
    }
    arrival_teach_call(arrival, call, judged);
}

static bool is_given_up(const Arrival *arrival, const Call *call)
{
    guint status = call->invite.final_status;
    return arrival->message.method == METHOD_ACK && !call->invite.is_reinvite && status >= 300 &&
           !sip_status_asks_for_retry(status);
}

static void add_to_run(Arrival *arrival, TrackedCall *tracked, bool from_ue, Traits traits)
{
    Run *run = tracked->run;
    const Call *call = &tracked->call;
    Record *record = arrival_record(arrival);
    *(tracked->is_voice ? &run->voice_call_ended : &run->call_ended) |=
        call->ended || is_given_up(arrival, call);
    bool ends = run->call_ended && (!run->has_voice_call || run->voice_call_ended);

    record->from_ue = from_ue;
    record->traits = traits | traits_in_call(&arrival->message, from_ue, call) |
                     (tracked->is_voice ? TRAIT_VOICE : TRAIT_CALL) | (ends ? TRAIT_END : 0);
    exchange_follow(arrival, tracked, from_ue);
    run_add(run, record);
}

static bool judges_ordinary_holds(const Session *session)
{
    return session->settings.all_calls || named_test_case_has(session, TRAIT_VOICE);
}

/* The hold of an ordinary call matters only if an emergency call follows. */
static bool may_matter_later(Arrival *arrival, const Call *call, bool from_ue)
{
    const SipMessage *message = &arrival->message;
    bool any = judges_ordinary_holds(arrival->session);
    if (from_ue == (message->status != 0))
        return false;
    if (message->method == METHOD_INVITE && from_ue)
        return any || (content_sdp(&arrival->content) && content_sdp(&arrival->content)->holds);
    return call->invite.is_reinvite && (any || call->hold_change == HOLD_BEGINS) &&
           (message->method == METHOD_INVITE || message->method == METHOD_ACK);
}

/* Keeps what a later emergency may need of the call, and lets go of the rest. */
static void keep_up_ordinary_call(Arrival *arrival, TrackedCall *tracked)
{
    const Call *call = &tracked->call;
    if (tracked->held && arrival->message.status == 100 && !tracked->held->trying_frame)
        tracked->held->trying_frame = arrival->envelope.frame;
    if (call->invite.final_status)
        g_clear_pointer(&tracked->held, g_free);
    voice_note(arrival, tracked);
    if (!tracked->run && (call->ended || is_given_up(arrival, call)))
        tracked_call_free(arrival->session, tracked);
}

static void follow_in_dialog(Arrival *arrival, TrackedCall *tracked, bool from_ue)
{
    Session *session = arrival->session;
    const SipMessage *message = &arrival->message;
    Call *call = &tracked->call;
    bool asserts = !from_ue && !call->invite.is_reinvite && asserts_emergency(arrival);
    bool marks = asserts && tracked->held && !call->marked_frame;
    bool kept = !tracked->run && may_matter_later(arrival, call, from_ue);
    bool shown = tracked->run || marks || (kept && judges_ordinary_holds(session));
    if (kept && !shown)
        arrival->store = voice_store(tracked);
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
        after_gap |= !call->has_history && !tracked->is_voice;
        add_to_run(arrival, tracked, from_ue,
                   (asserts ? TRAIT_EMERGENCY_NUMBER : 0) | (after_gap ? TRAIT_UNSEEN_REQUEST : 0));
    } else if (kept) {
        arrival_record(arrival)->traits = traits_in_call(message, from_ue, call) | TRAIT_CALL;
        voice_hold_back(tracked, arrival->record);
        if (!shown) {
            arrival_keep_text(arrival);
            arrival->record = NULL; /* a later frame may show it */
        }
    }
    if (!call->kind.emergency && !call->kind.ecall && !tracked->is_voice)
        keep_up_ordinary_call(arrival, tracked);
}

/* A request in a dialog that began before the capture. */
static void adopt(Arrival *arrival)
{
    Session *session = arrival->session;
    const SipMessage *request = &arrival->message;
    bool emergency = request->to_tag.ptr && request_is_emergency(&arrival->content);
    if (!request->to_tag.ptr || request->method == METHOD_OTHER ||
        request->method >= METHOD_NOTIFY ||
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

    TrackedCall *tracked = tracked_call_new(session);
    tracked->call.kind = arrival_classify(arrival);
    tracked_call_begin(arrival, tracked, false);
    if (emergency || session->settings.all_calls) {
        tracked->run = run_for_call(session, &tracked->call);
        tracked->run->settled = emergency;
    }
    follow_in_dialog(arrival, tracked, true);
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
