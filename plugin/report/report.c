/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/report.h"

#include "base/text.h"

static void rule_group_free(RuleGroup *group)
{
    g_array_unref(group->occurrences);
    g_free(group);
}

Report *report_new(const Session *session)
{
    Report *report = g_new0(Report, 1);
    report->arena = arena_new();
    report->scratch = arena_new();
    report->session = session;
    report->mask = session_settings(session)->mask_reports ? MASK_PERSONAL : MASK_KEYS;
    report->messages = g_ptr_array_new();
    report->runs = g_ptr_array_new();
    report->known_runs = g_hash_table_new(NULL, NULL);
    report->notices = g_ptr_array_new();
    report->hidden = g_array_new(FALSE, FALSE, sizeof(HiddenFrames));
    for (Result result = 0; result < RESULT_PASS; result++)
        report->groups[result] = g_ptr_array_new_with_free_func((GDestroyNotify)rule_group_free);
    return report;
}

void report_free(Report *report)
{
    for (Result result = 0; result < RESULT_PASS; result++)
        g_ptr_array_unref(report->groups[result]);
    g_array_unref(report->hidden);
    g_ptr_array_unref(report->notices);
    g_hash_table_unref(report->known_runs);
    g_ptr_array_unref(report->runs);
    g_ptr_array_unref(report->messages);
    arena_free(report->scratch);
    arena_free(report->arena);
    g_free(report);
}

static RuleGroup *group_of(GPtrArray *groups, const Rule *rule)
{
    for (guint i = 0; i < groups->len; i++) {
        RuleGroup *group = groups->pdata[i];
        if (group->rule == rule)
            return group;
    }
    RuleGroup *group = g_new(RuleGroup, 1);
    *group = (RuleGroup){rule, g_array_new(FALSE, FALSE, sizeof(Occurrence))};
    g_ptr_array_add(groups, group);
    return group;
}

static void add_judged(Report *report, const Record *record, Slice text)
{
    const Judgement *judgement = &record->judgement;
    ReportMessage *message = arena_array(report->arena, ReportMessage, 1);
    Slice masked = mask_message(report->scratch, text, report->mask);
    *message = (ReportMessage){record, {arena_copy(report->arena, masked), masked.len}};
    arena_reset(report->scratch);
    g_ptr_array_add(report->messages, message);
    report->verdicts[judgement->verdict]++;
    for (guint i = 0; i < judgement->finding_count; i++) {
        Occurrence occurrence = {message, judgement->findings[i]};
        if (occurrence.finding.outcome >= OUTCOME_LACKING)
            g_array_append_val(group_of(report->groups[finding_result(occurrence.finding)],
                                        finding_rule(judgement, occurrence.finding))
                                   ->occurrences,
                               occurrence);
    }
}

void report_add(Report *report, const Record *record, Slice text)
{
    for (const Record *earlier = record->earlier; earlier; earlier = earlier->earlier) {
        if (earlier->kind == RECORD_JUDGED)
            add_judged(report, earlier, (Slice){earlier->text, earlier->place.length});
    }
    if (record->kind == RECORD_JUDGED)
        add_judged(report, record, text);
    report->skipped += record->kind == RECORD_SKIPPED;
    report->copies += record->kind == RECORD_COPY;
    if (record->notice)
        g_ptr_array_add(report->notices, record->notice);
    if (record->run && g_hash_table_add(report->known_runs, record->run))
        g_ptr_array_add(report->runs, record->run);
}

void report_add_hidden(Report *report, const char *advice, bool negotiated, guint32 frame)
{
    for (guint i = 0; i < report->hidden->len; i++) {
        HiddenFrames *known = &g_array_index(report->hidden, HiddenFrames, i);
        if (known->advice == advice && known->negotiated == negotiated) {
            known->count++;
            return;
        }
    }
    HiddenFrames first = {advice, negotiated, frame, 1};
    g_array_append_val(report->hidden, first);
}

static guint count_hidden(const Report *report)
{
    guint count = 0;
    for (guint i = 0; i < report->hidden->len; i++) {
        const HiddenFrames *hidden = &g_array_index(report->hidden, HiddenFrames, i);
        count += hidden->negotiated ? hidden->count : 0;
    }
    return count;
}

