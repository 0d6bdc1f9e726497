/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/announce.h"

#include "flow/finding.h"
#include "testcase/mark.h"

static const char *const RULE_OF_STATE[STEP_LATE + 1] = {
    [STEP_SKIPPED] = "flow.step.missing",     [STEP_WRONG] = "flow.step.content",
    [STEP_FORBIDDEN] = "flow.step.forbidden", [STEP_EARLY] = "flow.step.time",
    [STEP_LATE] = "flow.step.time",
};

static void report_faults(Run *run, const Match *match, const Ruleset *ruleset, Recorder *recorder)
{
    Arena *scratch = recorder->event->arena;
    for (guint i = 0; i < match->test_case->step_count; i++) {
        const Step *step = &match->test_case->steps[i];
        const char *id = RULE_OF_STATE[match->steps[i].state];
        StepSet bit = (StepSet)1 << i;
        if (!id || (run->faults && run->faults->reported & bit))
            continue;
        if (!run->faults)
            run->faults = arena_array(recorder->store->arena, RunFaults, 1);
        run->faults->reported |= bit;
        const Rule *rule = ruleset_find(ruleset, id);
        const char *seen =
            arena_printf(scratch, "step %s of %s (%s): %s", step->label, match->test_case->id,
                         step->text, step_reason(scratch, match, i));
        /* Time runs out on a frame of any kind, which says nothing of the device. */
        guint32 about = recorder->event->kind == EVENT_TIMER ? run->frame : 0;
        if (flow_finding_add(recorder, rule, OUTCOME_FAIL, seen, about) != OUTCOME_FAIL)
            run->faults->waived |= bit;
    }
}

static const RunDecision *decide(const Match *match, const Conclusion *conclusion,
                                 Recorder *recorder)
{
    Arena *scratch = recorder->event->arena;
    RunDecision *decision = arena_array(recorder->store->arena, RunDecision, 1);
    *decision = (RunDecision){
        store_text(recorder->store, conclusion_sentence(scratch, match, conclusion)),
        store_text(recorder->store, match_remark(scratch, match)), *conclusion,
        conclusion->verdict == VERDICT_FAIL && match->steps[conclusion->at].state != STEP_FAILED};
    return decision;
}

void run_announce(Run *run, const Match *match, const Ruleset *ruleset, Recorder *recorder)
{
    const TestCase *test_case = match->test_case;
    if (match->is_named)
        report_faults(run, match, ruleset, recorder);
    Conclusion conclusion = match_conclude(match, run->faults ? run->faults->waived : 0);
    bool decides =
        conclusion.is_decided && (run->decided != test_case || run->verdict != conclusion.verdict);
    bool is_step = match->latest < test_case->step_count;
    if (!decides && !is_step)
        return;

    Record *record = recorder_record(recorder);
    if (!record->mark)
        record->mark = arena_array(recorder->store->arena, TestCaseMark, 1);
    else if (record->mark->decision)
        return;
    *record->mark =
        (TestCaseMark){test_case, run, is_step ? &test_case->steps[match->latest] : NULL,
                       decides ? decide(match, &conclusion, recorder) : NULL};
    if (decides) {
        run->decided = test_case;
        run->verdict = (guint8)conclusion.verdict;
    }
}
