/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report to attach to a bug report: one file, without scripts or outside resources. */
#include "base/text.h"
#include "report/format.h"
#include "report/ladder.h"

static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
    "'unsafe-inline'\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<title>IMS emergency call conformance</title>\n<style>\n"
    "body{font:15px/1.45 system-ui,sans-serif;color:#1c2128;max-width:76em;margin:2em "
    "auto;padding:0 1em}\n"
    "h1{font-size:1.5em;overflow-wrap:anywhere}h2{font-size:1.2em;margin-top:1.8em;border-bottom:"
    "1px solid #d0d7de}h3{font-size:1em}\n"
    "table{border-collapse:collapse}td,th{padding:.2em .8em .2em "
    "0;text-align:left;vertical-align:top}\n"
    "tr+tr{border-top:1px solid #eaeef2}.basis{color:#57606a;margin:.2em 0}.steps "
    "td:nth-child(-n+3){white-space:nowrap}\n"
    ".pass{color:#116329}.fail{color:#b3191f}.warn,.inconclusive,.unchecked{color:#8a5a00}.plain{"
    "color:#57606a}\n"
    ".result{font-size:1.1em;font-weight:600;padding:.6em .8em;border-left:5px "
    "solid;background:#f6f8fa}\n"
    ".pair{display:grid;grid-template-columns:repeat(auto-fit,minmax(26em,1fr));gap:1.5em;align-"
    "items:start}\n"
    "svg{max-width:100%;font-size:13px}svg path{stroke:currentColor;fill:currentColor}svg "
    "text{fill:currentColor}\n"
    "pre{font-size:12.5px;background:#f6f8fa;padding:.8em;margin:0;white-space:pre-wrap;overflow-"
    "wrap:anywhere}\n"
    "mark.fail{background:#ffd8d3}mark.warn{background:#fff1b8}\n"
    "dl{margin:0 0 1em;padding-left:.8em;border-left:3px "
    "solid;display:grid;grid-template-columns:6em 1fr}\n"
    "dt{color:#57606a}dd{margin:0;color:#1c2128;overflow-wrap:anywhere}\n"
    "</style></head><body>\n";

static void write_summary(GString *out, const Report *report)
{
    const char *title = report_title(report);
    append_markup(out,
                  "<h1>IMS emergency call conformance%s%s</h1>\n<p class=\"result %s\">%s</p>\n",
                  title ? ": " : "", title ? title : "", verdict_name(report_verdict(report)),
                  report_conclusion(report));
    for (const char *const *line = report_basis(report); *line; line++)
        append_markup(out, "<p class=\"basis\">%s</p>\n", *line);
    g_string_append(out, "<p class=\"basis\">" REPORT_DISCLAIMER "</p>\n<ul>\n");
    for (const char *const *note = report_notes(report); *note; note++)
        append_markup(out, "<li>%s</li>\n", *note);
    g_string_append(out, "</ul>\n<table>\n");
    for (Result result = 0; result < RESULT_PASS; result++) {
        for (guint i = 0; i < report->groups[result]->len; i++) {
            const RuleGroup *group = report->groups[result]->pdata[i];
            guint count = group->occurrences->len;
            append_markup(out,
                          "<tr><td class=\"%s\">%s</td><td><code>%s</code></td><td>%u "
                          "message%s</td><td>%s</td></tr>\n",
                          result_name(result), result_name(result), group->rule->id, count,
                          text_plural(count), group->rule->clause);
        }
    }
    g_string_append(out, "</table>\n");
}

static void write_steps(GString *out, const Report *report, const Run *run)
{
    const TestCase *test_case = run->test_case;
    Evaluation evaluation;
    run_evaluate(run, &evaluation);
    append_markup(out,
                  "<div><p>%s: %s</p><p class=\"%s\"><b>%s</b></p>\n<table "
                  "class=\"steps\"><tr><th>Step</th><th>Frame</th><th>Result</th><th></th></tr>\n",
                  test_case->clause, test_case->title, verdict_name(evaluation.verdict),
                  evaluation_sentence(report->scratch, run, &evaluation));
    for (guint i = 0; i < test_case->step_count; i++) {
        StepResult result = evaluation.steps[i];
        const char *name = step_result_name(result.state);
        const char *reason = step_reason(result.state);
        append_markup(
            out, "<tr><td>%s</td><td>%s</td><td class=\"%s\">%s</td><td>%s%s%s</td></tr>\n",
            test_case->steps[i].label,
            result.record ? arena_printf(report->scratch, "%u", result.record->frame) : "", name,
            name, test_case->steps[i].text, reason ? ": " : "", reason ? reason : "");
    }
    for (guint i = 0; i < test_case->purpose_count; i++) {
        const char *verdict = verdict_name(evaluation.purposes[i]);
        append_markup(
            out,
            "<tr><th colspan=\"2\">Test purpose %u</th><td class=\"%s\">%s</td><td>%s</td></tr>\n",
            i + 1, verdict, verdict, test_case->purposes[i]);
    }
    g_string_append(out, "</table></div>\n");
}