static void count_test_cases(const Report *report, guint verdicts[VERDICT_FAIL + 1])
{
    for (guint i = 0; i < report->runs->len; i++) {
        const Run *run = report->runs->pdata[i];
        Evaluation evaluation;
        if (run->test_case) {
            run_evaluate(run, &evaluation);
            verdicts[evaluation.verdict]++;
        }
    }
}

Verdict report_verdict(const Report *report)
{
    guint test_cases[VERDICT_FAIL + 1] = {0};
    count_test_cases(report, test_cases);
    if (report->verdicts[VERDICT_FAIL] || test_cases[VERDICT_FAIL])
        return VERDICT_FAIL;
    bool open = report->verdicts[VERDICT_INCONCLUSIVE] || test_cases[VERDICT_INCONCLUSIVE] ||
                count_hidden(report);
    return open || !report->messages->len ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
}

static void append_counts(GString *text, const char *noun, const guint verdicts[VERDICT_FAIL + 1])
{
    guint total = verdicts[VERDICT_PASS] + verdicts[VERDICT_INCONCLUSIVE] + verdicts[VERDICT_FAIL];
    if (total)
        g_string_append_printf(text, " %u %s%s: %u passed, %u failed, %u inconclusive.", total,
                               noun, text_plural(total), verdicts[VERDICT_PASS],
                               verdicts[VERDICT_FAIL], verdicts[VERDICT_INCONCLUSIVE]);
}

const char *report_conclusion(const Report *report)
{
    g_autofree char *verdict = g_ascii_strup(verdict_name(report_verdict(report)), -1);
    GString *text = g_string_new(verdict);
    guint test_cases[VERDICT_FAIL + 1] = {0};
    guint hidden = count_hidden(report);
    count_test_cases(report, test_cases);
    g_string_append(text, report->messages->len
                              ? "."
                              : ". Nothing was judged: no emergency call from a UE was found.");
    append_counts(text, "message", report->verdicts);
    append_counts(text, "test case", test_cases);
    if (report->skipped)
        g_string_append_printf(text, " Skipped as not from a UE: %u.", report->skipped);
    if (hidden)
        g_string_append_printf(text, " Undecoded frames: %u.", hidden);
    return arena_adopt(report->scratch, text);
}

/* Moves a list of texts into the scratch arena, and ends it with NULL. */
static const char *const *finish_list(const Report *report, GPtrArray *texts)
{
    const char **list = arena_array(report->scratch, const char *, texts->len + 1);
    for (guint i = 0; i < texts->len; i++)
        list[i] = texts->pdata[i];
    g_ptr_array_unref(texts);
    return list;
}

G_GNUC_PRINTF(3, 4)
static void add_text(const Report *report, GPtrArray *texts, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(texts, arena_vprintf(report->scratch, format, arguments));
    va_end(arguments);
}

const char *const *report_declared(const Report *report)
{
    GPtrArray *texts = g_ptr_array_new();
    for (Fact fact = FACT_A1; fact <= FACT_A32; fact++) {
        Truth truth = session_settings(report->session)->declared.of[fact];
        if (truth != TRUTH_UNKNOWN)
            add_text(report, texts, "%sA%u", truth == TRUTH_NO ? "-" : "", fact);
    }
    return finish_list(report, texts);
}

const char *const *report_rules_off(const Report *report)
{
    GPtrArray *texts = g_ptr_array_new();
    const RuleTable *tables = session_ruleset(report->session)->tables;
    for (const RuleTable *table = tables; table < tables + TABLE_COUNT; table++) {
        for (guint i = 0; i < table->count; i++) {
            if (table->rules[i].severity == SEVERITY_OFF)
                add_text(report, texts, "%s", table->rules[i].id);
        }
    }
    return finish_list(report, texts);
}

static const char *joined(const Report *report, const char *const *list)
{
    GString *text = g_string_new(*list ? NULL : "none");
    for (; *list; list++)
        g_string_append_printf(text, "%s%s", text->len ? ", " : "", *list);
    return arena_adopt(report->scratch, text);
}

