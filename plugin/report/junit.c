/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report for a CI server: one test for each judged message, test case and test purpose. */
#include "report/format.h"

typedef struct {
    const Report *report;
    GString *cases;
    guint verdicts[VERDICT_FAIL + 1];
} Suite;

/* An inconclusive test is "skipped", the nearest that JUnit has. */
static void add_case(Suite *suite, const char *group, const char *name, Verdict verdict,
                     const char *message, const char *details)
{
    static const char *const ELEMENTS[] = {NULL, "skipped", "failure"};
    suite->verdicts[verdict]++;
    append_markup(suite->cases, "    <testcase classname=\"imsconf.%s\" name=\"%s\">", group, name);
    if (ELEMENTS[verdict])
        append_markup(suite->cases, "<%s message=\"%s\">%s</%s>", ELEMENTS[verdict], message,
                      details, ELEMENTS[verdict]);
    else if (details[0])
        append_markup(suite->cases, "<system-out>%s</system-out>", details);
    g_string_append(suite->cases, "</testcase>\n");
}

static void add_message(Suite *suite, const ReportMessage *message)
{
    Arena *arena = suite->report->scratch;
    const Record *record = message->record;
    const Judgement *judgement = &record->judgement;
    g_autoptr(GString) details = g_string_new(NULL);
    for (guint i = 0; i < judgement->finding_count; i++) {
        Finding finding = judgement->findings[i];
        const Rule *rule = finding_rule(judgement, finding);
        if (finding.outcome >= OUTCOME_LACKING)
            g_string_append_printf(
                details, "%s %s: %s (%s)\n", result_name(finding_result(finding)), rule->id,
                report_sentence(suite->report, (Occurrence){message, finding}), rule->clause);
    }
    add_case(suite, "messages",
             arena_printf(arena, "frame %u %s", record->frame, record_title(arena, record)),
             judgement->verdict, judgement_counts(arena, judgement), details->str);
}

static void add_run(Suite *suite, const Run *run)
{
    Arena *arena = suite->report->scratch;
    const TestCase *test_case = run->test_case;
    const char *name = arena_printf(arena, "%s UE %s", test_case->id, ip_show(arena, &run->ue));
    Evaluation evaluation;
    run_evaluate(run, &evaluation);
    add_case(suite, "test_cases", name, evaluation.verdict,
             evaluation_sentence(arena, run, &evaluation), "");
    for (guint i = 0; i < test_case->purpose_count; i++)
        add_case(suite, "test_cases", arena_printf(arena, "%s test purpose %u", name, i + 1),
                 evaluation.purposes[i], test_case->purposes[i], "");
}

static void write_body(GString *out, const Report *report)
{
    g_autoptr(GString) cases = g_string_new(NULL);
    Suite suite = {report, cases, {0}};
    for (guint i = 0; i < report->runs->len; i++) {
        const Run *run = report->runs->pdata[i];
        if (run->test_case)
            add_run(&suite, run);
    }
    for (guint i = 0; i < report->messages->len; i++) {
        add_message(&suite, report->messages->pdata[i]);
        arena_reset(report->scratch);
    }
    /* An empty suite, or one with hidden traffic, would read as a pass. */
    if (report_verdict(report) == VERDICT_INCONCLUSIVE && !suite.verdicts[VERDICT_INCONCLUSIVE])
        add_case(&suite, "capture", "the capture shows an emergency call in full",
                 VERDICT_INCONCLUSIVE, report_conclusion(report), "");

    guint total = suite.verdicts[VERDICT_PASS] + suite.verdicts[VERDICT_INCONCLUSIVE] +
                  suite.verdicts[VERDICT_FAIL];
    append_markup(out,
                  "  <testsuite name=\"%s\" tests=\"%u\" failures=\"%u\" errors=\"0\" "
                  "skipped=\"%u\">\n    <properties>\n",
                  report_title(report) ? report_title(report) : "imsconf", total,
                  suite.verdicts[VERDICT_FAIL], suite.verdicts[VERDICT_INCONCLUSIVE]);
    append_markup(out,
                  "      <property name=\"version\" value=\"%s\"/>\n      <property "
                  "name=\"edition\" value=\"%u\"/>\n",
                  IMSCONF_VERSION, session_settings(report->session)->edition);
    for (const char *const *name = report_declared(report); *name; name++)
        append_markup(out, "      <property name=\"declared\" value=\"%s\"/>\n", *name);
    for (const char *const *id = report_rules_off(report); *id; id++)
        append_markup(out, "      <property name=\"rule_off\" value=\"%s\"/>\n", *id);
    g_string_append_printf(out, "    </properties>\n%s    <system-out>", cases->str);
    for (const char *const *line = report_basis(report); *line; line++)
        append_markup(out, "%s\n", *line);
    for (const char *const *note = report_notes(report); *note; note++)
        append_markup(out, "%s\n", *note);
    append_markup(out, "%s</system-out>\n  </testsuite>\n", report_conclusion(report));
}

static void write_opening(GString *out, bool several G_GNUC_UNUSED, Verdict verdict G_GNUC_UNUSED)
{
    g_string_append(out,
                    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"imsconf\">\n");
}

const ReportFormat JUNIT_FORMAT = {"junit", write_opening,     write_body,
                                   "",      "</testsuites>\n", "</testsuites>\n"};
