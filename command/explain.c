/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/explain.h"

static void explain_terms(GString *out, const Rule *rule, ConditionNames names,
                          ConditionNames already)
{
    for (guint i = 0; i < names.count; i++) {
        bool due = rule_depends_on(rule, names.items[i].fact);
        for (guint j = 0; j < already.count; j++)
            due &= already.items[j].fact != names.items[i].fact;
        if (due)
            g_string_append_printf(out, "              %s: %s\n", names.items[i].name,
                                   names.items[i].meaning);
    }
}

static void explain_rule(GString *out, Arena *arena, const Rule *rule, guint edition)
{
    ConditionNames own = table_conditions(rule->table, edition);
    g_string_append_printf(
        out, "%s%s\n  Expected:   %s\n  Clause:     %s\n  Severity:   %s\n  Applies:    %s\n",
        out->len ? "\n" : "", rule->id, rule->expect, rule->clause, severity_name(rule->severity),
        rule_condition_text(arena, rule));
    explain_terms(out, rule, own, (ConditionNames){NULL, 0});
    explain_terms(out, rule, common_conditions(), own);
    g_string_append_printf(out, "  Check:      %s", rule->check->name);
    for (const char *const *argument = rule->arguments; *argument; argument++)
        g_string_append_printf(out, " %s", *argument);
    g_string_append_c(out, '\n');
    for (const Rule *const *other = rule->after; *other; other++)
        g_string_append_printf(out, "  Silent if:  %s reports the fault\n", (*other)->id);
    if (rule->note)
        g_string_append_printf(out, "  Note:       %s\n", rule->note);
}

bool explain_rules(GString *out, Arena *arena, const Ruleset *ruleset, const char *id)
{
    const char *prefix = arena_printf(arena, "%s.", id);
    for (const RuleTable *table = ruleset->tables; table < ruleset->tables + TABLE_COUNT; table++) {
        for (const Rule *rule = table->rules; rule < table->rules + table->count; rule++) {
            if (slice_is(slice_of(rule->id), id) || slice_starts(slice_of(rule->id), prefix))
                explain_rule(out, arena, rule, ruleset->edition);
        }
    }
    return out->len > 0;
}

void list_rules(GString *out, const Ruleset *ruleset)
{
    for (const RuleTable *table = ruleset->tables; table < ruleset->tables + TABLE_COUNT; table++) {
        for (const Rule *rule = table->rules; rule < table->rules + table->count; rule++)
            g_string_append_printf(out, "%-4s %s\n", severity_name(rule->severity), rule->id);
    }
}
