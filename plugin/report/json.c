/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report for programs. docs/reports.md describes its keys. */
#include "report/format.h"
#include "report/json_carried.h"
#include "report/json_values.h"

#define SCHEMA 1

static void write_place(GString *out, const Record *record)
{
    json_number(out, "frame", record->frame);
    if (record->line)
        json_number(out, "line", record->line);
}

static void write_seconds(const Writer *writer, const char *key, Time time)
{
    if (time < 0)
        json_string(writer->out, key, NULL);
    else
        json_decimal(writer->out, writer->arena, key, (double)time / G_USEC_PER_SEC, 6);
}

static void write_connection(const Writer *writer, const Attempt *call)
{
    GString *out = writer->out;
    write_seconds(writer, "setup_time", call->setup_time);
    write_seconds(writer, "duration", call->duration);
    json_string(out, "released_by", call->released_by);
    json_string(out, "release_reason", mask_sentence(writer->mask, call->release_reason));
    if (call->packets_up || call->packets_down) {
        json_open(out, "media", '{');
        json_number(out, "packets_from_ue", call->packets_up);
        json_number(out, "packets_to_ue", call->packets_down);
        g_string_append_c(out, '}');
    }
}

static void write_attempt(const Writer *writer, const Attempt *attempt)
{
    GString *out = writer->out;
    g_string_append(out, "\n{");
    json_string(out, "kind", attempt_kind_name(attempt->kind));
    json_string(out, "outcome", ending_name(attempt->ending));
    json_string(out, "ue", mask_value(writer->mask, STAND_IN_ADDRESS, slice_of(attempt->ue)));
    json_number(out, "frame", attempt->frame);
    json_number_or_null(out, "end_frame", attempt->end_frame);
    json_number_or_null(out, "status", attempt->status);
    json_string(out, "text", mask_sentence(writer->mask, attempt->text));
    json_string(out, "label", attempt->label);
    json_open(out, "remarks", '[');
    for (const char *const *remark = attempt->remarks; remark && *remark; remark++)
        json_string(out, NULL, mask_sentence(writer->mask, *remark));
    g_string_append_c(out, ']');
    if (attempt->kind == ATTEMPT_CALL) {
        Carried carried = carried_by_call(writer->results, attempt);
        json_write_carried(out, writer->arena, &carried);
        if (attempt->ending == ENDING_SUCCEEDED)
            write_connection(writer, attempt);
    }
    g_string_append_c(out, '}');
}

static void write_skipped(const Writer *writer, const Tapped *entry)
{
    Carried carried = carried_by_message(writer->results, entry);
    g_string_append(writer->out, "\n{");
    write_place(writer->out, entry->record);
    json_string(writer->out, "reason", mask_sentence(writer->mask, entry->record->skip_reason));
    json_write_carried(writer->out, writer->arena, &carried);
    g_string_append_c(writer->out, '}');
}

/* Leaves the string of "seen" open. */
static void begin_finding(GString *out, Arena *arena, const ShownFinding *finding)
{
    json_string(out, "rule", finding->rule->id);
    json_string(out, "result", result_name(finding->result));
    json_string(out, "expected", finding->expected);
    json_string(out, "clause", finding->rule->clause);
    json_string(out, "condition", rule_condition_text(arena, finding->rule));
    if (finding->note)
        json_string(out, "note", finding->note);
    json_open(out, "seen", '"');
    json_append_escaped(out, slice_of(finding->seen));
}

static void write_flow_finding(const Writer *writer, const Record *record,
                               const ShownFinding *finding)
{
    g_string_append(writer->out, "\n{");
    write_place(writer->out, record);
    begin_finding(writer->out, writer->arena, finding);
    g_string_append(writer->out, "\"}");
}

/* Nearly all of a report is findings that differ only in the text that met the rule. So what
 * leads up to that text is written once, and copied from then on. */
