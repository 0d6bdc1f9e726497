/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/walk.h"

bool walk_owes(const Walk *walk, guint index)
{
    const Step *step = &walk->steps[index];
    if (!step->message || step->is_forbidden)
        return false;
    while (!step->is_optional && step->instead_of == NO_STEP) {
        if (step->answers == NO_STEP || walk->found[step->answers].message)
            return true;
        step = &walk->steps[step->answers];
    }
    return false;
}

static bool is_in_sequence(const Walk *walk, guint index)
{
    return !walk->steps[index].is_parallel && walk_owes(walk, index);
}

void walk_update(Walk *walk)
{
    guint next = walk->cursor;
    while (next < walk->count && !(walk_is_open(walk, next) && is_in_sequence(walk, next)))
        next++;
    walk->next = next;
}

void walk_leave_out(Walk *walk, guint index)
{
    if (walk_is_open(walk, index))
        walk->found[index].state = STEP_LEFT_OUT;
    for (guint later = index + 1; later < walk->count; later++) {
        if (walk->steps[later].answers == index)
            walk_leave_out(walk, later);
    }
}

guint walk_step_before(const Walk *walk, guint index)
{
    while (index-- > 0) {
        if (is_in_sequence(walk, index) && walk->found[index].state != STEP_LEFT_OUT)
            return index;
    }
    return NO_STEP;
}

bool walk_time_of(const Walk *walk, guint index, TimeLimit limit, Time *time)
{
    guint before = walk_step_before(walk, index);
    const Occurrence *start = before == NO_STEP ? NULL : walk->found[before].message;
    if (limit.is_percent)
        start = walk->grant;
    if (!limit.amount || !start || !start->is_timed)
        return false;
    *time = start->time + (limit.is_percent ? SECONDS(start->granted_seconds) * limit.amount / 100
                                            : SECONDS(limit.amount));
    return true;
}

/* Nothing answers a response or an ACK, so the capture may have lost it. In a call the flow rules
 * find the proof. Outside one, the network would have asked again after T1 (RFC 3261 17.1.2.2). */
static StepState state_of_missing_answer(const Walk *walk, const Step *step)
{
    const StepMatch *question = &walk->found[step->answers];
    const Occurrence *now = walk->now;
    if (!question->message)
        return walk->match->is_named || step->message->subject != METHOD_PRACK ? STEP_NOT_PROMPTED
                                                                               : STEP_LEFT_OUT;
    bool is_proven = question->repeats ||
                     (now->is_timed && now->from_ue && now->time - question->message->time < T1);
    return walk->match->is_named && step->call == NO_CALL && is_proven && !now->may_follow_hidden
               ? STEP_SKIPPED
               : STEP_MAYBE_LOST;
}

/* The network may end the call, or go on before the UE's time is up. */
static bool is_overtaken(const Walk *walk, guint index)
{
    const Step *step = &walk->steps[index];
    for (guint later = index + 1; later < walk->count; later++) {
        const Occurrence *message = walk->found[later].message;
        if (message && !message->from_ue &&
            (step->within.amount ||
             (occurrence_is_request(message, METHOD_BYE) && message->call == walk->now->call)))
            return true;
    }
    return !walk->now->from_ue;
}

/* A call in a registration shows that its REGISTER was sent, unless that was an earlier step. */
static bool shows_missed_register(const Walk *walk)
{
    const Call *call = walk->now->call;
    for (guint index = 0; call && call->kind.registration && index < walk->count; index++) {
        const Transaction *transaction = walk->found[index].transaction;
        if (transaction && transaction->registration == call->kind.registration &&
            walk->found[index].message->granted_seconds && index + 1 < walk->cursor)
            return false;
    }
    /* A first REGISTER that was captured and yet is no step lacked `sos`. */
    return walk->now->follows_register &&
           !(walk->match->is_named && walk->now->answers_first_register);
}

/* Where the capture missed an offer in a call that was already up, its hold is not known. */
static bool has_missed_offer(const Walk *walk, guint number)
{
    if (walk->match->test_case->invites[number] != NO_STEP)
        return false;
    FOR_EACH_RECENT (each, walk->match->calls[number]->transactions) {
        if (each->from_ue && !each->frame && each->final_frame < walk->now->frame &&
            (each->is_reinvite || each->method == METHOD_UPDATE))
            return true;
    }
    return false;
}

