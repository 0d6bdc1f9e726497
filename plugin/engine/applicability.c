/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where a compiled rule applies, and how severely. */
#include "engine/rule.h"

Truth rule_applies(const Rule *rule, const Conditions *conditions, bool header_present)
{
    Truth applies =
        rule->when ? expression_evaluate(rule->when, conditions, header_present) : TRUTH_YES;
    if (rule->also && applies != TRUTH_YES) {
        Truth besides = expression_evaluate(rule->also, conditions, header_present);
        applies = MAX(applies, besides);
    }
    if (rule->unless && applies != TRUTH_NO) {
        Truth unhindered =
            TRUTH_YES - expression_evaluate(rule->unless, conditions, header_present);
        applies = MIN(applies, unhindered);
    }
    return applies;
}

Severity rule_severity(const Rule *rule, const Conditions *conditions)
{
    bool is_softened = rule->severity == SEVERITY_FAIL && rule->warn_if &&
                       expression_evaluate(rule->warn_if, conditions, true) != TRUTH_NO;
    return is_softened ? SEVERITY_WARN : rule->severity;
}

bool rule_depends_on(const Rule *rule, Fact fact)
{
    return expression_mentions(rule->when, fact) || expression_mentions(rule->also, fact) ||
           expression_mentions(rule->unless, fact) || expression_mentions(rule->warn_if, fact);
}

const char *rule_condition_text(Arena *arena, const Rule *rule)
{
    GString *text = g_string_new(rule->when_text ? rule->when_text : "always");
    if (rule->also_text)
        g_string_append_printf(text, "; also %s", rule->also_text);
    if (rule->unless_text)
        g_string_append_printf(text, "; unless %s", rule->unless_text);
    if (rule->warn_if_text && rule->severity == SEVERITY_FAIL)
        g_string_append_printf(text, "; only a warning if %s", rule->warn_if_text);
    return arena_adopt(arena, text);
}
