/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/walk.h"

/* The UE and the capture do not start a timer at the same instant. */
#define TOLERANCE SECONDS(1)
/* A response may cross the first retransmissions of its request. */
#define REPEATS_THAT_PROVE 3

static bool is_message_of(const Step *step, const Occurrence *message)
{
    return step->senders & (message->from_ue ? SENT_BY_UE : SENT_BY_NETWORK) &&
           pattern_matches(step->message, &message->summary);
}

guint match_call_number(const Match *match, const Call *call)
{
    for (guint number = 0; call && number < match->test_case->call_count; number++) {
        if (match->calls[number] == call)
            return number;
    }
    return NO_CALL;
}

static bool is_in_call(const Walk *walk, guint index)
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

/* An answer stands alone where the capture lost what it answers. */
static bool is_in_transaction(const Walk *walk, guint index)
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

/* The later steps mean nothing before their call has begun, or before the network has done what
 * the test case is about. Returns the first such step that is missing, or NO_STEP. */
static guint missing_gate(const Walk *walk, guint index)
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
    return !step->is_forbidden && is_message_of(step, walk->now) &&
           (walk->match->is_named || step_shows_sign(step, &walk->now->summary)) &&
           is_in_call(walk, index);
}

/* A message of a call, or an answer, may come late; a failure that was reported stands. */
static bool awaits(const Walk *walk, guint index)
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

static void move_beyond(Walk *walk, guint index)
{
    for (guint earlier = 0; earlier < index; earlier++) {
        const Step *step = &walk->steps[earlier];
        if (step->is_parallel || !walk_is_open(walk, earlier))
            continue;
        if (step->is_forbidden)
            walk->found[earlier].state = STEP_KEPT;
        else if (walk->now->from_ue)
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

static void take(Walk *walk, guint index)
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

static bool take_if_awaited(Walk *walk)
{
    for (guint index = 0; index < walk->count; index++) {
        if (fits_step(walk, index) && awaits(walk, index) && is_in_transaction(walk, index) &&
            missing_gate(walk, index) == NO_STEP) {
            take(walk, index);
            return true;
        }
    }
    return false;
}

/* The step that gives the final response to this one, or NO_STEP. */
static guint final_answer(const Walk *walk, guint index)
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
    guint answer = final_answer(walk, index);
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

static bool take_if_tried_again(Walk *walk)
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
        take(walk, index);
        return true;
    }
    return false;
}

static bool take_if_forbidden(Walk *walk)
{
    Match *match = walk->match;
    const Occurrence *now = walk->now;
    for (guint index = 0; index < walk->count; index++) {
        const Step *step = &walk->steps[index];
        if (!step->is_forbidden || !walk_is_at(walk, index) || !is_message_of(step, now) ||
            (now->call && !occurrence_is_invite(now) && !is_in_call(walk, index)) ||
            !is_in_transaction(walk, index))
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
        guint answer = final_answer(walk, index);
        if (answer == NO_STEP || walk->steps[index].message->lowest_status || !awaits(walk, answer))
            continue;
        if (walk->steps[answer].is_choice && !walk->match->is_named &&
            !(now->record && now->record->kind == RECORD_JUDGED))
            walk_leave_out(walk, answer);
        else if (now->from_ue)
            take(walk, answer);
        else
            walk_leave_script(walk, MIN(answer, missing_gate(walk, answer)), STEP_REPLACED);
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

static void take_other(Walk *walk)
{
    Match *match = walk->match;
    const Occurrence *now = walk->now;
    guint call = match_call_number(match, now->call);
    if (now->summary.status >= 200 && now->transaction) {
        take_other_response(walk);
    } else if (now->frame < match->frame) {
        return;
    } else if (call != NO_CALL && (occurrence_is_request(now, METHOD_BYE) ||
                                   occurrence_is_request(now, METHOD_CANCEL))) {
        take_other_release(walk, call);
    } else if (match->is_named) {
        if (is_emergency_refused_in_nas(now) && walk->next < walk->count)
            walk_leave_script(walk, walk->next, STEP_REPLACED);
    } else if ((call == NO_CALL && occurrence_is_invite(now)) ||
               now->summary.subject == SUBJECT_NAS + NAS_CS_SETUP ||
               (occurrence_has(now, TRAIT(INITIAL)) &&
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
        guint answer = final_answer(walk, index);
        if (answer != NO_STEP && walk->steps[answer].call == NO_CALL)
            walk_pass_over(walk, answer);
    }
}

static void take_message(Walk *walk)
{
    const Match *match = walk->match;
    bool is_refused = match->left_at != NO_STEP;
    if (walk->now->is_repeat)
        count_repeat(walk);
    else if (is_refused)
        take_if_tried_again(walk);
    else if (take_if_forbidden(walk) || take_if_awaited(walk))
        return;
    else if (pattern_matches(match->test_case->allowed, &walk->now->summary) && walk->cursor)
        walk->match->latest = ALLOWED_MESSAGE;
    else if (!take_if_tried_again(walk))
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
            *state = is_through && !step->within.amount ? STEP_KEPT : *state;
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
