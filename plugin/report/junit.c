/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report for a CI server: one test for each judged message, flow finding, test case and test
 * purpose, and one for the capture where these alone would read as a pass. */
#include "report/format.h"

#define TEST_OPENING "<testcase name=\""

/* An inconclusive test is "skipped", the nearest that JUnit has. */
static const char *const ELEMENTS[VERDICT_COUNT] = {NULL, "skipped", "failure"};

static void write_test(GString *out, const char *group, const char *name, const char *element,
                       const char *message, const char *details)
{
    append_markup(out, "    " TEST_OPENING "%s\" classname=\"imsconf.%s\">", name, group);
    if (element)
        append_markup(out, "<%s message=\"%s\">%s</%s>", element, message, details, element);
    else if (details[0])
        append_markup(out, "<system-out>%s</system-out>", details);
    g_string_append(out, "</testcase>\n");
}

/* A CI server would take two tests of one name for the same. */
static const char *unique(const Writer *writer, const char *name)
{
    guint count = writer_count_name(writer, name);
    return count > 1 ? arena_printf(writer->arena, "%s (%u)", name, count) : name;
}

static void append_finding(GString *details, Arena *arena, const ShownFinding *finding)
{
    g_string_append_printf(details, "%s %s: %s (%s)\n", result_name(finding->result),
                           finding->rule->id, shown_sentence(arena, finding),
                           finding->rule->clause);
}

static void write_message(const Writer *writer, const Tapped *entry)
{
    Arena *arena = writer->arena;
    const Record *record = entry->record;
    const Judgement *judgement = &record->judgement;
    g_autoptr(GString) details = g_string_new(NULL);
    for (guint i = 0; i < judgement->finding_count; i++) {
        if (judgement->findings[i].outcome < OUTCOME_LACKING)
            continue;
        ShownFinding shown = finding_show(writer->mask, judgement, judgement->findings[i]);
        append_finding(details, arena, &shown);
    }
    const char *name =
        arena_printf(arena, "%s %s", record_place(arena, record), record_title(arena, record));
    write_test(writer->out, "messages", unique(writer, name), ELEMENTS[judgement->verdict],
               judgement_counts(arena, judgement), details->str);
}

static void write_flow_finding(const Writer *writer, const Record *record,
                               const ShownFinding *finding)
{
    Arena *arena = writer->arena;
    g_autoptr(GString) details = g_string_new(NULL);
    const char *name = arena_printf(arena, "%s %s", record_place(arena, record), finding->rule->id);
    append_finding(details, arena, finding);
    write_test(writer->out, "flow", unique(writer, name), ELEMENTS[result_verdict(finding->result)],
               finding->seen, details->str);
}

static void write_test_case(const Writer *writer, const TestCaseResult *raw)
{
    TestCaseResult test_case = test_case_show(writer->mask, raw);
    const char *name =
        unique(writer, arena_printf(writer->arena, "%s UE %s", test_case.id, test_case.ue));
    write_test(writer->out, "test_cases", name, ELEMENTS[test_case.verdict], test_case.sentence,
               test_case.remark ? test_case.remark : "");
    for (guint i = 0; i < test_case.purpose_count; i++)
        write_test(writer->out, "test_cases",
                   arena_printf(writer->arena, "%s test purpose %u", name, i + 1),
                   ELEMENTS[test_case.purposes[i].verdict], test_case.purposes[i].text, "");
}

static void write_attempt(const Writer *writer, const Attempt *attempt)
{
    append_markup(writer->out, "%s\n", mask_sentence(writer->mask, attempt->text));
}

static guint count_tests(const Counts *counts, Verdict verdict)
{
    return counts->messages[verdict] + counts->flow_findings[verdict] +
           counts->test_cases[verdict] + counts->purposes[verdict];
}

/* An empty suite, hidden traffic or a call that did not connect would read as a pass. */
static bool needs_skipped_test(const Summary *summary)
{
    return !summary->problem && summary_verdict(summary) == VERDICT_INCONCLUSIVE &&
           !count_tests(&summary->counts, VERDICT_INCONCLUSIVE);
}

static void write_each(GString *out, const char *before, const GPtrArray *texts, const char *after)
{
    for (guint i = 0; i < texts->len; i++) {
        g_string_append(out, before);
        append_markup(out, "%s", (const char *)texts->pdata[i]);
        g_string_append(out, after);
    }
}

static void write_properties(GString *out, const Summary *summary)
{
    g_string_append(out, "    <properties>\n"
                         "      <property name=\"version\" value=\"" IMSCONF_VERSION "\"/>\n");
    if (summary->edition)
        append_markup(out, "      <property name=\"edition\" value=\"%u\"/>\n", summary->edition);
    write_each(out, "      <property name=\"declared\" value=\"", summary->declared, "\"/>\n");
    write_each(out, "      <property name=\"rule_off\" value=\"", summary->rules_off, "\"/>\n");
    g_string_append(out, "    </properties>\n");
}

static void write_capture_test(GString *out, Arena *arena, const Summary *summary)
{
    const char *conclusion = summary_conclusion(arena, summary);
    const char *title = summary->title ? arena_printf(arena, "%s: ", summary->title) : "";
    if (summary->problem)
        write_test(out, "capture", arena_printf(arena, "%sthe file can be read", title), "error",
                   summary->problem, conclusion);
    if (needs_skipped_test(summary))
        write_test(out, "capture",
                   arena_printf(arena, "%sthe capture shows an emergency call in full", title),
                   "skipped", conclusion, summary->headline ? summary->headline : "");
}

static void write_head(GString *out, Arena *arena, const Summary *summary)
{
    const Counts *counts = &summary->counts;
    guint errors = summary->problem != NULL;
    guint failures = count_tests(counts, VERDICT_FAIL);
    guint skipped = count_tests(counts, VERDICT_INCONCLUSIVE) + needs_skipped_test(summary);
    append_markup(
        out,
        "  <testsuite name=\"%s\" tests=\"%u\" failures=\"%u\" errors=\"%u\" skipped=\"%u\">\n",
        summary->title ? summary->title : "imsconf",
        count_tests(counts, VERDICT_PASS) + failures + errors + skipped, failures, errors, skipped);
    write_properties(out, summary);
    write_capture_test(out, arena, summary);
}

static void write_body(Body *body)
{
    GString *out = body->out;
    body->write_section(body, SECTION_TEST_CASES, "", "");
    body->write_section(body, SECTION_FLOW_FINDINGS, "", "");
    body->write_section(body, SECTION_MESSAGES, "", "");
    g_string_append(out, "    <system-out>");
    write_each(out, "", body->tally->basis, "\n");
    body->write_section(body, SECTION_ATTEMPTS, "", "");
    write_each(out, "", body->tally->notes, "\n");
}

static void write_tail(GString *out, Arena *arena, const Summary *summary)
{
    append_markup(out, "%s. %s</system-out>\n  </testsuite>\n",
                  verdict_capitals(summary_verdict(summary)), summary_conclusion(arena, summary));
}

static void write_opening(GString *out, const Overview *overview G_GNUC_UNUSED)
{
    g_string_append(out,
                    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"imsconf\">\n");
}

const ReportFormat JUNIT_FORMAT = {
    .name = "junit",
    .opening = write_opening,
    .head = write_head,
    .body = write_body,
    .tail = write_tail,
    .between_reports = "",
    .closing = "</testsuites>\n",
    .closing_several = "</testsuites>\n",
    .takes_title = TEST_OPENING,
    .attempt = write_attempt,
    .test_case = write_test_case,
    .flow_finding = write_flow_finding,
    .message = write_message,
    .between_entries = "",
};
