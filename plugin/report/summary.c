/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/summary.h"

#include "base/text.h"

#define PACKED_TYPE "(msmsuasasaua(suuu))"
#define COUNT_WORDS (sizeof(Counts) / sizeof(guint32))

Summary summary_empty(void)
{
    return (Summary){.declared = g_ptr_array_new(),
                     .rules_off = g_ptr_array_new(),
                     .test_cases = g_array_new(FALSE, FALSE, sizeof(TestCaseCount))};
}

void summary_clear(Summary *summary)
{
    g_ptr_array_unref(summary->declared);
    g_ptr_array_unref(summary->rules_off);
    g_array_unref(summary->test_cases);
}

TestCaseCount *test_case_count(GArray *counts, Arena *arena, const char *id)
{
    guint i = 0;
    while (i < counts->len && strcmp(g_array_index(counts, TestCaseCount, i).id, id) != 0)
        i++;
    if (i == counts->len) {
        TestCaseCount first = {.id = arena_copy(arena, slice_of(id))};
        g_array_append_val(counts, first);
    }
    return &g_array_index(counts, TestCaseCount, i);
}

static bool has_any(const Counts *counts, Verdict verdict)
{
    return counts->messages[verdict] || counts->flow_findings[verdict] ||
           counts->test_cases[verdict];
}

Verdict summary_verdict(const Summary *summary)
{
    const Counts *counts = &summary->counts;
    if (has_any(counts, VERDICT_FAIL))
        return VERDICT_FAIL;
    bool is_open = has_any(counts, VERDICT_INCONCLUSIVE) || counts->left_without_call ||
                   counts->undecoded || summary->problem;
    return is_open || !(counts->messages[VERDICT_PASS] || counts->test_cases[VERDICT_PASS] ||
                        counts->connected_calls)
               ? VERDICT_INCONCLUSIVE
               : VERDICT_PASS;
}

const char *verdict_capitals(Verdict verdict)
{
    static const char *const NAMES[VERDICT_COUNT] = {"PASS", "INCONCLUSIVE", "FAIL"};
    return NAMES[verdict];
}

static const char *why_nothing_was_judged(const Summary *summary)
{
    const Counts *counts = &summary->counts;
    if (counts->attempts)
        return "No SIP message of an emergency call was judged.";
    if (counts->undecoded || counts->obscure)
        return "Nothing was judged: part of the capture could not be read.";
    if (summary->problem)
        return "Nothing was judged.";
    if (counts->skipped_invites)
        return "Nothing was judged: every emergency INVITE was skipped.";
    return "Nothing was judged: no emergency call from a UE was found.";
}

static void append_verdicts(GString *text, const char *noun, const Verdicts verdicts)
{
    guint total = verdicts_total(verdicts);
    if (total)
        g_string_append_printf(text, " %u %s%s: %u passed, %u failed, %u inconclusive.", total,
                               noun, text_plural(total), verdicts[VERDICT_PASS],
                               verdicts[VERDICT_FAIL], verdicts[VERDICT_INCONCLUSIVE]);
}

static void append_count(GString *text, const char *label, guint count)
{
    if (count)
        g_string_append_printf(text, " %s: %u.", label, count);
}

const char *summary_conclusion(Arena *arena, const Summary *summary)
{
    const Counts *counts = &summary->counts;
    GString *text = g_string_new(NULL);
    if (summary->problem)
        g_string_append(text, " The file could not be read to its end.");
    if (!verdicts_total(counts->messages))
        g_string_append_printf(text, " %s", why_nothing_was_judged(summary));
    if (counts->left_without_call == 1)
        g_string_append(text, " A UE's last attempt is not a call that connected.");
    else
        append_count(text, "UEs whose last attempt is not a call that connected",
                     counts->left_without_call);
    if (counts->calls > 1)
        g_string_append_printf(text, " %u calls: %u connected.", counts->calls,
                               counts->connected_calls);
    append_verdicts(text, "message", counts->messages);
    append_verdicts(text, "test case", counts->test_cases);
    append_count(text, "Failures of flow rules", counts->flow_findings[VERDICT_FAIL]);
    append_count(text, "Flow rules without proof", counts->flow_findings[VERDICT_INCONCLUSIVE]);
    append_count(text, "Skipped as not from a UE", counts->skipped);
    append_count(text, "Undecoded frames", counts->undecoded);
    return arena_adopt(arena, text) + 1;
}

