/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/take.h"

/* A response may cross the first retransmissions of its request. */
#define REPEATS_THAT_PROVE 3

static bool take_if_forbidden(Walk *walk)
{
    Match *match = walk->match;
    const Occurrence *now = walk->now;
    for (guint index = 0; index < walk->count; index++) {
        const Step *step = &walk->steps[index];
        if (!step->is_forbidden || !walk_is_at(walk, index) || !step_names(step, now) ||
            (now->call && !occurrence_is_invite(now) && !walk_is_in_call(walk, index)) ||
            !walk_is_in_transaction(walk, index))
            continue;
        /* After its silence, the network may answer the UE's CANCEL with 487. */
        if (walk->found[index].state == STEP_KEPT && walk->extra && now->summary.status == 487)
            continue;
        if (!match->is_named) {
            bool is_over = walk->next == walk->count && !walk_is_open(walk, index);
            match->is_misfit = match->has_ended = !step->is_choice && !is_over;
            return match->is_misfit;
        }
        if (walk->found[index].state == STEP_KEPT || now->frame < match->frame)
            continue;
        if (!now->from_ue)
            walk_leave_script(walk, index, STEP_REPLACED);
        else if (walk_is_open(walk, index))
            walk->found[index] = (StepMatch){.state = STEP_FORBIDDEN, .cause = now};
        match->latest = (guint8)index;
        return true;
    }
    return false;
}

static void take_other_response(Walk *walk)
{
    const Occurrence *now = walk->now;
    for (guint index = 0; index < walk->count; index++) {
        const StepMatch *found = &walk->found[index];
        if (!found->message || found->transaction != now->transaction ||
            found->message->from_ue == now->from_ue)
            continue;
        guint answer = walk_final_answer(walk, index);
        if (answer == NO_STEP || walk->steps[index].message->lowest_status ||
            !walk_awaits(walk, answer))
            continue;
        if (walk->steps[answer].is_choice && !walk->match->is_named &&
            !(now->record && now->record->kind == RECORD_JUDGED))
            walk_leave_out(walk, answer);
        else if (now->from_ue)
            take_as_step(walk, answer);
        else
            walk_leave_script(walk, MIN(answer, walk_missing_gate(walk, answer)), STEP_REPLACED);
        return;
    }
}

/* A BYE of the network that crosses the script's own changes nothing. One of the UE does, since the
 * UE then no longer owes a 200 OK. */
static void take_other_release(Walk *walk, guint call)
{
    const Occurrence *now = walk->now;
    for (guint index = 0; index < walk->count; index++) {
        const Occurrence *message = walk->found[index].message;
        if (message && walk->steps[index].call == call &&
            occurrence_is_request(message, METHOD_BYE) &&
            (!now->from_ue || walk->next >= walk->count ||
             walk->steps[walk->next].answers != index))
            return;
    }
    if (walk->match->is_named && walk->next < walk->count)
        walk_leave_script(walk, walk->next, STEP_REPLACED);
    if (walk->match->is_named || now->summary.subject != METHOD_BYE ||
        occurrence_has(now, TRAIT(EARLY)))
        return;
    for (guint index = 0; index < walk->count; index++) {
        const Step *step = &walk->steps[index];
        if (step->call == call && step->is_choice && pattern_has_subject(step->message, METHOD_BYE))
            walk_leave_out(walk, index);
        else if (step->call == call)
            walk_pass_over(walk, index);
    }
}

/* The device goes on to something else. A label is then whole, but for what was free to choose. */
static void end_label(Walk *walk)
{
    for (guint index = 0; index < walk->count; index++) {
        if (walk->steps[index].is_choice)
            walk_pass_over(walk, index);
    }
    walk_update(walk);
    walk->match->is_misfit = walk->next < walk->count;
    walk->match->has_ended = true;
}

static bool is_emergency_refused_in_nas(const Occurrence *message)
{
    guint kind = message->summary.subject - (guint)SUBJECT_NAS;
    return (kind == NAS_ATTACH_REJECT || kind == NAS_BEARER_REJECT || kind == NAS_SERVICE_REJECT) &&
           occurrence_has(message, TRAIT(EMERGENCY));
}

/* A step with a time in seconds is one that the UE takes by itself, and not at the user's word. */
static void call_instead_of_step(Walk *walk)
{
    const Step *step = &walk->steps[walk->next];
    if (step->senders != SENT_BY_UE || !step->within.amount || step->within.is_percent ||
        walk->now->may_follow_hidden ||
        (step->call != NO_CALL && !step_begins_call(walk->match->test_case, walk->next)))
        return;
    walk->found[walk->next] = (StepMatch){.state = STEP_SKIPPED, .cause = walk->now};
    walk->match->latest = OTHER_MESSAGE;
    walk->match->has_ended = true;
}

