/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/take.h"

/* The UE and the capture do not start a timer at the same instant. */
#define TOLERANCE SECONDS(1)

bool step_names(const Step *step, const Occurrence *message)
{
    return step->senders & (message->from_ue ? SENT_BY_UE : SENT_BY_NETWORK) &&
           pattern_matches(step->message, &message->summary);
}

bool walk_is_in_call(const Walk *walk, guint index)
{
    const Match *match = walk->match;
    const Call *call = walk->now->call;
    guint number = walk->steps[index].call;
    if (number == NO_CALL || match->calls[number])
        return number == NO_CALL || match->calls[number] == call;
    return call && !call->is_incoming && match_call_number(match, call) == NO_CALL &&
           call->frame >= match->frame && match->test_case->invites[number] != NO_STEP &&
           (step_begins_call(match->test_case, index) || !call->has_history);
}

bool walk_is_in_transaction(const Walk *walk, guint index)
{
    const Transaction *transaction = walk->now->transaction;
    guint question = walk->steps[index].answers;
    if (question == NO_STEP)
        return true;
    if (walk->now->summary.subject == METHOD_PRACK && !walk->now->summary.status)
        return walk->found[question].message != NULL;
    for (; question != NO_STEP; question = walk->steps[question].answers) {
        if (walk->found[question].message)
            return !transaction || transaction == walk->found[question].transaction;
        if (!walk->steps[question].message->lowest_status)
            break;
    }
    return !transaction || !transaction->frame;
}

guint walk_missing_gate(const Walk *walk, guint index)
{
    for (guint gate = 0; gate < index; gate++) {
        const Step *step = &walk->steps[gate];
        if (!walk_is_open(walk, gate) || !walk_owes(walk, gate))
            continue;
        if (step->senders == SENT_BY_NETWORK
                ? step->is_sign && (step->answers == NO_STEP || walk->found[step->answers].message)
                : step_begins_call(walk->match->test_case, gate) &&
                      step->call != walk->steps[index].call)
            return gate;
    }
    return NO_STEP;
}

static bool fits_step(const Walk *walk, guint index)
{
    const Step *step = &walk->steps[index];
    return !step->is_forbidden && step_names(step, walk->now) &&
           (walk->match->is_named || step_shows_sign(step, &walk->now->summary)) &&
           walk_is_in_call(walk, index);
}

bool walk_awaits(const Walk *walk, guint index)
{
    const Step *step = &walk->steps[index];
    const StepMatch *found = &walk->found[index];
    if (found->state == STEP_NOT_REACHED)
        return step->answers != NO_STEP || walk_owes(walk, index) ||
               walk_is_at(walk, MIN(index, step->instead_of));
    if (found->message || found->state == STEP_FAILED)
        return false;
    if (found->state == STEP_LATE)
        return index >= walk->cursor;
    return (step->call != NO_CALL || step->answers != NO_STEP) &&
           !(walk->match->is_named &&
             (found->state == STEP_LEFT_OUT || found->state == STEP_SKIPPED));
}

static bool is_early(const Walk *walk, guint index)
{
    Time earliest = 0;
    Time start = 0;
    const Occurrence *now = walk->now;
    if (!walk->match->is_named ||
        !walk_time_of(walk, index, walk->steps[index].not_before, &earliest))
        return false;
    /* The clock of a modem's NAS log counts only where it runs on from that of SIP. */
    bool is_timed = now->is_timed || (subject_is_nas(now->summary.subject) &&
                                      walk_time_of(walk, index, (TimeLimit){1, false}, &start) &&
                                      now->time > start - SECONDS(1));
    return is_timed && now->time < earliest - TOLERANCE;
}