const char *summary_line(Arena *arena, const Summary *summary)
{
    const Counts *counts = &summary->counts;
    guint failures = counts->messages[VERDICT_FAIL] + counts->flow_findings[VERDICT_FAIL];
    if (summary->problem)
        return arena_printf(arena, "Error: %s", summary->problem);
    if (!summary->headline || counts->calls > 1)
        return summary_conclusion(arena, summary);
    return failures ? arena_printf(arena, "%s The UE broke a rule in %u place%s.",
                                   summary->headline, failures, text_plural(failures))
                    : summary->headline;
}

static GVariant *pack_texts(const GPtrArray *texts)
{
    return g_variant_new_strv((const char *const *)texts->pdata, texts->len);
}

static void unpack_texts(Arena *arena, GVariantIter *packed, GPtrArray *texts)
{
    for (const char *text = NULL; g_variant_iter_next(packed, "&s", &text);)
        g_ptr_array_add(texts, arena_copy(arena, slice_of(text)));
}

char *summary_pack(const Summary *summary)
{
    GVariantBuilder test_cases;
    g_variant_builder_init(&test_cases, G_VARIANT_TYPE("a(suuu)"));
    for (guint i = 0; i < summary->test_cases->len; i++) {
        const TestCaseCount *count = &g_array_index(summary->test_cases, TestCaseCount, i);
        g_variant_builder_add(&test_cases, "(suuu)", count->id, count->runs[0], count->runs[1],
                              count->runs[2]);
    }
    g_autoptr(GVariant) packed = g_variant_ref_sink(g_variant_new(
        "(msmsu@as@as@aua(suuu))", summary->mistake, summary->headline, summary->edition,
        pack_texts(summary->declared), pack_texts(summary->rules_off),
        g_variant_new_fixed_array(G_VARIANT_TYPE_UINT32, &summary->counts, COUNT_WORDS,
                                  sizeof(guint32)),
        &test_cases));
    return g_variant_print(packed, FALSE);
}

bool summary_unpack(Arena *arena, const char *line, Summary *summary)
{
    g_autoptr(GVariant) packed =
        g_variant_parse(G_VARIANT_TYPE(PACKED_TYPE), line, NULL, NULL, NULL);
    g_autoptr(GVariant) counts = NULL;
    g_autoptr(GVariantIter) test_cases = NULL;
    g_autoptr(GVariantIter) declared = NULL;
    g_autoptr(GVariantIter) rules_off = NULL;
    const char *mistake = NULL;
    const char *headline = NULL;
    if (!packed)
        return false;
    g_variant_get(packed, "(m&sm&suasas@aua(suuu))", &mistake, &headline, &summary->edition,
                  &declared, &rules_off, &counts, &test_cases);
    if (g_variant_get_size(counts) != sizeof(Counts))
        return false;
    g_variant_store(counts, &summary->counts);
    summary->mistake = mistake ? arena_copy(arena, slice_of(mistake)) : NULL;
    summary->headline = headline ? arena_copy(arena, slice_of(headline)) : NULL;
    unpack_texts(arena, declared, summary->declared);
    unpack_texts(arena, rules_off, summary->rules_off);
    for (TestCaseCount count; g_variant_iter_next(test_cases, "(&suuu)", &count.id, &count.runs[0],
                                                  &count.runs[1], &count.runs[2]);)
        memcpy(test_case_count(summary->test_cases, arena, count.id)->runs, count.runs,
               sizeof count.runs);
    return true;
}