const char *const *report_basis(const Report *report)
{
    const Settings *settings = session_settings(report->session);
    GPtrArray *texts = g_ptr_array_new();
    add_text(report, texts,
             "imsconf " IMSCONF_VERSION ", TS 34.229-1 A.2.1 edition %u, test case: %s%s%s",
             settings->edition, settings->test_case ? settings->test_case : "auto",
             settings->all_calls ? ", all calls" : "",
             settings->mask_reports ? ", personal data masked" : "");
    add_text(report, texts, "Declared conditions: %s. Rules switched off: %s.",
             joined(report, report_declared(report)), joined(report, report_rules_off(report)));
    if (settings->text[TEXT_RULES_FILE] && !session_ruleset(report->session)->mistake)
        add_text(report, texts, "Rules file: %s",
                 text_show(report->scratch, slice_of(settings->text[TEXT_RULES_FILE])));
    if (session_mistake(report->session))
        add_text(report, texts, "Error: %s", session_mistake(report->session));
    return finish_list(report, texts);
}

const char *const *report_notes(const Report *report)
{
    GPtrArray *texts = g_ptr_array_new();
    for (guint i = 0; i < report->hidden->len; i++) {
        const HiddenFrames *hidden = &g_array_index(report->hidden, HiddenFrames, i);
        if (hidden->negotiated || !report->messages->len)
            add_text(report, texts, "%u frame%s from frame %u: %s", hidden->count,
                     text_plural(hidden->count), hidden->first_frame, hidden->advice);
    }
    for (guint i = 0; i < report->notices->len; i++) {
        const Notice *notice = report->notices->pdata[i];
        const char *text =
            mask_text(report->scratch, notice->text,
                      notice->kind == NOTICE_MSD_UNACKNOWLEDGED ? report->mask : MASK_KEYS);
        if (notice->if_unanswered && !notice->answer)
            add_text(report, texts, "frame %u: %s; %s", notice->frame, text, notice->if_unanswered);
        else if (notice->question)
            add_text(report, texts, "frame %u: %s (see frame %u)", notice->frame, text,
                     notice->question->frame);
        else if (notice->kind != NOTICE_MSD_SENT)
            add_text(report, texts, "frame %u: %s", notice->frame, text);
    }
    return finish_list(report, texts);
}

const char *report_title(const Report *report)
{
    const char *title = session_settings(report->session)->text[TEXT_REPORT_TITLE];
    return title ? text_show(report->scratch, slice_of(title)) : NULL;
}

static const Judgement *judgement_of(Occurrence occurrence)
{
    return &occurrence.message->record->judgement;
}

const char *report_seen(const Report *report, Occurrence occurrence)
{
    const Rule *rule = finding_rule(judgement_of(occurrence), occurrence.finding);
    const char *seen = finding_seen(report->scratch, judgement_of(occurrence), occurrence.finding);
    bool of_body = !rule->header_name && rule->check->flags & CHECK_BODY;
    if (!seen)
        return of_body
                   ? ""
                   : text_show(report->scratch, slice_take(slice_skip(occurrence.message->text,
                                                                      occurrence.finding.offset),
                                                           occurrence.finding.length));
    if (finding_result(occurrence.finding) == RESULT_UNCHECKED)
        return seen;
    return mask_text(report->scratch, seen, of_body && report->mask ? MASK_CONTENT : report->mask);
}

const char *report_expected(const Report *report, Occurrence occurrence)
{
    const char *expected = finding_expected(judgement_of(occurrence), occurrence.finding);
    bool is_rules_own =
        expected == finding_rule(judgement_of(occurrence), occurrence.finding)->expect;
    return is_rules_own ? expected : mask_text(report->scratch, expected, report->mask);
}

const char *report_sentence(const Report *report, Occurrence occurrence)
{
    if (finding_result(occurrence.finding) == RESULT_UNCHECKED)
        return report_seen(report, occurrence);
    return finding_join(report->scratch, finding_rule(judgement_of(occurrence), occurrence.finding),
                        report_seen(report, occurrence), report_expected(report, occurrence));
}