static void begin_common_finding(const Writer *writer, const Judgement *judgement, Finding finding)
{
    GString *out = writer->out;
    const void *key[] = {finding_rule(judgement, finding), NULL, NULL};
    if (finding.outcome == OUTCOME_UNDECIDED)
        key[1] = judgement->conditions;
    else if (finding.outcome != OUTCOME_PASS)
        key[2] = judgement->wordings[finding.wording].seen;
    Slice known = phrases_find(writer->phrases, key);
    if (known.ptr) {
        g_string_append_len(out, known.ptr, (gssize)known.len);
        return;
    }
    gsize start = out->len;
    ShownFinding shown = finding_show(writer->mask, judgement, finding);
    begin_finding(out, writer->arena, &shown);
    phrases_keep(writer->phrases, key, (Slice){out->str + start, out->len - start});
}

static void write_finding(const Writer *writer, const Judgement *judgement, Finding finding,
                          const MaskedMessage *message)
{
    const Rule *rule = finding_rule(judgement, finding);
    bool is_of_body = !rule->header_name && rule->check->flags & CHECK_BODY;
    json_open_line(writer->out);
    if (finding.outcome < OUTCOME_WARN) {
        begin_common_finding(writer, judgement, finding);
    } else {
        ShownFinding shown = finding_show(writer->mask, judgement, finding);
        if (shown.line)
            json_number(writer->out, "line", shown.line);
        begin_finding(writer->out, writer->arena, &shown);
    }
    if (finding.outcome == OUTCOME_PASS && !is_of_body)
        json_append_escaped(writer->out,
                            masked_quotation(writer->mask, message,
                                             slice_take(slice_skip(message->text, finding.offset),
                                                        finding.length)));
    g_string_append_len(writer->out, "\"}", 2);
}

static void write_message(const Writer *writer, const Tapped *entry)
{
    GString *out = writer->out;
    const Record *record = entry->record;
    const Judgement *judgement = &record->judgement;
    ConditionNames names = judgement_condition_names(judgement);
    MaskedMessage message = mask_message(writer->mask, results_text(writer->results, entry));
    g_string_append(out, "\n{");
    write_place(out, record);
    json_string(out, "method", sip_method_name(record->method));
    if (record->status)
        json_number(out, "status", record->status);
    json_string(out, "call", judgement->label);
    json_string(out, "verdict", verdict_name(judgement->verdict));
    json_open(out, "conditions", '[');
    for (guint i = 0; i < names.count; i++) {
        if (judgement->conditions[i].truth == TRUTH_YES)
            json_string(out, NULL, names.items[i].name);
    }
    g_string_append_c(out, ']');
    json_open(out, "findings", '[');
    for (guint i = 0; i < judgement->finding_count; i++)
        write_finding(writer, judgement, judgement->findings[i], &message);
    g_string_append(out, "]}");
}

static void write_step(GString *out, const ResultStep *step)
{
    json_open_line(out);
    json_string(out, "step", step->label);
    json_string(out, "text", step->text);
    json_string(out, "result", step->result);
    if (step->frame)
        json_number(out, "frame", step->frame);
    if (step->reason)
        json_string(out, "reason", step->reason);
    g_string_append_c(out, '}');
}

static void write_test_case(const Writer *writer, const TestCaseResult *raw)
{
    GString *out = writer->out;
    TestCaseResult test_case = test_case_show(writer->mask, raw);
    g_string_append(out, "\n{");
    json_string(out, "id", test_case.id);
    json_string(out, "ue", test_case.ue);
    json_string(out, "verdict", verdict_name(test_case.verdict));
    json_string(out, "at_step", test_case.at_step);
    json_string(out, "text", test_case.sentence);
    json_string(out, "remark", test_case.remark);
    json_open(out, "purposes", '[');
    for (guint i = 0; i < test_case.purpose_count; i++) {
        json_open_line(out);
        json_number(out, "purpose", i + 1);
        json_string(out, "text", test_case.purposes[i].text);
        json_string(out, "verdict", verdict_name(test_case.purposes[i].verdict));
        g_string_append_c(out, '}');
    }
    g_string_append_c(out, ']');
    json_open(out, "steps", '[');
    for (guint i = 0; i < test_case.step_count; i++)
        write_step(out, &test_case.steps[i]);
    g_string_append(out, "]}");
}

