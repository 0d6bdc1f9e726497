/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report for programs. docs/reports.md describes its keys. */
#include "report/format.h"

#define SCHEMA 1

/* A comma is due unless the last thing written opens an object or an array. */
static void begin_value(GString *out, const char *key)
{
    if (out->len && !strchr("{[\n", out->str[out->len - 1]))
        g_string_append(out, ", ");
    if (key)
        g_string_append_printf(out, "\"%s\": ", key);
}

static void open_value(GString *out, const char *key, char bracket)
{
    begin_value(out, key);
    g_string_append_c(out, bracket);
}

/* The model's texts are valid UTF-8 without control characters already. */
static void put_string(GString *out, const char *key, const char *text)
{
    begin_value(out, key);
    if (!text) {
        g_string_append(out, "null");
        return;
    }
    g_string_append_c(out, '"');
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            g_string_append_c(out, '\\');
        g_string_append_c(out, g_ascii_iscntrl(*text) ? ' ' : *text);
    }
    g_string_append_c(out, '"');
}

static void put_number(GString *out, const char *key, guint number)
{
    begin_value(out, key);
    g_string_append_printf(out, "%u", number);
}

static void put_strings(GString *out, const char *key, const char *const *list)
{
    open_value(out, key, '[');
    for (; *list; list++)
        put_string(out, NULL, *list);
    g_string_append_c(out, ']');
}

/* Starts an object of an array on a line of its own. */
static void open_line(GString *out)
{
    g_string_append(out, out->str[out->len - 1] == '[' ? "\n{" : ",\n{");
}

static void write_summary(GString *out, const Report *report)
{
    static const char *const GROUP_KEYS[] = {"failures_by_rule", "warnings_by_rule"};
    open_value(out, "summary", '{');
    put_string(out, "verdict", verdict_name(report_verdict(report)));
    put_number(out, "judged", report->messages->len);
    for (Verdict verdict = VERDICT_PASS; verdict <= VERDICT_FAIL; verdict++)
        put_number(out, verdict_name(verdict), report->verdicts[verdict]);
    put_number(out, "skipped", report->skipped);
    put_number(out, "copies", report->copies);
    for (Result result = RESULT_FAIL; result <= RESULT_WARN; result++) {
        open_value(out, GROUP_KEYS[result], '{');
        for (guint i = 0; i < report->groups[result]->len; i++) {
            const RuleGroup *group = report->groups[result]->pdata[i];
            put_number(out, group->rule->id, group->occurrences->len);
        }
        g_string_append_c(out, '}');
    }
    g_string_append_c(out, '}');
}

static void write_finding(GString *out, const Report *report, Occurrence occurrence)
{
    const Judgement *judgement = &occurrence.message->record->judgement;
    const Rule *rule = finding_rule(judgement, occurrence.finding);
    open_line(out);
    put_string(out, "rule", rule->id);
    put_string(out, "result", result_name(finding_result(occurrence.finding)));
    put_string(out, "expected", report_expected(report, occurrence));
    put_string(out, "seen", report_seen(report, occurrence));
    put_string(out, "clause", rule->clause);
    put_string(out, "condition", rule_condition_text(report->scratch, rule));
    if (rule->note && finding_result(occurrence.finding) <= RESULT_WARN)
        put_string(out, "note", rule->note);
    g_string_append_c(out, '}');
}

static void write_message(GString *out, const Report *report, const ReportMessage *message)
{
    const Record *record = message->record;
    const Judgement *judgement = &record->judgement;
    ConditionNames names = judgement_condition_names(judgement);
    open_line(out);
    put_number(out, "frame", record->frame);
    put_string(out, "method", sip_method_name(record->method));
    if (record->status)
        put_number(out, "status", record->status);
    put_string(out, "call", judgement->label);
    put_string(out, "verdict", verdict_name(judgement->verdict));
    open_value(out, "conditions", '[');
    for (guint i = 0; i < names.count; i++) {
        if (judgement->conditions[i].truth == TRUTH_YES)
            put_string(out, NULL, names.items[i].name);
    }
    g_string_append_c(out, ']');
    open_value(out, "findings", '[');
    for (guint i = 0; i < judgement->finding_count; i++)
        write_finding(out, report, (Occurrence){message, judgement->findings[i]});
    g_string_append(out, "]}");
}

static void write_run(GString *out, const Report *report, const Run *run)
{
    const TestCase *test_case = run->test_case;
    Evaluation evaluation;
    run_evaluate(run, &evaluation);
    open_line(out);
    put_string(out, "id", test_case->id);
    put_string(out, "ue", ip_show(report->scratch, &run->ue));
    put_string(out, "verdict", verdict_name(evaluation.verdict));
    put_string(out, "at_step", evaluation.at ? evaluation.at->label : NULL);
    open_value(out, "purposes", '[');
    for (guint i = 0; i < test_case->purpose_count; i++) {
        open_line(out);
        put_number(out, "purpose", i + 1);
        put_string(out, "text", test_case->purposes[i]);
        put_string(out, "verdict", verdict_name(evaluation.purposes[i]));
        g_string_append_c(out, '}');
    }
    g_string_append_c(out, ']');
    open_value(out, "steps", '[');
    for (guint i = 0; i < test_case->step_count; i++) {
        StepResult result = evaluation.steps[i];
        open_line(out);
        put_string(out, "step", test_case->steps[i].label);
        put_string(out, "text", test_case->steps[i].text);
        put_string(out, "result", step_result_name(result.state));
        if (result.record)
            put_number(out, "frame", result.record->frame);
        if (step_reason(result.state))
            put_string(out, "reason", step_reason(result.state));
        g_string_append_c(out, '}');
    }
    g_string_append(out, "]}");
}

static void write_body(GString *out, const Report *report)
{
    const Settings *settings = session_settings(report->session);
    g_string_append_c(out, '{');
    put_number(out, "schema", SCHEMA);
    put_string(out, "title", report_title(report));
    put_string(out, "version", IMSCONF_VERSION);
    put_number(out, "edition", settings->edition);
    put_string(out, "test_case", settings->test_case ? settings->test_case : "auto");
    put_strings(out, "declared", report_declared(report));
    put_strings(out, "rules_off", report_rules_off(report));
    put_string(out, "error", session_mistake(report->session));
    write_summary(out, report);
    put_strings(out, "notes", report_notes(report));
    open_value(out, "messages", '[');
    for (guint i = 0; i < report->messages->len; i++) {
        write_message(out, report, report->messages->pdata[i]);
        arena_reset(report->scratch);
    }
    g_string_append_c(out, ']');
    open_value(out, "test_cases", '[');
    for (guint i = 0; i < report->runs->len; i++) {
        const Run *run = report->runs->pdata[i];
        if (run->test_case)
            write_run(out, report, run);
    }
    g_string_append(out, "]}");
}

static void write_opening(GString *out, bool several, Verdict verdict)
{
    if (several)
        g_string_append_printf(
            out, "{\"schema\": %d, \"summary\": {\"verdict\": \"%s\"}, \"captures\": [\n", SCHEMA,
            verdict_name(verdict));
}

const ReportFormat JSON_FORMAT = {"json", write_opening, write_body, ",\n", "\n", "]}\n"};
