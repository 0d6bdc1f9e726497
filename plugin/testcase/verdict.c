/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/verdict.h"

static bool has_step(StepSet set, guint index)
{
    return set >> index & 1;
}

static Verdict verdict_of(const Match *match, guint index, StepSet waived)
{
    StepState state = match->steps[index].state;
    if (state >= STEP_FAILED)
        return has_step(waived, index) && state != STEP_FAILED ? VERDICT_PASS : VERDICT_FAIL;
    return state == STEP_NOT_REACHED || state >= STEP_LACKING ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
}

bool match_shows_signs(const Match *match)
{
    const TestCase *test_case = match->test_case;
    for (guint i = 0; i < test_case->step_count; i++) {
        const Step *step = &test_case->steps[i];
        const StepMatch *found = &match->steps[i];
        /* A network that never answers has been silent enough. */
        bool is_silent =
            found->state == STEP_KEPT || (match->is_final && found->state == STEP_NOT_REACHED &&
                                          step->senders == SENT_BY_NETWORK);
        if (step->is_sign && !(step->is_forbidden ? is_silent : found->message != NULL) &&
            !(match->is_named && step->is_optional))
            return false;
    }
    return true;
}

bool match_is_label(const Match *match)
{
    for (guint i = 0; i < match->test_case->step_count; i++) {
        if (match->steps[i].state == STEP_SKIPPED || match->steps[i].state == STEP_OVERTAKEN)
            return false;
    }
    return !match->is_misfit && match->left_at == NO_STEP && match_shows_signs(match);
}

/* Of the steps that were not reached, one that the UE owes says the most. */
static bool is_telling(const Match *match, guint index)
{
    const Step *step = &match->test_case->steps[index];
    return match->steps[index].state != STEP_NOT_REACHED ||
           (step->senders == SENT_BY_UE && !step->is_forbidden) || step->is_sign;
}

Conclusion match_conclude(const Match *match, StepSet waived)
{
    const TestCase *test_case = match->test_case;
    Conclusion conclusion = {.at = NO_STEP, .is_decided = true};
    for (guint i = 0; i < test_case->step_count; i++) {
        const Step *step = &test_case->steps[i];
        StepState state = match->steps[i].state;
        Verdict verdict = verdict_of(match, i, waived);
        if (state == STEP_NOT_REACHED || (state == STEP_NOT_SHOWN && step->message))
            conclusion.is_decided = false;
        if (step->purpose) {
            bool is_untried = state == STEP_LEFT_OUT && match_leaves_free(match, i) &&
                              (step->answers == NO_STEP || !match->steps[step->answers].message);
            guint8 *purpose = &conclusion.purposes[step->purpose - 1];
            *purpose = (guint8)MAX(*purpose, is_untried ? VERDICT_INCONCLUSIVE : verdict);
        }
        if (verdict == VERDICT_PASS || verdict < conclusion.verdict ||
            (state == STEP_NOT_REACHED && match_leaves_free(match, i)))
            continue;
        if (verdict > conclusion.verdict || i == match->left_at ||
            (!is_telling(match, conclusion.at) && is_telling(match, i)))
            conclusion.at = (guint8)i;
        conclusion.verdict = verdict;
    }
    conclusion.is_decided |= conclusion.verdict == VERDICT_FAIL || match->left_at != NO_STEP;
    return conclusion;
}

static const char *step_result_name(const Match *match, guint index, StepSet waived)
{
    switch (match->steps[index].state) {
    case STEP_NOT_REACHED:
        return "not reached";
    case STEP_SEEN:
        return "seen";
    case STEP_LEFT_OUT:
    case STEP_NOT_SEEN:
        return "not seen";
    case STEP_NOT_OBSERVED:
        return "not observed";
    default:
        return verdict_name(verdict_of(match, index, waived));
    }
}

static const char *sending(Arena *arena, const Occurrence *message)
{
    return arena_printf(arena, "the %s sent %s in frame %u", message->from_ue ? "UE" : "network",
                        summary_name(arena, &message->summary), message->frame);
}

static const char *difference(Arena *arena, const Match *match, const Pattern *pattern,
                              const Occurrence *message)
{
    return arena_printf(
        arena, "the %s %s", summary_name(arena, &message->summary),
        pattern_difference(arena, match->test_case->urns, pattern, &message->summary));
}

static const char *limit_text(Arena *arena, TimeLimit limit)
{
    return arena_printf(
        arena, limit.is_percent ? "%u %% of the registration's time" : "%u s from the step before",
        limit.amount);
}

static const char *why_mistimed(Arena *arena, const Step *step, const StepMatch *found)
{
    if (step->is_forbidden)
        return "its time had run out before the step began";
    if (found->message)
        return arena_printf(arena, "the network left the script: it did not wait for %s",
                            limit_text(arena, step->not_before));
    return arena_printf(arena, "the network left the script: it did not send this within %s",
                        limit_text(arena, step->within));
}

static const char *why_not_reached(const Match *match, const Step *step)
{
    if (match->left_at != NO_STEP)
        return "the run left the script before this step";
    if (step->is_forbidden)
        return "the capture does not reach the end of this step";
    return "the capture does not reach this step";
}

