/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/run.h"

#include "base/limits.h"

/* The first retransmission is due after T1, which is 2 s towards a UE (TS 24.229 7.7). */
#define T1_SECONDS 2

static const struct {
    const char *name;
    Verdict verdict;
    const char *reason;
} STATES[] = {
    [STEP_NOT_REACHED] = {"not reached", VERDICT_INCONCLUSIVE, "the capture ends before this step"},
    [STEP_PASS] = {"pass", VERDICT_PASS, NULL},
    [STEP_FAIL] = {"fail", VERDICT_FAIL, NULL},
    [STEP_INCONCLUSIVE] = {"inconclusive", VERDICT_INCONCLUSIVE, "a rule lacks its evidence"},
    [STEP_SKIPPED] = {"fail", VERDICT_FAIL, "the UE skipped this step"},
    [STEP_NOT_CAPTURED] = {"inconclusive", VERDICT_INCONCLUSIVE,
                           "not in the capture, or the network took another course"},
    [STEP_MAYBE_LOST] =
        {"inconclusive", VERDICT_INCONCLUSIVE,
         "not in the capture, which may have lost it: the network did not ask again"},
    [STEP_NOT_PROMPTED] = {"inconclusive", VERDICT_INCONCLUSIVE,
                           "the network did not send what this step answers"},
    [STEP_LEFT_OUT] = {"not seen", VERDICT_PASS, "the network did not ask for it"},
    [STEP_SEEN] = {"seen", VERDICT_PASS, NULL},
    [STEP_NOT_SEEN] = {"not seen", VERDICT_PASS, NULL},
    [STEP_NOT_OBSERVED] = {"not observed", VERDICT_PASS, NULL},
};

typedef struct {
    const Run *run;
    const TestCase *test_case;
    StepResult *results;
    guint next;    /* the first step that is not behind the UE */
    guint elapsed; /* how many of the run's messages have been taken */
} Walk;

const char *step_result_name(StepState state)
{
    return STATES[state].name;
}

const char *step_reason(StepState state)
{
    return STATES[state].reason;
}

/* The latest message so far that has these traits, or NULL. */
static const Record *find_occurred(const Walk *walk, Traits wanted)
{
    for (guint i = walk->elapsed; wanted && i-- > 0;) {
        if (traits_include(walk->run->records[i]->traits, wanted))
            return walk->run->records[i];
    }
    return NULL;
}

static bool is_prompted(const Walk *walk, const Step *step)
{
    return !step->prompt || find_occurred(walk, step->prompt);
}

/* Nothing answers an ACK or a response, so only the network's silence shows that it was sent: the
 * 2xx or request before it would have come again (RFC 3261 13.3.1.4 and 17.1.2.2). */
static bool went_unrepeated(const Walk *walk, const Step *step, const Record *latest)
{
    const Record *prompt = find_occurred(walk, step->prompt);
    if (!(step->message & (TRAIT_ACK | TRAIT_RESPONSE)) || !prompt || !prompt->original ||
        !latest->original)
        return false;
    guint32 copy_frame = prompt->original->first_copy_frame;
    return (!copy_frame || copy_frame > latest->frame) &&
           latest->original->seconds - prompt->original->seconds > T1_SECONDS;
}

static StepState state_of_missed(const Walk *walk, const Step *step)
{
    if (!(step->message & TRAIT_UE))
        return STEP_NOT_SEEN;
    if (!is_prompted(walk, step))
        return step->optional ? STEP_LEFT_OUT : STEP_NOT_PROMPTED;
    for (guint i = 0; i < MAX_EXCUSES; i++) {
        if (find_occurred(walk, step->excuses[i]))
            return STEP_NOT_CAPTURED;
    }
    const Record *latest = walk->run->records[walk->elapsed - 1];
    if (latest->after_cut)
        return STEP_NOT_CAPTURED;
    return went_unrepeated(walk, step, latest) ? STEP_MAYBE_LOST : STEP_SKIPPED;
}

static void pass_over(Walk *walk, guint until)
{
    for (; walk->next < until; walk->next++) {
        if (walk->results[walk->next].state == STEP_NOT_REACHED)
            walk->results[walk->next].state =
                state_of_missed(walk, &walk->test_case->steps[walk->next]);
    }
}

static StepState state_of_message(const Record *record)
{
    static const StepState OF_VERDICT[] = {STEP_PASS, STEP_INCONCLUSIVE, STEP_FAIL};
    if (!record->from_ue)
        return STEP_SEEN;
    return record->kind == RECORD_JUDGED ? OF_VERDICT[record->judgement.verdict]
                                         : STEP_INCONCLUSIVE;
}

/* Unprompted, an optional step or one of the voice call is just another message. */
static bool is_step(const Walk *walk, guint index, const Record *record)
{
    const Step *step = &walk->test_case->steps[index];
    return step->message && traits_include(record->traits, step->message) &&
           ((!step->optional && !(step->message & TRAIT_VOICE)) || is_prompted(walk, step));
}