static StepState state_of_ue_message(const Walk *walk, guint index)
{
    static const StepState OF_VERDICT[] = {STEP_PASSED, STEP_LACKING, STEP_FAILED};
    const Step *step = &walk->steps[index];
    const Occurrence *now = walk->now;
    const Record *record = now->record;
    StepState state = step_is_nas(step) && step->must ? STEP_PASSED : STEP_SEEN;
    if (record && record->kind == RECORD_JUDGED)
        state = OF_VERDICT[record->judgement.verdict];
    else if (record && record->kind == RECORD_SKIPPED)
        state = STEP_LACKING;
    if (state == STEP_FAILED || next_flow_failure(record, NULL))
        return STEP_FAILED;
    bool is_right = pattern_matches(step->message, &now->summary) &&
                    (!step->must || pattern_matches(step->must, &now->summary));
    if (!is_right && walk->match->is_named)
        return state == STEP_LACKING && now->may_follow_hidden ? state : STEP_WRONG;
    if (!is_right && !step->is_sign)
        return STEP_DIFFERS;
    return is_early(walk, index) ? STEP_EARLY : state;
}

/* A later call of the device is the named test case again only if it is of the same kind. After a
 * registration of its own, a missing location does not make it another kind. */
static bool is_other_call(const Walk *walk, guint index)
{
    const Match *match = walk->match;
    MessageSummary summary = walk->now->summary;
    if (!match->is_repetition || !step_begins_call(match->test_case, index) ||
        step_shows_sign(&walk->steps[index], &summary))
        return false;
    summary.traits ^= TRAIT(A8);
    return walk->now->frame == match->frame || !step_shows_sign(&walk->steps[index], &summary);
}

static bool has_skipped(const Walk *walk)
{
    guint index = 0;
    while (index < walk->count && walk->found[index].state != STEP_SKIPPED)
        index++;
    return index < walk->count;
}

/* A UE that gets no answer rightly takes another course. Returns the step at which the network fell
 * silent, or NO_STEP. */
static guint missing_answer_before(const Walk *walk, guint index)
{
    guint silent = NO_STEP;
    for (index = walk_step_before(walk, index); index != NO_STEP;
         index = walk_step_before(walk, index)) {
        StepState state = walk->found[index].state;
        if (state == STEP_NOT_SEEN)
            silent = index;
        else if (state != STEP_NOT_PROMPTED)
            return walk->found[index].message ? silent : NO_STEP;
    }
    return NO_STEP;
}

/* A UE may put its voice call on hold while it registers. */
static bool may_still_come(const Walk *walk, const Step *step)
{
    return step->call != NO_CALL && walk->match->test_case->invites[step->call] == NO_STEP &&
           !walk->now->call;
}

static void move_beyond(Walk *walk, guint index)
{
    for (guint earlier = 0; earlier < index; earlier++) {
        const Step *step = &walk->steps[earlier];
        if (step->is_parallel || !walk_is_open(walk, earlier))
            continue;
        if (step->is_forbidden)
            walk->found[earlier].state = STEP_KEPT;
        else if (walk->now->from_ue && !may_still_come(walk, step))
            walk_pass_over(walk, earlier);
    }
    walk->cursor = MAX(walk->cursor, index + 1);
}

/* What the step's message shows of other steps: its alternative is not owed, its request was sent,
 * an UPDATE needs no ACK, and an unreliable response no PRACK. */
static void settle_related(Walk *walk, guint index)
{
    const Step *step = &walk->steps[index];
    const Occurrence *now = walk->now;
    if (step->instead_of != NO_STEP)
        walk_leave_out(walk, step->instead_of);
    if (step->answers != NO_STEP && !now->from_ue && walk_is_open(walk, step->answers))
        walk->found[step->answers].state = STEP_NOT_CAPTURED;
    for (guint later = index + 1; later < walk->count; later++) {
        const Step *other = &walk->steps[later];
        bool is_needless =
            other->answers == index &&
            ((other->message->subject == METHOD_ACK && now->summary.subject == METHOD_UPDATE) ||
             (other->message->subject == METHOD_PRACK && !other->message->lowest_status &&
              !occurrence_has(now, TRAIT(RELIABLE))));
        if (is_needless || other->instead_of == index)
            walk_leave_out(walk, later);
    }
}

