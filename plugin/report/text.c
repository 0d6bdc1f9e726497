/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report for a terminal: each UE's test case step by step, then the findings by rule. */
#include "base/text.h"
#include "report/format.h"

#define SHOWN_OCCURRENCES 10

static void write_step(GString *out, const Report *report, const Step *step, StepResult result)
{
    const char *reason = step_reason(result.state);
    const char *frame =
        result.record ? arena_printf(report->scratch, "%u", result.record->frame) : "";
    g_string_append_printf(out, "  %-7s %6s  %-13s %s%s%s\n", step->label, frame,
                           step_result_name(result.state), step->text,
                           reason && result.state != STEP_NOT_REACHED ? ": " : "",
                           reason && result.state != STEP_NOT_REACHED ? reason : "");
}

static void write_run(GString *out, const Report *report, const Run *run)
{
    const TestCase *test_case = run->test_case;
    Evaluation evaluation;
    run_evaluate(run, &evaluation);
    g_string_append_printf(out, "\nUE %s, test case %s: %s\n  %s\n  %-7s %6s  %s\n",
                           ip_show(report->scratch, &run->ue), test_case->id,
                           evaluation_sentence(report->scratch, run, &evaluation), test_case->title,
                           "Step", "Frame", "Result");
    for (guint i = 0; i < test_case->step_count; i++)
        write_step(out, report, &test_case->steps[i], evaluation.steps[i]);
    for (guint i = 0; i < test_case->purpose_count; i++)
        g_string_append_printf(out, "  Test purpose %u: %-13s %s\n", i + 1,
                               verdict_name(evaluation.purposes[i]), test_case->purposes[i]);
}

static void write_groups(GString *out, const Report *report, const char *heading,
                         const GPtrArray *groups)
{
    if (groups->len)
        g_string_append_printf(out, "\n%s\n", heading);
    for (guint i = 0; i < groups->len; i++) {
        const RuleGroup *group = groups->pdata[i];
        guint count = group->occurrences->len;
        g_string_append_printf(out, "  %s (%s)\n", group->rule->id, group->rule->clause);
        for (guint j = 0; j < MIN(count, SHOWN_OCCURRENCES); j++) {
            Occurrence occurrence = g_array_index(group->occurrences, Occurrence, j);
            g_string_append_printf(out, "    frame %u: %s\n", occurrence.message->record->frame,
                                   report_sentence(report, occurrence));
        }
        if (count > SHOWN_OCCURRENCES)
            g_string_append_printf(out, "    and %u more\n", count - SHOWN_OCCURRENCES);
    }
}

static void write_body(GString *out, const Report *report)
{
    if (report_title(report))
        g_string_append_printf(out, "== %s ==\n", report_title(report));
    for (const char *const *line = report_basis(report); *line; line++)
        g_string_append_printf(out, "%s\n", *line);
    for (guint i = 0; i < report->runs->len; i++) {
        const Run *run = report->runs->pdata[i];
        if (run->test_case)
            write_run(out, report, run);
        arena_reset(report->scratch);
    }
    write_groups(out, report, "Failures by rule", report->groups[RESULT_FAIL]);
    write_groups(out, report, "Warnings by rule", report->groups[RESULT_WARN]);
    write_groups(out, report, "Not checked for want of evidence", report->groups[RESULT_UNCHECKED]);
    const char *const *notes = report_notes(report);
    if (*notes)
        g_string_append(out, "\nNotes\n");
    for (; *notes; notes++)
        g_string_append_printf(out, "  %s\n", *notes);
    g_string_append_printf(out, "\n%s\n", report_conclusion(report));
    if (report_verdict(report) == VERDICT_PASS)
        g_string_append(out, REPORT_DISCLAIMER "\n");
}

const ReportFormat TEXT_FORMAT = {"text", NULL, write_body, "\n", "", ""};
