/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report for a terminal: the attempts, each test case step by step, and the findings by rule.
 */
#include "base/text.h"
#include "report/carried.h"
#include "report/colour.h"
#include "report/format.h"

#define LINE_WIDTH 100

static void write_carried(GString *out, const char *label, const char *text)
{
    g_string_append_printf(out, "      %-9s %s\n", label, text);
}

static void write_attempt(const Writer *writer, const Attempt *attempt)
{
    Carried carried = carried_by_call(writer->results, attempt);
    const char *ue = mask_value(writer->mask, STAND_IN_ADDRESS, slice_of(attempt->ue));
    g_string_append_printf(writer->out, "  UE %s: %s%s" COLOUR_OFF "\n", ue ? ue : "unknown",
                           ending_colour(attempt->ending),
                           mask_sentence(writer->mask, attempt->text));
    for (const char *const *remark = attempt->remarks; remark && *remark; remark++)
        g_string_append_printf(writer->out, "      %s\n", mask_sentence(writer->mask, *remark));
    carried_describe(&carried, writer->arena, writer->out, write_carried);
}

static void write_skipped(const Writer *writer, const Tapped *entry)
{
    Carried carried = carried_by_message(writer->results, entry);
    g_string_append_printf(writer->out, "  %s: %s\n", record_place(writer->arena, entry->record),
                           mask_sentence(writer->mask, entry->record->skip_reason));
    carried_describe(&carried, writer->arena, writer->out, write_carried);
}

static void write_test_case(const Writer *writer, const TestCaseResult *raw)
{
    GString *out = writer->out;
    TestCaseResult test_case = test_case_show(writer->mask, raw);
    g_string_append_printf(out, "\nUE %s, test case %s: %s%s" COLOUR_OFF "\n  %s\n", test_case.ue,
                           test_case.id, result_colour(verdict_name(test_case.verdict)),
                           test_case.sentence, test_case.title);
    if (test_case.remark)
        g_string_append_printf(out, "  %s\n", test_case.remark);
    int width = 7;
    for (guint i = 0; i < test_case.step_count; i++)
        width = MAX(width, (int)strlen(test_case.steps[i].label));
    g_string_append_printf(out, "  %-*s %6s  %s\n", width, "Step", "Frame", "Result");
    for (guint i = 0; i < test_case.step_count; i++) {
        const ResultStep *step = &test_case.steps[i];
        bool has_reason = step->reason && strcmp(step->result, "not reached") != 0;
        g_string_append_printf(out, "  %-*s %6.0u  %s%-13s" COLOUR_OFF " %s%s%s\n", width,
                               step->label, step->frame, result_colour(step->result), step->result,
                               step->text, has_reason ? ": " : "", has_reason ? step->reason : "");
    }
    for (guint i = 0; i < test_case.purpose_count; i++) {
        const char *verdict = verdict_name(test_case.purposes[i].verdict);
        g_string_append_printf(out, "  Test purpose %u: %s%-13s" COLOUR_OFF " %s\n", i + 1,
                               result_colour(verdict), verdict, test_case.purposes[i].text);
    }
}

static void write_groups(GString *out, const Tally *tally, Result result, const char *heading)
{
    const GPtrArray *groups = tally->groups[result];
    if (groups->len)
        g_string_append_printf(out, "\n" COLOUR_BOLD "%s" COLOUR_OFF "\n", heading);
    for (guint i = 0; i < groups->len; i++) {
        const RuleGroup *group = groups->pdata[i];
        g_string_append_printf(out, "  %s%s" COLOUR_OFF " (%s)\n",
                               result_colour(result_name(result)), group->id, group->clause);
        for (guint j = 0; j < MIN(group->count, SHOWN_OCCURRENCES); j++)
            g_string_append_printf(out, "    %s\n", group->first[j]);
        if (group->count > SHOWN_OCCURRENCES)
            g_string_append_printf(out, "    and %u more\n", group->count - SHOWN_OCCURRENCES);
    }
}

static void write_lines(GString *out, const char *heading, const char *indent,
                        const GPtrArray *lines)
{
    g_string_append(out, lines->len ? heading : "");
    for (guint i = 0; i < lines->len; i++)
        g_string_append_printf(out, "%s%s\n", indent, (const char *)lines->pdata[i]);
}