static void write_run(GString *out, const Report *report, const Run *run)
{
    append_markup(out, "<h2>UE %s%s%s</h2>\n<div class=\"pair\">\n",
                  ip_show(report->scratch, &run->ue), run->test_case ? ", test case " : "",
                  run->test_case ? run->test_case->id : "");
    if (run->test_case)
        write_steps(out, report, run);
    ladder_write(out, report, run);
    g_string_append(out, "</div>\n");
}

static void write_escaped(GString *out, Slice text)
{
    g_autoptr(GString) plain = g_string_new(NULL);
    while (text.len) {
        Slice line = slice_cut_line(&text);
        while (line.len) {
            text_append_escaped(plain, slice_cut(&line, '\t'));
            g_string_append(plain, line.ptr ? "\t" : "");
        }
        g_string_append(plain, text.ptr ? "\n" : "");
    }
    append_markup(out, "%s", plain->str);
}

/* Spans overlap, so each byte first gets the worst result that covers it. */
static void write_marked_text(GString *out, const Report *report, const ReportMessage *message)
{
    const Judgement *judgement = &message->record->judgement;
    Slice text = message->text;
    guint8 *marks = memset(arena_alloc(report->scratch, text.len), RESULT_PASS, text.len);
    for (guint i = 0; i < judgement->finding_count; i++) {
        Finding finding = judgement->findings[i];
        Result result = finding_result(finding);
        for (size_t at = finding.offset;
             result <= RESULT_WARN && at < MIN(text.len, (size_t)finding.offset + finding.length);
             at++)
            marks[at] = (guint8)MIN(marks[at], result);
    }
    g_string_append(out, "<pre>");
    for (size_t start = 0, end = 0; start < text.len; start = end) {
        while (end < text.len && marks[end] == marks[start])
            end++;
        if (marks[start] != RESULT_PASS)
            append_markup(out, "<mark class=\"%s\">", result_name(marks[start]));
        write_escaped(out, (Slice){text.ptr + start, end - start});
        g_string_append(out, marks[start] != RESULT_PASS ? "</mark>" : "");
    }
    g_string_append(out, "</pre>\n");
}

static void write_finding(GString *out, const Report *report, Occurrence occurrence)
{
    const Judgement *judgement = &occurrence.message->record->judgement;
    const Rule *rule = finding_rule(judgement, occurrence.finding);
    Result result = finding_result(occurrence.finding);
    append_markup(
        out,
        "<dl "
        "class=\"%s\"><dt>%s</dt><dd><b><code>%s</code></b></dd><dt>%s</dt><dd>%s</"
        "dd><dt>Expected</dt><dd>%s</dd><dt>Clause</dt><dd>%s</dd><dt>Applies</dt><dd>%s</dd>",
        result_name(result), result_name(result), rule->id,
        result == RESULT_UNCHECKED ? "Why" : "Seen", report_seen(report, occurrence),
        report_expected(report, occurrence), rule->clause,
        finding_condition(report->scratch, judgement, occurrence.finding));
    if (rule->note && result <= RESULT_WARN)
        append_markup(out, "<dt>Note</dt><dd>%s</dd>", rule->note);
    g_string_append(out, "</dl>\n");
}

static void write_message(GString *out, const Report *report, const ReportMessage *message)
{
    const Record *record = message->record;
    const Judgement *judgement = &record->judgement;
    const char *verdict = verdict_name(judgement->verdict);
    append_markup(
        out, "<h2>Frame %u: %s, %s: <span class=\"%s\">%s</span></h2>\n<div class=\"pair\">\n",
        record->frame, record_title(report->scratch, record), judgement->label, verdict, verdict);
    write_marked_text(out, report, message);
    g_string_append(out, "<div>\n");
    for (Outcome outcome = OUTCOME_FAIL; outcome >= OUTCOME_LACKING; outcome--) {
        for (guint i = 0; i < judgement->finding_count; i++) {
            if (judgement->findings[i].outcome == outcome)
                write_finding(out, report, (Occurrence){message, judgement->findings[i]});
        }
    }
    append_markup(out, "<p class=\"basis\">%s</p></div></div>\n",
                  judgement_counts(report->scratch, judgement));
}

static void write_body(GString *out, const Report *report)
{
    write_summary(out, report);
    for (guint i = 0; i < report->runs->len; i++) {
        write_run(out, report, report->runs->pdata[i]);
        arena_reset(report->scratch);
    }
    for (guint i = 0; i < report->messages->len; i++) {
        const ReportMessage *message = report->messages->pdata[i];
        const Judgement *judgement = &message->record->judgement;
        if (judgement->verdict != VERDICT_PASS || judgement_count(judgement, RESULT_WARN))
            write_message(out, report, message);
        arena_reset(report->scratch);
    }
}

static void write_opening(GString *out, bool several G_GNUC_UNUSED, Verdict verdict G_GNUC_UNUSED)
{
    g_string_append(out, HEAD);
}

const ReportFormat HTML_FORMAT = {"html",   write_opening,      write_body,
                                  "<hr>\n", "</body></html>\n", "</body></html>\n"};
