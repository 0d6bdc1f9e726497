/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report to attach to a bug report: one file, without scripts or outside resources. */
#include "base/text.h"
#include "report/html_message.h"
#include "report/ladder.h"
#include "report/map.h"

/* With more attempts than these, none is unfolded and their list scrolls. */
#define FEW_ATTEMPTS 12

static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<title>IMS emergency call conformance</title>\n<style>\n"
    "body{font:15px/1.45 system-ui,sans-serif;color:#1c2128;max-width:78em;margin:2em auto;"
    "padding:0 1em}\n"
    "h1{font-size:1.5em;overflow-wrap:anywhere}hr{margin:3em 0}\n"
    "h2{font-size:1.2em;margin-top:1.6em;border-bottom:1px solid #d0d7de}\n"
    "table{border-collapse:collapse}tr+tr{border-top:1px solid #eaeef2}\n"
    "td,th{padding:.2em .8em .2em 0;text-align:left;vertical-align:top}td "
    "code{white-space:nowrap}\n"
    ".steps td:nth-child(-n+3){white-space:nowrap}.basis{color:#57606a;margin:.2em 0}\n"
    ".pass,.succeeded{color:#116329}.fail{color:#b3191f}.plain,.not{color:#57606a}\n"
    ".warn,.inconclusive,.unchecked,.unconnected{color:#8a5a00}\n"
    ".result{font-weight:600;padding:.6em .8em;border-left:5px solid;background:#f6f8fa}\n"
    "summary,.line{padding:.25em 0;overflow-wrap:anywhere}summary{cursor:pointer}\n"
    ".line{margin:0 0 0 1.06em}details>:not(summary){margin-left:1.1em}\n"
    "details[open]{margin-bottom:1em}.tag{display:inline-block;min-width:7.4em;font-weight:600}\n"
    ".many{max-height:70vh;overflow-y:auto}@media print{.many{max-height:none}}\n"
    ".pair{display:grid;grid-template-columns:repeat(auto-fit,minmax(min(26em,100%),1fr));"
    "gap:1.5em;align-items:start}\n"
    "pre{font-size:12.5px;background:#f6f8fa;padding:.8em;margin:0;white-space:pre-wrap;"
    "overflow-wrap:anywhere}\n"
    "mark.fail{background:#ffd8d3}mark.warn{background:#fff1b8}\n"
    "dl{margin:.4em 0 1em;display:grid;grid-template-columns:6em 1fr;row-gap:.15em}\n"
    "dt{color:#57606a}dd{margin:0;color:#1c2128;overflow-wrap:anywhere}\n"
    ".finding{padding-left:.8em;border-left:3px solid}\n"
    "svg{max-width:100%;font-size:13px;fill:currentColor}svg path{stroke:currentColor}\n"
    ".mid{text-anchor:middle}.end{text-anchor:end}.strong{font-weight:600}\n"
    ".aside path:not(.tip){stroke-dasharray:4 3}.decides{fill:#eef3f9}\n"
    "figure{margin:0}figcaption{font-size:13px}figcaption span{display:block}\n"
    ".map{background:#f6f8fa;border:1px solid #d0d7de}.pidf{color:#0a5cb8}.msd{color:#b8420a}\n"
    "polygon{fill-opacity:.13;stroke:currentColor}polyline,.bar{fill:none;stroke:currentColor}\n"
    "</style></head><body>\n";

static void write_carried_line(GString *out, const char *label, const char *text)
{
    append_markup(out, "<dt>%s</dt><dd>%s</dd>\n", label, text);
}

static void write_carried(const Writer *writer, const Carried *carried)
{
    g_string_append(writer->out, "<dl>\n");
    carried_describe(carried, writer->arena, writer->out, write_carried_line);
    g_string_append(writer->out, "</dl>\n");
    map_write(writer->out, writer->arena, carried);
}

static void write_outcome(const Writer *writer, const Attempt *attempt)
{
    const char *ue = mask_value(writer->mask, STAND_IN_ADDRESS, slice_of(attempt->ue));
    append_markup(writer->out,
                  "<span class=\"tag %s\">%s</span> %s <span class=\"plain\">UE %s</span>",
                  attempt->ending == ENDING_SUCCEEDED ? "succeeded" : "unconnected",
                  ending_name(attempt->ending), mask_sentence(writer->mask, attempt->text),
                  ue ? ue : "unknown");
    if (ladder_has_failure(writer, attempt))
        g_string_append(writer->out, " <b class=\"fail\">broke a rule</b>");
}

