/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/rows.h"

#include "base/limits.h"
#include "engine/check.h"

/* The row, with those keys of the rule that it does not give. */
static Section completed(Arena *arena, const Section *row, const Rule *rule)
{
    Section section = {.name = row->name, .line = row->line};
    if (rule) {
        const char *check = rule->check->name;
        for (const char *const *argument = rule->arguments; *argument; argument++)
            check = arena_printf(arena, "%s %s", check, *argument);
        const char *const keys[][2] = {{"check", check},
                                       {"when", rule->when_text},
                                       {"also", rule->also_text},
                                       {"unless", rule->unless_text},
                                       {"severity", severity_name(rule->severity)},
                                       {"expect", section_get(row, "check") ? NULL : rule->expect}};
        for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
            if (keys[i][1])
                section_set(arena, &section, keys[i][0], keys[i][1]);
        }
    }
    for (const Entry *entry = row->entries; entry; entry = entry->next)
        section_set(arena, &section, entry->key, entry->value);
    return section;
}

static const char *link_after(Arena *arena, const Ruleset *ruleset, const Rule *replaced,
                              Rule *rule)
{
    Slice ids = slice_trim(slice_of(rule->after_ids));
    if (replaced && !ids.len)
        memcpy(rule->after, replaced->after, sizeof rule->after);
    for (guint count = 0; slice_trim(ids).len; count++) {
        const Rule *other = ruleset_find(ruleset, arena_copy(arena, slice_cut_word(&ids)));
        if (count == MAX_AFTER || !other || other->table != rule->table)
            return "\"after\" takes up to " G_STRINGIFY(MAX_AFTER) " earlier rules of this table";
        rule->after[count] = other;
    }
    return NULL;
}

/* A rule keeps its index, by which the others' `after` finds it. */
static const char *apply_row(Arena *arena, Ruleset *ruleset, const Section *row)
{
    const Rule *replaced = ruleset_find(ruleset, row->name);
    Section section = completed(arena, row, replaced);
    Rule rule;
    const char *mistake = rule_compile(arena, &section, ruleset->edition, &rule);
    if (mistake || !rule.id)
        return mistake;
    RuleTable *table = &ruleset->tables[rule.table];
    if (rule.table == TABLE_FLOW)
        return "a row is about the step's message, and so is no flow rule";
    if (!replaced && table->count == LIMIT_RULES_PER_TABLE)
        return "a table holds at most " G_STRINGIFY(LIMIT_RULES_PER_TABLE) " rules";
    mistake = link_after(arena, ruleset, replaced, &rule);

    Rule *rules = arena_array(arena, Rule, table->count + 1);
    for (guint i = 0; i < table->count; i++)
        rules[i] = table->rules[i];
    rule.index = replaced ? replaced->index : table->count++;
    rules[rule.index] = rule;
    table->rules = rules;
    return mistake;
}

const Ruleset *rows_apply(Arena *arena, const Ruleset *base, const Step *step, const char **mistake)
{
    if (!step->rows)
        return base;
    Ruleset *ruleset = arena_array(arena, Ruleset, 1);
    *ruleset = *base;
    for (const Section *row = step->rows; row; row = row->next) {
        const char *cause = apply_row(arena, ruleset, row);
        if (cause) {
            *mistake = arena_printf(arena, "line %u: [step %s: %s]: %s", row->line, step->label,
                                    row->name, cause);
            return NULL;
        }
    }
    return ruleset;
}
