/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/finding.h"

#include "engine/embedded.h"

static bool is_in(const EmbeddedFile *file, const char *text)
{
    while (file->name && !strstr(file->text, text))
        file++;
    return file->name;
}

const char *mask_unless_built_in(const Mask *mask, const char *text)
{
    if (!mask->is_on || !text)
        return text;
    return is_in(EMBEDDED_RULES, text) || is_in(EMBEDDED_TEST_CASES, text) ||
                   is_in(EMBEDDED_PROCEDURES, text)
               ? text
               : mask_sentence(mask, text);
}

static ShownFinding show(const Mask *mask, const Rule *rule, Result result, const char *seen,
                         const char *expected)
{
    return (ShownFinding){
        .rule = rule,
        .result = result,
        .seen = seen,
        .expected = expected == rule->expect ? mask_unless_built_in(mask, expected)
                                             : mask_sentence(mask, expected),
        .note = result <= RESULT_WARN ? mask_unless_built_in(mask, rule->note) : NULL,
    };
}

ShownFinding finding_show(const Mask *mask, const Judgement *judgement, Finding finding)
{
    const char *seen = finding_seen(mask->arena, judgement, finding);
    ShownFinding shown =
        show(mask, finding_rule(judgement, finding), finding_result(finding),
             finding.outcome == OUTCOME_UNDECIDED ? seen : mask_sentence(mask, seen),
             finding_expected(judgement, finding));
    shown.line = finding_line(judgement, finding);
    return shown;
}

Result flow_finding_result(const FlowFinding *finding)
{
    return finding_result((Finding){.outcome = finding->outcome});
}

ShownFinding flow_finding_show(const Mask *mask, const FlowFinding *finding)
{
    return show(mask, finding->rule, flow_finding_result(finding),
                mask_sentence(mask, flow_finding_seen(mask->arena, finding)),
                finding->rule->expect);
}

const char *shown_sentence(Arena *arena, const ShownFinding *finding)
{
    Rule shown = {.note = finding->note};
    return finding->result == RESULT_UNCHECKED
               ? finding->seen
               : finding_join(arena, &shown, finding->seen, finding->expected);
}

TestCaseResult test_case_show(const Mask *mask, const TestCaseResult *result)
{
    TestCaseResult shown = *result;
    const char *ue = mask_value(mask, STAND_IN_ADDRESS, slice_of(result->ue));
    shown.ue = ue ? ue : "";
    shown.title = mask_unless_built_in(mask, result->title);
    shown.sentence = mask_sentence(mask, result->sentence);
    shown.remark = mask_sentence(mask, result->remark);
    shown.steps = arena_array(mask->arena, ResultStep, result->step_count);
    shown.purposes = arena_array(mask->arena, ResultPurpose, result->purpose_count);
    for (guint i = 0; i < result->step_count; i++) {
        shown.steps[i] = result->steps[i];
        shown.steps[i].text = mask_unless_built_in(mask, result->steps[i].text);
        shown.steps[i].reason = mask_sentence(mask, result->steps[i].reason);
    }
    for (guint i = 0; i < result->purpose_count; i++) {
        shown.purposes[i] = result->purposes[i];
        shown.purposes[i].text = mask_unless_built_in(mask, result->purposes[i].text);
    }
    return shown;
}

const char *finding_place(Arena *arena, const Record *record, const ShownFinding *finding)
{
    guint32 line = finding->line ? finding->line : record->line;
    return line ? arena_printf(arena, "frame %u, line %u", record->frame, line)
                : arena_printf(arena, "frame %u", record->frame);
}

const char *record_place(Arena *arena, const Record *record)
{
    return finding_place(arena, record, &(ShownFinding){0});
}
