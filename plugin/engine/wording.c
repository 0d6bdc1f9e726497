/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/wording.h"

#include "base/text.h"

const char *result_name(Result result)
{
    static const char *const NAMES[RESULT_COUNT] = {"fail", "warn", "unchecked", "pass"};
    return NAMES[result];
}

Result finding_result(Finding finding)
{
    switch ((Outcome)finding.outcome) {
    case OUTCOME_FAIL:
        return RESULT_FAIL;
    case OUTCOME_WARN:
        return RESULT_WARN;
    case OUTCOME_PASS:
        return RESULT_PASS;
    default:
        return RESULT_UNCHECKED;
    }
}

static const char *why_undecided(Arena *arena, const Judgement *judgement, const Rule *rule)
{
    ConditionNames names = judgement_condition_names(judgement);
    GString *text = g_string_new(NULL);
    g_autoptr(GString) preferences = g_string_new(NULL);
    for (guint i = 0; i < names.count; i++) {
        const ConditionName *name = &names.items[i];
        if (judgement->conditions[i].truth != TRUTH_UNKNOWN || !rule_depends_on(rule, name->fact))
            continue;
        g_string_append_printf(text, "%s%s (%s)", text->len ? ", " : "not known: ", name->name,
                               name->meaning);
        Fact declared = name->fact == FACT_UPDATE_PROTECTED || name->fact == FACT_UPDATE_UNPROTECTED
                            ? FACT_A15
                            : name->fact;
        if (condition_is_declarable(declared))
            g_string_append_printf(preferences, "%simsconf.a%u", preferences->len ? ", " : "; set ",
                                   declared);
    }
    g_string_append(text, text->len
                              ? preferences->str
                              : "the capture does not show whether the rule's condition holds");
    return arena_adopt(arena, text);
}

const char *finding_seen(Arena *arena, const Judgement *judgement, Finding finding)
{
    if (finding.outcome == OUTCOME_UNDECIDED)
        return why_undecided(arena, judgement, finding_rule(judgement, finding));
    return finding.outcome == OUTCOME_PASS ? NULL : judgement->wordings[finding.wording].seen;
}

const char *finding_expected(const Judgement *judgement, Finding finding)
{
    const char *exact =
        finding.outcome > OUTCOME_UNDECIDED ? judgement->wordings[finding.wording].expected : NULL;
    return exact ? exact : finding_rule(judgement, finding)->expect;
}

const char *finding_join(Arena *arena, const Rule *rule, const char *seen, const char *expected)
{
    return arena_printf(arena, "%s; expected %s%s%s", seen, expected, rule->note ? ". " : "",
                        rule->note ? rule->note : "");
}

const char *finding_sentence(Arena *arena, const Judgement *judgement, Finding finding)
{
    const char *seen = finding_seen(arena, judgement, finding);
    const char *expected = finding_expected(judgement, finding);
    if (finding_result(finding) <= RESULT_WARN)
        return finding_join(arena, finding_rule(judgement, finding), seen, expected);
    return seen ? seen : expected;
}

const char *finding_condition(Arena *arena, const Judgement *judgement, Finding finding)
{
    const Rule *rule = finding_rule(judgement, finding);
    ConditionNames names = judgement_condition_names(judgement);
    GString *text = g_string_new(rule_condition_text(arena, rule));
    guint held = 0;
    for (guint i = 0; i < names.count; i++) {
        Fact fact = names.items[i].fact;
        if (judgement->conditions[i].truth == TRUTH_YES &&
            (expression_mentions(rule->when, fact) || expression_mentions(rule->also, fact)))
            g_string_append_printf(text, "%s%s %s", held++ ? ", " : " (here: ", names.items[i].name,
                                   source_name(judgement->conditions[i].source));
    }
    if (held)
        g_string_append_c(text, ')');
    return arena_adopt(arena, text);
}

guint judgement_count(const Judgement *judgement, Result result)
{
    guint count = 0;
    for (guint i = 0; i < judgement->finding_count; i++)
        count += finding_result(judgement->findings[i]) == result;
    return count;
}

const char *judgement_counts(Arena *arena, const Judgement *judgement)
{
    guint warnings = judgement_count(judgement, RESULT_WARN);
    guint off = judgement->ruleset->tables[judgement->table].off;
    return arena_printf(arena, "%u failed, %u warning%s, %u unchecked, %u passed%s",
                        judgement_count(judgement, RESULT_FAIL), warnings, text_plural(warnings),
                        judgement_count(judgement, RESULT_UNCHECKED),
                        judgement_count(judgement, RESULT_PASS),
                        off ? arena_printf(arena, ", %u off", off) : "");
}

const char *condition_evidence(Arena *arena, const Condition *condition)
{
    const char *source = source_name(condition->source);
    return condition->reason ? arena_printf(arena, "%s: %s", source, condition->reason) : source;
}
