/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/tally.h"

#include "base/text.h"

/* Frames that could not be read, for one reason. */
typedef struct {
    const char *advice;
    bool is_signalling;
    guint32 first_frame;
    guint count;
} HiddenFrames;

Tally *tally_new(void)
{
    Tally *tally = g_new(Tally, 1);
    *tally = (Tally){
        .summary = summary_empty(),
        .basis = g_ptr_array_new(),
        .notes = g_ptr_array_new(),
        .groups = {g_ptr_array_new(), g_ptr_array_new(), g_ptr_array_new()},
        .arena = arena_new(),
        .hidden = g_array_new(FALSE, FALSE, sizeof(HiddenFrames)),
    };
    return tally;
}

void tally_free(Tally *tally)
{
    for (Result result = 0; result < RESULT_PASS; result++)
        g_ptr_array_unref(tally->groups[result]);
    g_array_unref(tally->hidden);
    g_ptr_array_unref(tally->notes);
    g_ptr_array_unref(tally->basis);
    summary_clear(&tally->summary);
    arena_free(tally->arena);
    g_free(tally);
}

static const char *keep(Tally *tally, const char *text)
{
    return text ? arena_copy(tally->arena, slice_of(text)) : NULL;
}

G_GNUC_PRINTF(3, 4)
static void add_text(Tally *tally, GPtrArray *texts, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(texts, arena_vprintf(tally->arena, format, arguments));
    va_end(arguments);
}

static const char *joined(Tally *tally, const GPtrArray *texts)
{
    GString *text = g_string_new(texts->len ? NULL : "none");
    for (guint i = 0; i < texts->len; i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "", (const char *)texts->pdata[i]);
    return arena_adopt(tally->arena, text);
}

static void add_basis(Tally *tally, const Results *results)
{
    const Settings *settings = session_settings(results->session);
    const Ruleset *ruleset = session_ruleset(results->session);
    const Mask *mask = &results->mask;
    tally->summary.edition = settings->edition;
    tally->test_case = keep(tally, settings->test_case ? settings->test_case : "auto");
    tally->summary.title =
        keep(tally, mask_value(mask, STAND_IN_FILE, slice_of(settings->text[TEXT_REPORT_TITLE])));
    tally->summary.mistake = keep(tally, mask_sentence(mask, session_mistake(results->session)));
    for (Fact fact = FACT_A1; fact <= FACT_A32; fact++) {
        Truth truth = settings->declared.of[fact];
        if (truth != TRUTH_UNKNOWN)
            add_text(tally, tally->summary.declared, "%sA%u", truth == TRUTH_NO ? "-" : "", fact);
    }
    for (const RuleTable *table = ruleset->tables; table < ruleset->tables + TABLE_COUNT; table++) {
        for (guint i = 0; i < table->count; i++) {
            if (table->rules[i].severity == SEVERITY_OFF)
                add_text(tally, tally->summary.rules_off, "%s", table->rules[i].id);
        }
    }
    add_text(tally, tally->basis,
             "imsconf " IMSCONF_VERSION ", TS 34.229-1 A.2.1 edition %u, test case: %s%s%s",
             tally->summary.edition, tally->test_case, settings->all_calls ? ", all calls" : "",
             mask->is_on ? ", personal data masked" : "");
    add_text(tally, tally->basis, "Declared conditions: %s. Rules switched off: %s.",
             joined(tally, tally->summary.declared), joined(tally, tally->summary.rules_off));
    if (settings->text[TEXT_RULES_FILE] && !ruleset->mistake)
        add_text(tally, tally->basis, "Rules file: %s",
                 mask_value(mask, STAND_IN_FILE, slice_of(settings->text[TEXT_RULES_FILE])));
    if (tally->summary.mistake)
        add_text(tally, tally->basis, "Error: %s", tally->summary.mistake);
}

/* Returns where the finding's sentence is to be kept, or NULL if enough of them are. */
static const char **count_finding(Tally *tally, const Rule *rule, Result result)
{
    GPtrArray *groups = tally->groups[result];
    guint i = 0;
    while (i < groups->len && strcmp(((RuleGroup *)groups->pdata[i])->id, rule->id) != 0)
        i++;
    if (i == groups->len) {
        RuleGroup *first = arena_array(tally->arena, RuleGroup, 1);
        *first = (RuleGroup){.id = keep(tally, rule->id), .clause = keep(tally, rule->clause)};
        g_ptr_array_add(groups, first);
    }
    RuleGroup *group = groups->pdata[i];
    return ++group->count <= SHOWN_OCCURRENCES ? &group->first[group->count - 1] : NULL;
}

static const char *occurrence(Tally *tally, const Mask *mask, const Record *record,
                              ShownFinding finding)
{
    return arena_printf(tally->arena, "%s: %s", finding_place(mask->arena, record, &finding),
                        shown_sentence(mask->arena, &finding));
}