#define HEADING(text) "\n" COLOUR_BOLD text COLOUR_OFF "\n"

static void write_body(Body *body)
{
    write_lines(body->out, "", "", body->tally->basis);
    body->write_section(body, SECTION_ATTEMPTS, HEADING("Attempts"), "");
    body->write_section(body, SECTION_SKIPPED, HEADING("Emergency INVITEs that were skipped"), "");
    body->write_section(body, SECTION_TEST_CASES, "", "");
    write_groups(body->out, body->tally, RESULT_FAIL, "Failures by rule");
    write_groups(body->out, body->tally, RESULT_WARN, "Warnings by rule");
    write_groups(body->out, body->tally, RESULT_UNCHECKED, "Not checked for want of evidence");
    write_lines(body->out, HEADING("Notes"), "  ", body->tally->notes);
}

static void write_head(GString *out, Arena *arena G_GNUC_UNUSED, const Summary *summary)
{
    if (summary->title)
        g_string_append_printf(out, COLOUR_BOLD "== %s ==" COLOUR_OFF "\n", summary->title);
    if (!summary->edition)
        g_string_append(out, "imsconf " IMSCONF_VERSION "\n");
    if (summary->problem)
        g_string_append_printf(out, COLOUR_RED "Error: %s" COLOUR_OFF "\n", summary->problem);
}

static void write_tail(GString *out, Arena *arena, const Summary *summary)
{
    Verdict verdict = summary_verdict(summary);
    g_string_append_printf(out, "\n%s%s" COLOUR_OFF ". %s\n", result_colour(verdict_name(verdict)),
                           verdict_capitals(verdict), summary_conclusion(arena, summary));
    if (verdict == VERDICT_PASS)
        g_string_append(out, REPORT_DISCLAIMER "\n");
}

static void write_not_run(GString *out, const GArray *rows)
{
    size_t column = 0;
    for (guint i = 0; i < rows->len; i++) {
        const OverviewRow *row = &g_array_index(rows, OverviewRow, i);
        if (verdicts_total(row->runs))
            continue;
        bool wraps = column + strlen(row->id) + 2 > LINE_WIDTH;
        const char *before = !column ? "  Not run: " : (wraps ? ",\n    " : ", ");
        g_string_append_printf(out, "%s%s", before, row->id);
        column = (wraps ? 0 : column) + strlen(before) + strlen(row->id);
    }
    g_string_append(out, column ? "\n" : "");
}

static void write_test_case_table(GString *out, const GArray *rows)
{
    g_string_append(out, "\n  Test case   Passed  Failed  Inconclusive\n");
    for (guint i = 0; i < rows->len; i++) {
        const OverviewRow *row = &g_array_index(rows, OverviewRow, i);
        if (verdicts_total(row->runs))
            g_string_append_printf(out, "  %-11s %6u  %6u  %12u  %s\n", row->id,
                                   row->runs[VERDICT_PASS], row->runs[VERDICT_FAIL],
                                   row->runs[VERDICT_INCONCLUSIVE], row->title);
    }
    write_not_run(out, rows);
}

static void write_opening(GString *out, const Overview *overview)
{
    if (!overview->several)
        return;
    g_string_append_printf(out, "imsconf " IMSCONF_VERSION ", %u capture%s\n", overview->count,
                           text_plural(overview->count));
    for (guint i = 0; i < overview->count; i++) {
        const Summary *summary = &overview->summaries[i];
        Verdict verdict = summary_verdict(summary);
        g_string_append_printf(out, "%s%-12s" COLOUR_OFF "  %s: %s\n",
                               result_colour(verdict_name(verdict)), verdict_capitals(verdict),
                               summary->title, summary_line(overview->arena, summary));
    }
    write_test_case_table(out, overview->rows);
    g_string_append_c(out, '\n');
}

const ReportFormat TEXT_FORMAT = {
    .name = "text",
    .opening = write_opening,
    .head = write_head,
    .body = write_body,
    .tail = write_tail,
    .between_reports = "\n",
    .closing = "",
    .closing_several = "",
    .attempt = write_attempt,
    .skipped = write_skipped,
    .test_case = write_test_case,
    .between_entries = "",
};