/* Only the last is unfolded, so that the sentences of all stand together. */
static void write_attempt(const Writer *writer, const Attempt *attempt)
{
    GString *out = writer->out;
    const GPtrArray *attempts = writer->results->attempts;
    bool has_remarks = attempt->remarks && attempt->remarks[0];
    if (!has_remarks && results_has_call_in(writer->results, attempt)) {
        g_string_append(out, "<p class=\"line\">");
        write_outcome(writer, attempt);
        g_string_append(out, "</p>\n");
        return;
    }
    Carried carried = carried_by_call(writer->results, attempt);
    bool is_open = attempts->len <= FEW_ATTEMPTS && attempt == attempts->pdata[attempts->len - 1];
    g_string_append_printf(out, "<details%s><summary>", is_open ? " open" : "");
    write_outcome(writer, attempt);
    g_string_append(out, "</summary>\n<div class=\"pair\"><div>\n");
    for (const char *const *remark = attempt->remarks; remark && *remark; remark++)
        append_markup(out, "<p>%s</p>\n", mask_sentence(writer->mask, *remark));
    write_carried(writer, &carried);
    g_string_append(out, "</div>\n");
    ladder_write(writer, attempt);
    g_string_append(out, "</div></details>\n");
}

static void write_skipped(const Writer *writer, const Tapped *entry)
{
    Carried carried = carried_by_message(writer->results, entry);
    append_markup(writer->out, "<details%s><summary>%s: %s</summary><div>\n",
                  html_fold_state(writer, "skipped"), record_place(writer->arena, entry->record),
                  mask_sentence(writer->mask, entry->record->skip_reason));
    write_carried(writer, &carried);
    g_string_append(writer->out, "</div></details>\n");
}

static void write_test_case(const Writer *writer, const TestCaseResult *raw)
{
    GString *out = writer->out;
    TestCaseResult test_case = test_case_show(writer->mask, raw);
    const char *verdict = verdict_name(test_case.verdict);
    append_markup(out,
                  "<details%s><summary><span class=\"tag %s\">%s</span> UE %s, test case %s: %s"
                  "</summary>\n<p>%s</p>\n",
                  writer->results->test_cases->len <= FEW_ATTEMPTS ? " open" : "", verdict, verdict,
                  test_case.ue, test_case.id, test_case.sentence, test_case.title);
    if (test_case.remark)
        append_markup(out, "<p>%s</p>\n", test_case.remark);
    g_string_append(out, "<table class=\"steps\">"
                         "<tr><th>Step</th><th>Frame</th><th>Result</th><th></th></tr>\n");
    for (guint i = 0; i < test_case.step_count; i++) {
        const ResultStep *step = &test_case.steps[i];
        append_markup(out,
                      "<tr><td>%s</td><td>%.0u</td><td class=\"%s\">%s</td><td>%s%s%s</td></tr>\n",
                      step->label, step->frame, step->result, step->result, step->text,
                      step->reason ? ": " : "", step->reason ? step->reason : "");
    }
    for (guint i = 0; i < test_case.purpose_count; i++) {
        const char *result = verdict_name(test_case.purposes[i].verdict);
        append_markup(out,
                      "<tr><th colspan=\"2\">Test purpose %u</th><td class=\"%s\">%s</td>"
                      "<td style=\"white-space:normal\">%s</td></tr>\n",
                      i + 1, result, result, test_case.purposes[i].text);
    }
    g_string_append(out, "</table></details>\n");
}

static void write_groups(GString *out, const Tally *tally)
{
    guint rows = 0;
    for (Result result = 0; result < RESULT_PASS; result++) {
        for (guint i = 0; i < tally->groups[result]->len; i++) {
            const RuleGroup *group = tally->groups[result]->pdata[i];
            g_string_append(out, rows++ ? "" : "<h2>Findings by rule</h2>\n<table>\n");
            append_markup(out,
                          "<tr><td class=\"%s\">%s</td><td><code>%s</code></td>"
                          "<td>%u&nbsp;time%s</td><td>%s</td></tr>\n",
                          result_name(result), result_name(result), group->id, group->count,
                          text_plural(group->count), group->first[0]);
        }
    }
    g_string_append(out, rows ? "</table>\n" : "");
}

static void write_list(Body *body, ReportSection section, const char *heading, guint count)
{
    g_autofree char *before = g_strdup_printf("<h2>%s</h2>\n<div%s>\n", heading,
                                              count > FEW_ATTEMPTS ? " class=\"many\"" : "");
    body->write_section(body, section, before, "</div>\n");
}