static void take_other(Walk *walk)
{
    Match *match = walk->match;
    const Occurrence *now = walk->now;
    guint call = match_call_number(match, now->call);
    bool is_new_call = (call == NO_CALL && occurrence_is_invite(now)) ||
                       now->summary.subject == SUBJECT_NAS + NAS_CS_SETUP;
    if (now->summary.status >= 200 && now->transaction) {
        take_other_response(walk);
    } else if (now->frame < match->frame) {
        return;
    } else if (call != NO_CALL && (occurrence_is_request(now, METHOD_BYE) ||
                                   occurrence_is_request(now, METHOD_CANCEL))) {
        take_other_release(walk, call);
    } else if (match->is_named) {
        if (walk->next < walk->count && is_emergency_refused_in_nas(now))
            walk_leave_script(walk, walk->next, STEP_REPLACED);
        else if (walk->next < walk->count && is_new_call)
            call_instead_of_step(walk);
    } else if (is_new_call || (occurrence_has(now, TRAIT(INITIAL)) &&
                               !(now->summary.traits & (TRAIT(CONNECTED) | TRAIT(RINGING))))) {
        end_label(walk);
    }
}

static void count_repeat(Walk *walk)
{
    for (guint index = 0; index < walk->count && !walk->now->from_ue; index++) {
        StepMatch *found = &walk->found[index];
        if (!found->message || found->transaction != walk->now->transaction ||
            found->message->from_ue || ++found->repeats < REPEATS_THAT_PROVE)
            continue;
        guint answer = walk_final_answer(walk, index);
        if (answer != NO_STEP && walk->steps[answer].call == NO_CALL)
            walk_pass_over(walk, answer);
    }
}

static bool take_if_allowed(Walk *walk)
{
    if (!pattern_matches(walk->match->test_case->allowed, &walk->now->summary) || !walk->cursor ||
        walk->next == walk->count)
        return false;
    walk->match->latest = OTHER_MESSAGE;
    if (walk->now->from_ue)
        walk->extra = walk->now;
    return true;
}

static void take_message(Walk *walk)
{
    const Match *match = walk->match;
    bool is_refused = match->left_at != NO_STEP;
    if (walk->now->is_repeat)
        count_repeat(walk);
    else if (is_refused)
        take_if_tried_again(walk);
    else if (!take_if_forbidden(walk) && !take_if_awaited(walk) && !take_if_allowed(walk) &&
             !take_if_tried_again(walk))
        take_other(walk);
}

/* Once the sequence is through, the parallel steps are overdue. */
static void pass_over_parallel(Walk *walk)
{
    for (guint index = 0; walk->next == walk->count && index < walk->count; index++) {
        if (walk->steps[index].is_parallel)
            walk_pass_over(walk, index);
    }
}

/* Gives the steps that nothing has touched the state in which they are reported. */
static void settle_untouched(Walk *walk)
{
    bool is_through = walk->next == walk->count && walk->match->left_at == NO_STEP;
    for (guint index = 0; index < walk->count; index++) {
        const Step *step = &walk->steps[index];
        StepState *state = &walk->found[index].state;
        if (*state != STEP_NOT_REACHED)
            continue;
        if (!step->message)
            *state = step->is_decisive ? STEP_NOT_SHOWN : STEP_NOT_OBSERVED;
        else if (step->is_forbidden)
            *state =
                (is_through || !walk->match->is_named) && !step->within.amount ? STEP_KEPT : *state;
        else if (!walk_owes(walk, index))
            *state = step_is_nas(step) ? STEP_NOT_OBSERVED : STEP_NOT_SEEN;
        else if (step_is_nas(step) && index == walk->next && walk->match->left_at == NO_STEP)
            *state = STEP_NOT_SHOWN;
        else if (index < walk->cursor && step->senders == SENT_BY_NETWORK)
            *state = STEP_NOT_SEEN;
    }
}

void match_walk(Match *match, const Occurrence *const *occurrences, guint count)
{
    const TestCase *test_case = match->test_case;
    Walk walk = {.match = match,
                 .steps = test_case->steps,
                 .found = match->steps,
                 .count = test_case->step_count};
    memset(match->steps, 0, walk.count * sizeof match->steps[0]);
    match->is_misfit = match->has_ended = false;
    match->left_at = match->latest = NO_STEP;
    match->deadline = 0;
    walk_update(&walk);
    for (guint i = 0; i < count; i++) {
        match->latest = NO_STEP;
        if (match->has_ended)
            break;
        const Occurrence *now = walk.now = occurrences[i];
        if (match->deadline)
            walk_check_clock(&walk);
        if (now->granted_seconds)
            walk.grant = now;
        if (now->summary.subject != SUBJECT_NONE && !match->has_ended)
            take_message(&walk);
        walk_update(&walk);
        pass_over_parallel(&walk);
        if (now->record && now->record->flow)
            walk_charge(&walk);
        walk_check_clock(&walk);
    }
    settle_untouched(&walk);
}