/* Only the UE's messages move the walk on: the network may answer in any order. Returns the step.
 */
static guint take(Walk *walk, const Record *record)
{
    StepResult result = {state_of_message(record), record};
    for (guint index = walk->next; index < walk->test_case->step_count; index++) {
        if (walk->results[index].record || !is_step(walk, index, record))
            continue;
        walk->results[index] = result;
        if (record->from_ue && !walk->test_case->steps[index].optional)
            pass_over(walk, index + 1);
        return index + 1;
    }
    /* A step that the UE repeats, as after a challenge, is as bad as its worst attempt. */
    for (guint index = walk->next; index-- > 0;) {
        StepResult *earlier = &walk->results[index];
        if (!is_step(walk, index, record))
            continue;
        bool comes_late = !earlier->record && earlier->state != STEP_SKIPPED;
        if (comes_late ||
            (earlier->record && STATES[result.state].verdict > STATES[earlier->state].verdict))
            *earlier = result;
        return index + 1;
    }
    return 0;
}

static void conclude(const TestCase *test_case, Evaluation *evaluation)
{
    bool ue_is_done = true;
    bool last_is_reached = false;
    const Step *open_step = NULL;
    for (guint i = 0; i < test_case->step_count; i++) {
        const Step *step = &test_case->steps[i];
        StepState state = evaluation->steps[i].state;
        if (!step->message)
            continue;
        last_is_reached = state != STEP_NOT_REACHED;
        if (!last_is_reached && !(step->message & TRAIT_UE)) {
            open_step = step;
            continue;
        }
        ue_is_done &= last_is_reached;
        Verdict verdict = STATES[state].verdict;
        if (verdict > evaluation->verdict) {
            evaluation->verdict = verdict;
            evaluation->at = step;
        }
        if (step->purpose)
            evaluation->purposes[step->purpose - 1] =
                MAX(evaluation->purposes[step->purpose - 1], verdict);
    }
    evaluation->complete = ue_is_done && last_is_reached;
    if (!evaluation->complete && evaluation->verdict == VERDICT_PASS) {
        evaluation->verdict = VERDICT_INCONCLUSIVE;
        evaluation->at = open_step;
    }
}

/* Returns the step of the run's latest message, from 1. */
static guint evaluate(const Run *run, Evaluation *evaluation)
{
    const TestCase *test_case = run->test_case;
    Walk walk = {run, test_case, evaluation->steps, 0, 0};
    guint latest = 0;
    *evaluation = (Evaluation){0};
    for (guint i = 0; i < test_case->step_count; i++) {
        if (!test_case->steps[i].message)
            evaluation->steps[i].state = STEP_NOT_OBSERVED;
    }
    while (walk.elapsed < run->count) {
        const Record *record = run->records[walk.elapsed++];
        latest = take(&walk, record);
        if (record->traits & TRAIT_END)
            pass_over(&walk, test_case->step_count);
    }
    conclude(test_case, evaluation);
    return latest;
}

void run_evaluate(const Run *run, Evaluation *evaluation)
{
    evaluate(run, evaluation);
}

void run_free(Run *run)
{
    g_free(run->records);
    g_free(run);
}

void run_insert(Run *run, guint position, Record *record)
{
    if (run->count >= LIMIT_RUN_MESSAGES)
        return;
    run->records = g_renew(Record *, run->records, run->count + 1);
    for (guint i = run->count++; i > position; i--)
        run->records[i] = run->records[i - 1];
    run->records[position] = record;
}

void run_add(Run *run, Record *record)
{
    record->run = run;
    if (run->count >= LIMIT_RUN_MESSAGES)
        return;
    run_insert(run, run->count, record);
    if (!run->settled || !run->test_case)
        return;

    Evaluation evaluation;
    record->step = (guint8)evaluate(run, &evaluation);
    if (!run->decided && (evaluation.complete || evaluation.verdict == VERDICT_FAIL)) {
        run->decided = record->decides = true;
        run->verdict = (guint8)evaluation.verdict;
    }
    if (record->step || record->decides)
        record->test_case = run->test_case;
}

const char *evaluation_sentence(Arena *arena, const Run *run, const Evaluation *evaluation)
{
    const Step *step = evaluation->at;
    if (!step)
        return verdict_name(evaluation->verdict);
    StepState state = evaluation->steps[step - run->test_case->steps].state;
    const char *reason = step_reason(state);
    if (state == STEP_NOT_REACHED && run->count >= LIMIT_RUN_MESSAGES)
        reason = "the call is past the limit of " G_STRINGIFY(LIMIT_RUN_MESSAGES) " messages";
    return arena_printf(arena, "%s at step %s (%s)%s%s", verdict_name(evaluation->verdict),
                        step->label, step->text, reason ? ": " : "", reason ? reason : "");
}