static void write_verdicts(GString *out, const Verdicts verdicts)
{
    for (Verdict verdict = 0; verdict < VERDICT_COUNT; verdict++)
        json_number(out, verdict_name(verdict), verdicts[verdict]);
}

/* It leaves "summary" open, for the body to go on with. */
static void write_head(GString *out, Arena *arena G_GNUC_UNUSED, const Summary *summary)
{
    g_string_append_c(out, '{');
    json_number(out, "schema", SCHEMA);
    json_string(out, "title", summary->title);
    json_string(out, "version", IMSCONF_VERSION);
    json_string(out, "error", summary->problem ? summary->problem : summary->mistake);
    json_open(out, "summary", '{');
    json_string(out, "verdict", verdict_name(summary_verdict(summary)));
    json_number(out, "judged", verdicts_total(summary->counts.messages));
    write_verdicts(out, summary->counts.messages);
    json_number(out, "skipped", summary->counts.skipped);
    json_number(out, "copies", summary->counts.copies);
    g_string_append(out, ",\n");
}

static void write_array(Body *body, const char *key, ReportSection section)
{
    json_open(body->out, key, '[');
    body->write_section(body, section, "", "");
    g_string_append_c(body->out, ']');
}

static void write_body(Body *body)
{
    static const char *const GROUP_KEYS[] = {"failures_by_rule", "warnings_by_rule"};
    GString *out = body->out;
    const Tally *tally = body->tally;
    for (Result result = RESULT_FAIL; result <= RESULT_WARN; result++) {
        json_open(out, GROUP_KEYS[result], '{');
        for (guint i = 0; i < tally->groups[result]->len; i++) {
            const RuleGroup *group = tally->groups[result]->pdata[i];
            json_number(out, group->id, group->count);
        }
        g_string_append_c(out, '}');
    }
    g_string_append_c(out, '}');
    json_number_or_null(out, "edition", tally->summary.edition);
    json_string(out, "test_case", tally->test_case);
    json_strings(out, "declared", tally->summary.declared);
    json_strings(out, "rules_off", tally->summary.rules_off);
    json_strings(out, "notes", tally->notes);
    write_array(body, "attempts", SECTION_ATTEMPTS);
    write_array(body, "skipped_invites", SECTION_SKIPPED);
    write_array(body, "flow_findings", SECTION_FLOW_FINDINGS);
    write_array(body, "messages", SECTION_MESSAGES);
    write_array(body, "test_cases", SECTION_TEST_CASES);
}

static void write_tail(GString *out, Arena *arena G_GNUC_UNUSED,
                       const Summary *summary G_GNUC_UNUSED)
{
    g_string_append_c(out, '}');
}

static void write_opening(GString *out, const Overview *overview)
{
    if (!overview->several)
        return;
    g_string_append_c(out, '{');
    json_number(out, "schema", SCHEMA);
    json_open(out, "summary", '{');
    json_string(out, "verdict", verdict_name(overview->verdict));
    g_string_append_c(out, '}');
    json_open(out, "test_cases", '[');
    for (guint i = 0; i < overview->rows->len; i++) {
        const OverviewRow *row = &g_array_index(overview->rows, OverviewRow, i);
        json_open_line(out);
        json_string(out, "id", row->id);
        json_string(out, "title", row->title);
        json_string(out, "verdict", overview_row_verdict(row));
        write_verdicts(out, row->runs);
        g_string_append_c(out, '}');
    }
    g_string_append(out, "], \"captures\": [\n");
}

const ReportFormat JSON_FORMAT = {
    .name = "json",
    .opening = write_opening,
    .head = write_head,
    .body = write_body,
    .tail = write_tail,
    .between_reports = ",\n",
    .closing = "\n",
    .closing_several = "]}\n",
    .attempt = write_attempt,
    .skipped = write_skipped,
    .test_case = write_test_case,
    .flow_finding = write_flow_finding,
    .message = write_message,
    .between_entries = ",",
};
