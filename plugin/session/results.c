/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a capture has shown so far, copied out for the reports. */
#include "session/internal.h"

static const char *copy(Arena *arena, const char *text)
{
    return text ? arena_copy(arena, slice_of(text)) : NULL;
}

static TestCaseResult *result_of(Arena *arena, const Run *run)
{
    const TestCase *test_case = run->test_case;
    TestCaseResult *result = arena_array(arena, TestCaseResult, 1);
    Evaluation evaluation;
    run_evaluate(run, &evaluation);
    *result = (TestCaseResult){
        .id = copy(arena, test_case->id),
        .title = copy(arena, test_case->title),
        .ue = ip_show(arena, &run->ue),
        .sentence = evaluation_sentence(arena, run, &evaluation),
        .at_step = evaluation.at ? copy(arena, evaluation.at->label) : NULL,
        .verdict = evaluation.verdict,
        .steps = arena_array(arena, ResultStep, test_case->step_count),
        .step_count = test_case->step_count,
        .purposes = arena_array(arena, ResultPurpose, test_case->purpose_count),
        .purpose_count = test_case->purpose_count,
    };
    for (guint i = 0; i < test_case->step_count; i++) {
        StepResult step = evaluation.steps[i];
        result->steps[i] =
            (ResultStep){copy(arena, test_case->steps[i].label),
                         copy(arena, test_case->steps[i].text), step_result_name(step.state),
                         step_reason(step.state), step.record ? step.record->frame : 0};
    }
    for (guint i = 0; i < test_case->purpose_count; i++)
        result->purposes[i] =
            (ResultPurpose){copy(arena, test_case->purposes[i]), evaluation.purposes[i]};
    return result;
}

GPtrArray *session_test_cases(const Session *session, Arena *arena)
{
    GPtrArray *results = g_ptr_array_new();
    for (guint i = 0; i < session->runs->len; i++) {
        const Run *run = session->runs->pdata[i];
        if (run->test_case)
            g_ptr_array_add(results, result_of(arena, run));
    }
    return results;
}

GPtrArray *session_attempts(const Session *session G_GNUC_UNUSED, Arena *arena G_GNUC_UNUSED,
                            const GPtrArray *test_cases G_GNUC_UNUSED)
{
    return g_ptr_array_new();
}

const char *session_decision_text(Arena *arena G_GNUC_UNUSED,
                                  const Decision *decision G_GNUC_UNUSED)
{
    return "";
}