static void add_judgement(Tally *tally, const Mask *mask, const Record *record)
{
    const Judgement *judgement = &record->judgement;
    tally->summary.counts.messages[judgement->verdict]++;
    for (guint i = 0; i < judgement->finding_count; i++) {
        Finding finding = judgement->findings[i];
        if (finding.outcome < OUTCOME_LACKING)
            continue;
        const char **kept =
            count_finding(tally, finding_rule(judgement, finding), finding_result(finding));
        if (kept)
            *kept = occurrence(tally, mask, record, finding_show(mask, judgement, finding));
    }
}

static void add_flow_finding(Tally *tally, const Mask *mask, const Record *record,
                             const FlowFinding *finding)
{
    Result result = flow_finding_result(finding);
    const char **kept = count_finding(tally, finding->rule, result);
    tally->summary.counts.flow_findings[result_verdict(result)]++;
    if (kept)
        *kept = occurrence(tally, mask, record, flow_finding_show(mask, finding));
}

static void add_notice(Tally *tally, const Mask *mask, const Record *record)
{
    const Notice *notice = record->notice;
    const char *place = record_place(mask->arena, record);
    const char *text = mask_sentence(mask, notice->text);
    if (notice->if_unanswered && !notice->answer)
        add_text(tally, tally->notes, "%s: %s; %s", place, text, notice->if_unanswered);
    else if (notice->question)
        add_text(tally, tally->notes, "%s: %s (see frame %u)", place, text,
                 notice->question->frame);
    else if (notice->kind != NOTICE_MSD_SENT)
        add_text(tally, tally->notes, "%s: %s", place, text);
}

static void add_record(Tally *tally, const Mask *mask, const Record *record)
{
    Counts *counts = &tally->summary.counts;
    if (record->kind == RECORD_JUDGED)
        add_judgement(tally, mask, record);
    for (const FlowFinding *finding = record->flow; finding; finding = finding->next)
        add_flow_finding(tally, mask, record, finding);
    if (record->notice)
        add_notice(tally, mask, record);
    counts->skipped += record->kind == RECORD_SKIPPED;
    counts->skipped_invites += is_skipped_invite(record);
    counts->copies += record->kind == RECORD_COPY;
    arena_reset(mask->arena);
}

/* The headline is the last attempt that lowers the verdict, or else the last of all. */
static void add_attempts(Tally *tally, const Results *results)
{
    Counts *counts = &tally->summary.counts;
    const Attempt *headline = NULL;
    for (guint i = 0; i < results->attempts->len; i++) {
        const Attempt *attempt = results->attempts->pdata[i];
        bool is_call = attempt->kind == ATTEMPT_CALL;
        counts->attempts++;
        counts->calls += is_call;
        counts->connected_calls += is_call && attempt->ending == ENDING_SUCCEEDED;
        counts->left_without_call += attempt->lowers_verdict;
        if (attempt->lowers_verdict || !counts->left_without_call)
            headline = attempt;
    }
    if (headline)
        tally->summary.headline = keep(tally, mask_sentence(&results->mask, headline->text));
}

static void add_test_case(Tally *tally, const TestCaseResult *test_case)
{
    Summary *summary = &tally->summary;
    summary->counts.test_cases[test_case->verdict]++;
    test_case_count(summary->test_cases, tally->arena, test_case->id)->runs[test_case->verdict]++;
    for (guint i = 0; i < test_case->purpose_count; i++)
        summary->counts.purposes[test_case->purposes[i].verdict]++;
}

void tally_add(Tally *tally, const Results *results)
{
    if (!tally->summary.edition)
        add_basis(tally, results);
    tally->sessions += results->entries->len > 0;
    for (guint i = 0; i < results->entries->len; i++)
        add_record(tally, &results->mask, g_array_index(results->entries, Tapped, i).record);
    for (guint i = 0; i < results->test_cases->len; i++)
        add_test_case(tally, results->test_cases->pdata[i]);
    add_attempts(tally, results);
}

void tally_add_hidden(Tally *tally, const char *advice, bool is_signalling, guint32 frame)
{
    tally->summary.counts.undecoded += is_signalling;
    tally->summary.counts.obscure += !is_signalling;
    for (guint i = 0; i < tally->hidden->len; i++) {
        HiddenFrames *known = &g_array_index(tally->hidden, HiddenFrames, i);
        if (known->is_signalling == is_signalling && strcmp(known->advice, advice) == 0) {
            known->count++;
            return;
        }
    }
    HiddenFrames first = {keep(tally, advice), is_signalling, frame, 1};
    g_array_append_val(tally->hidden, first);
}

void tally_finish(Tally *tally)
{
    const Counts *counts = &tally->summary.counts;
    gint position = 0;
    for (guint i = 0; i < tally->hidden->len; i++) {
        const HiddenFrames *hidden = &g_array_index(tally->hidden, HiddenFrames, i);
        if (hidden->is_signalling || !verdicts_total(counts->messages))
            g_ptr_array_insert(tally->notes, position++,
                               arena_printf(tally->arena, "%u frame%s from frame %u: %s",
                                            hidden->count, text_plural(hidden->count),
                                            hidden->first_frame, hidden->advice));
    }
    if (tally->sessions > 1)
        add_text(tally, tally->notes,
                 "Wireshark reset its state, so the capture was judged in %u separate parts. A "
                 "call that spans two of them is seen in pieces, and frame numbers may start anew.",
                 tally->sessions);
}