const char *step_reason(Arena *arena, const Match *match, guint index)
{
    static const char *const REASONS[STEP_LATE + 1] = {
        [STEP_LACKING] = "a rule lacks its evidence",
        [STEP_NOT_CAPTURED] = "not in the capture",
        [STEP_MAYBE_LOST] = "not in the capture, which may have lost it",
        [STEP_NOT_PROMPTED] = "the network did not send what this step answers",
        [STEP_OVERTAKEN] = "the network went on without waiting for it",
        [STEP_UNANSWERED] = "the network left the script: the UE went on without this answer",
        [STEP_SKIPPED] = "the UE skipped this step",
    };
    const Step *step = &match->test_case->steps[index];
    const StepMatch *found = &match->steps[index];
    switch (found->state) {
    case STEP_NOT_REACHED:
        return why_not_reached(match, step);
    case STEP_LEFT_OUT:
        return step->is_choice && !match->is_named ? "the call took another course, as it may"
                                                   : "it was not owed";
    case STEP_NOT_SHOWN:
        return step->message ? "SIP cannot show this step, and the capture has no NAS that does"
                             : "no capture shows this step";
    case STEP_DIFFERS:
    case STEP_WRONG:
        return pattern_matches(step->message, &found->message->summary)
                   ? difference(arena, match, step->must, found->message)
                   : sending(arena, found->message);
    case STEP_UNMET:
        return arena_printf(arena, "the %s left the script: %s",
                            found->message->from_ue ? "run" : "network",
                            difference(arena, match, step->given, found->message));
    case STEP_REPLACED:
        return arena_printf(arena, "the run left the script: %s", sending(arena, found->cause));
    case STEP_MISTIMED:
        return why_mistimed(arena, step, found);
    case STEP_FAILED:
        return found->failed_rule
                   ? arena_printf(arena, "%s fails in frame %u", found->failed_rule->id,
                                  (found->cause ? found->cause : found->message)->frame)
                   : NULL;
    case STEP_FORBIDDEN:
        return sending(arena, found->cause);
    case STEP_EARLY:
        return arena_printf(arena, "it comes before %s", limit_text(arena, step->not_before));
    case STEP_LATE:
        return arena_printf(arena, "it did not come within %s", limit_text(arena, step->within));
    default:
        return REASONS[found->state];
    }
}

static const char *copy(Arena *arena, const char *text)
{
    return text ? arena_copy(arena, slice_of(text)) : NULL;
}

const char *conclusion_sentence(Arena *arena, const Match *match, const Conclusion *conclusion)
{
    if (conclusion->at == NO_STEP)
        return verdict_name(conclusion->verdict);
    const Step *step = &match->test_case->steps[conclusion->at];
    const char *reason = step_reason(arena, match, conclusion->at);
    return arena_printf(arena, "%s at step %s (%s)%s%s", verdict_name(conclusion->verdict),
                        step->label, step->text, reason ? ": " : "", reason ? reason : "");
}

const char *match_remark(Arena *arena, const Match *match)
{
    const TestCase *test_case = match->test_case;
    g_autoptr(GString) others = g_string_new(test_case->lookalikes);
    for (guint i = 0; i < test_case->step_count; i++) {
        if (test_case->steps[i].tells_from && !match->steps[i].message)
            g_string_append_printf(others, "%s%s", others->len ? ", " : "",
                                   test_case->steps[i].tells_from);
    }
    return others->len && !match->is_named
               ? arena_printf(arena, "The capture cannot tell this from %s.", others->str)
               : NULL;
}

static ResultStep step_result(Arena *arena, const Match *match, guint index, StepSet waived)
{
    const Step *step = &match->test_case->steps[index];
    const StepMatch *found = &match->steps[index];
    const Occurrence *shown = found->message;
    if (!shown && (found->state == STEP_FORBIDDEN || found->state == STEP_REPLACED))
        shown = found->cause;
    return (ResultStep){.label = copy(arena, step->label),
                        .text = copy(arena, step->text),
                        .result = step_result_name(match, index, waived),
                        .reason = step_reason(arena, match, index),
                        .frame = shown ? shown->frame : 0};
}

TestCaseResult *match_result(Arena *arena, const Match *match, StepSet waived)
{
    const TestCase *test_case = match->test_case;
    Conclusion conclusion = match_conclude(match, waived);
    TestCaseResult *result = arena_array(arena, TestCaseResult, 1);
    *result = (TestCaseResult){
        .id = copy(arena, test_case->id),
        .title = arena_printf(arena, "%s (%s)", test_case->title, test_case->clause),
        .sentence = conclusion_sentence(arena, match, &conclusion),
        .remark = match_remark(arena, match),
        .verdict = conclusion.verdict,
        .steps = arena_array(arena, ResultStep, test_case->step_count),
        .step_count = test_case->step_count,
        .purposes = arena_array(arena, ResultPurpose, test_case->purpose_count),
        .purpose_count = test_case->purpose_count};
    for (guint i = 0; i < test_case->step_count; i++)
        result->steps[i] = step_result(arena, match, i, waived);
    for (guint i = 0; i < test_case->purpose_count; i++)
        result->purposes[i] =
            (ResultPurpose){copy(arena, test_case->purposes[i]), conclusion.purposes[i]};
    if (conclusion.at != NO_STEP)
        result->at_step = result->steps[conclusion.at].label;
    return result;
}