void take_as_step(Walk *walk, guint index)
{
    Match *match = walk->match;
    const Step *step = &walk->steps[index];
    const Occurrence *now = walk->now;
    StepMatch *found = &walk->found[index];
    if (is_other_call(walk, index)) {
        match->is_misfit = match->has_ended = true;
        return;
    }
    if (step->call != NO_CALL)
        match->calls[step->call] = now->call;
    if (!step->is_optional && !step->is_parallel)
        move_beyond(walk, index);
    settle_related(walk, index);
    if (match->is_repetition && now->frame == match->frame && has_skipped(walk)) {
        match->is_misfit = match->has_ended = true;
        return;
    }

    StepState state = now->from_ue ? state_of_ue_message(walk, index) : STEP_SEEN;
    guint unanswered = match->is_named && step->must && !pattern_matches(step->must, &now->summary)
                           ? missing_answer_before(walk, index)
                           : NO_STEP;
    if (unanswered != NO_STEP) {
        walk_leave_script(walk, unanswered, STEP_UNANSWERED);
        return;
    }
    const FlowFinding *failure = next_flow_failure(now->record, NULL);
    if (found->state < STEP_FAILED || !(match->is_named || found->message))
        *found = (StepMatch){.state = state, .failed_rule = failure ? failure->rule : NULL};
    if (!found->message)
        found->message = now;
    found->transaction = now->transaction;
    match->latest = (guint8)index;
    if (match->is_named && step->given && !pattern_matches(step->given, &now->summary))
        walk_leave_script(walk, index, STEP_UNMET);
    else if (!now->from_ue && is_early(walk, index))
        walk_leave_script(walk, index, STEP_MISTIMED);
}

bool take_if_awaited(Walk *walk)
{
    for (guint index = 0; index < walk->count; index++) {
        if (fits_step(walk, index) && walk_awaits(walk, index) &&
            walk_is_in_transaction(walk, index) && walk_missing_gate(walk, index) == NO_STEP) {
            take_as_step(walk, index);
            return true;
        }
    }
    return false;
}

guint walk_final_answer(const Walk *walk, guint index)
{
    for (guint later = index + 1; later < walk->count; later++) {
        const Step *step = &walk->steps[later];
        if (step->answers == index && step->message->highest_status >= 200 &&
            walk_owes(walk, later))
            return later;
    }
    return NO_STEP;
}

/* A request may be sent anew while it has no answer. A label also lets the UE start again after a
 * refusal, or with another registration. */
static bool may_try_again(const Walk *walk, guint index)
{
    const Match *match = walk->match;
    guint answer = walk_final_answer(walk, index);
    bool may_restart = !match->is_named && walk->steps[index].call == NO_CALL;
    if (answer == NO_STEP || (walk->found[answer].message && !may_restart))
        return false;
    for (guint later = index + 1; later < walk->count; later++) {
        const Step *step = &walk->steps[later];
        if (walk->found[later].message && !step_is_nas(step) &&
            (may_restart ? step->call != NO_CALL : step->senders == SENT_BY_UE))
            return false;
    }
    return walk->next < walk->count || match->left_at != NO_STEP;
}

bool take_if_tried_again(Walk *walk)
{
    guint index = walk->now->from_ue ? walk->count : 0;
    while (index-- > 0) {
        if (!walk->found[index].message || !fits_step(walk, index) || !may_try_again(walk, index))
            continue;
        for (guint later = index + 1; later < walk->count; later++) {
            if (!step_is_nas(&walk->steps[later]))
                walk->found[later] = (StepMatch){0};
        }
        walk->match->left_at = NO_STEP;
        walk->cursor = MIN(walk->cursor, index);
        take_as_step(walk, index);
        return true;
    }
    return false;
}