static void write_body(Body *body)
{
    GString *out = body->out;
    const Tally *tally = body->tally;
    const Counts *counts = &tally->summary.counts;
    write_list(body, SECTION_ATTEMPTS, "Attempts", counts->attempts);
    write_list(body, SECTION_SKIPPED, "Emergency INVITEs that were skipped",
               counts->skipped_invites);
    write_groups(out, tally);
    write_list(body, SECTION_TEST_CASES, "Test cases", verdicts_total(counts->test_cases));
    write_list(body, SECTION_FLOW_FINDINGS, "Findings of flow rules",
               verdicts_total(counts->flow_findings));
    body->write_section(body, SECTION_MESSAGES, "", "");
    if (tally->notes->len)
        g_string_append_printf(out, "<h2>Notes</h2>\n<ul class=\"many\">\n");
    for (guint i = 0; i < tally->notes->len; i++)
        append_markup(out, "<li>%s</li>\n", (const char *)tally->notes->pdata[i]);
    g_string_append(out, tally->notes->len ? "</ul>\n" : "");
    g_string_append(out, tally->basis->len ? "<h2>What the report rests on</h2>\n" : "");
    for (guint i = 0; i < tally->basis->len; i++)
        append_markup(out, "<p class=\"basis\">%s</p>\n", (const char *)tally->basis->pdata[i]);
}

static void write_head(GString *out, Arena *arena, const Summary *summary)
{
    Verdict verdict = summary_verdict(summary);
    append_markup(
        out, "<h1>IMS emergency call conformance%s%s</h1>\n<p class=\"result %s\">%s. %s</p>\n",
        summary->title ? ": " : "", summary->title ? summary->title : "", verdict_name(verdict),
        verdict_capitals(verdict), summary_conclusion(arena, summary));
    if (summary->problem || summary->mistake)
        append_markup(out, "<p class=\"result fail\">Error: %s</p>\n",
                      summary->problem ? summary->problem : summary->mistake);
}

static void write_tail(GString *out, Arena *arena G_GNUC_UNUSED, const Summary *summary)
{
    if (summary->edition)
        g_string_append(out, "<p class=\"basis\">" REPORT_DISCLAIMER "</p>\n");
}

static void write_test_case_table(GString *out, const GArray *rows)
{
    g_string_append(out, "<h2>Test cases</h2>\n<div class=\"many\"><table><tr><th>Test case</th>"
                         "<th>Verdict</th><th>Passed</th><th>Failed</th><th>Inconclusive</th>"
                         "<th></th></tr>\n");
    /* Those that were run come first. */
    for (guint count = rows->len, i = 0; i < 2 * count; i++) {
        const OverviewRow *row = &g_array_index(rows, OverviewRow, i < count ? i : i - count);
        const char *verdict = overview_row_verdict(row);
        if ((verdicts_total(row->runs) > 0) == (i < count))
            append_markup(out,
                          "<tr><td>%s</td><td class=\"%s\">%s</td><td>%.0u</td><td>%.0u</td>"
                          "<td>%.0u</td><td>%s</td></tr>\n",
                          row->id, verdict, verdict, row->runs[VERDICT_PASS],
                          row->runs[VERDICT_FAIL], row->runs[VERDICT_INCONCLUSIVE], row->title);
    }
    g_string_append(out, "</table></div>\n");
}

static void write_opening(GString *out, const Overview *overview)
{
    g_string_append(out, HEAD);
    if (!overview->several)
        return;
    append_markup(out,
                  "<h1>IMS emergency call conformance</h1>\n"
                  "<p class=\"result %s\">%s. %u capture%s.</p>\n<table>\n",
                  verdict_name(overview->verdict), verdict_capitals(overview->verdict),
                  overview->count, text_plural(overview->count));
    for (guint i = 0; i < overview->count; i++) {
        const Summary *summary = &overview->summaries[i];
        const char *verdict = verdict_name(summary_verdict(summary));
        append_markup(out, "<tr><td class=\"%s\">%s</td><td>%s</td><td>%s</td></tr>\n", verdict,
                      verdict, summary->title, summary_line(overview->arena, summary));
    }
    g_string_append(out, "</table>\n");
    write_test_case_table(out, overview->rows);
    g_string_append(out, "<hr>\n");
}

const ReportFormat HTML_FORMAT = {
    .name = "html",
    .opening = write_opening,
    .head = write_head,
    .body = write_body,
    .tail = write_tail,
    .between_reports = "<hr>\n",
    .closing = "</body></html>\n",
    .closing_several = "</body></html>\n",
    .attempt = write_attempt,
    .skipped = write_skipped,
    .test_case = write_test_case,
    .flow_finding = html_write_flow_finding,
    .message = html_write_message,
    .between_entries = "",
};