static StepState state_of_missing(const Walk *walk, guint index)
{
    const Match *match = walk->match;
    const Step *step = &walk->steps[index];
    const Occurrence *now = walk->now;
    if (match_leaves_free(match, index))
        return STEP_LEFT_OUT;
    if (step_is_nas(step))
        return STEP_NOT_SHOWN;
    if (step->senders == SENT_BY_NETWORK)
        return STEP_NOT_SEEN;
    if (step->answers != NO_STEP)
        return state_of_missing_answer(walk, step);

    bool may_be_lost = step->call == NO_CALL
                           ? shows_missed_register(walk) && !step->within.is_percent
                           : !match->calls[step->call] || now->follows_gap ||
                                 has_missed_offer(walk, step->call) ||
                                 step_begins_call(match->test_case, index);
    guint before = walk_step_before(walk, index);
    bool lacks_start = (step->within.is_percent && !walk->grant) ||
                       (before != NO_STEP && walk->found[before].state == STEP_NOT_CAPTURED &&
                        step_begins_call(match->test_case, before));
    if (may_be_lost || lacks_start || now->may_follow_hidden || now->frame < match->frame)
        return STEP_NOT_CAPTURED;
    if (!step->is_parallel && before != NO_STEP && walk->found[before].state == STEP_NOT_SEEN &&
        walk->steps[before].call == step->call)
        return STEP_NOT_PROMPTED;
    return is_overtaken(walk, index) ? STEP_OVERTAKEN : STEP_SKIPPED;
}

void walk_pass_over(Walk *walk, guint index)
{
    if (!walk_is_open(walk, index) || !walk_owes(walk, index))
        return;
    walk->found[index].state = state_of_missing(walk, index);
    walk->found[index].cause = walk->now;
}

void walk_leave_script(Walk *walk, guint index, StepState state)
{
    Match *match = walk->match;
    walk->found[index].state = state;
    walk->found[index].cause = walk->now;
    match->left_at = match->latest = (guint8)index;
    match->has_ended = match->is_named;
}

static void time_out(Walk *walk, guint index, Time deadline)
{
    const Step *step = &walk->steps[index];
    StepMatch *found = &walk->found[index];
    guint before = walk_step_before(walk, index);
    const Occurrence *start = before == NO_STEP ? NULL : walk->found[before].message;
    if (step->is_forbidden && (!start || start->time < deadline)) {
        found->state = STEP_KEPT;
    } else if (step->is_forbidden || step->senders == SENT_BY_NETWORK) {
        walk_leave_script(walk, index, STEP_MISTIMED);
    } else if (step_is_nas(step) || walk->now->may_follow_hidden) {
        found->state = STEP_NOT_CAPTURED;
    } else {
        found->state = step->answers == NO_STEP ? STEP_LATE : STEP_MAYBE_LOST;
    }
    found->cause = walk->now;
    walk_update(walk);
}

/* A UE may wait for the answer to an allowed request until Timer F fires (RFC 3261 17.1.2.2). */
static Time extended(const Walk *walk, const Step *step, Time deadline)
{
    const Occurrence *extra = walk->extra;
    if (step->is_forbidden || step->within.is_percent || !extra || !extra->is_timed)
        return deadline;
    return MAX(deadline, extra->time + 64 * T1 + SECONDS(step->within.amount));
}

/* The times of a script are the tester's own, so a label heeds only a silence that marks it. */
void walk_check_clock(Walk *walk)
{
    Match *match = walk->match;
    match->deadline = 0;
    for (guint index = 0; index <= walk->next && index < walk->count; index++) {
        const Step *step = &walk->steps[index];
        Time deadline = 0;
        if (!step->within.amount || !walk_is_open(walk, index) || !walk_is_at(walk, index) ||
            match->has_ended ||
            !(step->is_forbidden ? match->is_named || step->is_sign
                                 : match->is_named && walk_owes(walk, index)) ||
            !walk_time_of(walk, index, step->within, &deadline))
            continue;
        deadline = extended(walk, step, deadline) + !step->is_forbidden;
        if (walk->now->is_timed && walk->now->time >= deadline)
            time_out(walk, index, deadline);
        else if (!match->deadline || deadline < match->deadline)
            match->deadline = deadline;
    }
}

static bool is_proven_by(const Walk *walk, guint index, const FlowFinding *finding)
{
    const Step *step = &walk->steps[index];
    const StepMatch *found = &walk->found[index];
    if (!step->rule || found->message || found->state == STEP_FAILED ||
        !g_str_has_prefix(finding->rule->id, step->rule))
        return false;
    if (step->is_forbidden)
        return found->cause == walk->now && found->state == STEP_FORBIDDEN;
    /* The proof may come with the very message by which the network goes on in that call. */
    bool is_just_passed = index < walk->cursor && step->call != NO_CALL && !walk->now->from_ue;
    if (step->answers == NO_STEP)
        return found->state == STEP_NOT_REACHED
                   ? walk_is_at(walk, index) || is_just_passed
                   : found->state >= STEP_SKIPPED || found->state == STEP_OVERTAKEN;
    const Occurrence *question = walk->found[step->answers].message;
    return question &&
           (finding->about_frame ? finding->about_frame == question->frame ||
                                       finding->about_frame == question->transaction->frame
                                 : walk->now->transaction == question->transaction);
}

void walk_charge(Walk *walk)
{
    const Record *record = walk->now->record;
    for (const FlowFinding *finding = next_flow_failure(record, NULL); finding;
         finding = next_flow_failure(record, finding)) {
        for (guint index = 0; index < walk->count; index++) {
            if (is_proven_by(walk, index, finding))
                walk->found[index] = (StepMatch){
                    .state = STEP_FAILED, .cause = walk->now, .failed_rule = finding->rule};
        }
    }
    walk_update(walk);
}
