/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/ruleset.h"

#include "base/limits.h"
#include "base/text.h"
#include "context/settings.h"
#include "engine/rule_sections.h"

const Rule *ruleset_find(const Ruleset *ruleset, const char *id)
{
    Slice rest = slice_of(id);
    Table table = table_named(slice_cut(&rest, '.'));
    for (guint i = 0; table < TABLE_COUNT && i < ruleset->tables[table].count; i++) {
        if (g_ascii_strcasecmp(ruleset->tables[table].rules[i].id, id) == 0)
            return &ruleset->tables[table].rules[i];
    }
    return NULL;
}

static bool waits_for(const Rule *rule, const Rule *other, bool *visited)
{
    bool found = rule == other;
    for (const Rule *const *next = rule->after; !found && !visited[rule->index] && *next; next++)
        found = waits_for(*next, other, visited);
    visited[rule->index] = true;
    return found;
}

static const char *link_after(Arena *arena, const Ruleset *ruleset, const RuleSections *sections,
                              Rule *rule)
{
    guint count = 0;
    for (Slice ids = slice_trim(slice_of(rule->after_ids)); ids.len;) {
        const char *id = arena_copy(arena, slice_cut_word(&ids));
        const Rule *other = ruleset_find(ruleset, id);
        bool visited[LIMIT_RULES_PER_TABLE] = {false};
        /* A rule of another edition is simply not waited for. */
        if (!other && rule_sections_find(sections, id))
            continue;
        if (!other || other->table != rule->table)
            return arena_printf(arena, "\"after\" names \"%s\", which is no rule of this table",
                                text_show(arena, slice_of(id)));
        if (waits_for(other, rule, visited))
            return "\"after\" goes round in a circle";
        if (count == MAX_AFTER)
            return "\"after\" takes at most " G_STRINGIFY(MAX_AFTER) " rules";
        rule->after[count++] = other;
    }
    return NULL;
}

static const char *compile(Arena *arena, const RuleSections *all, Ruleset *ruleset)
{
    const GPtrArray *sections = all->in_order;
    guint capacity[TABLE_COUNT + 1] = {0};
    for (guint i = 0; i < sections->len; i++) {
        Slice name = slice_of(((const Section *)sections->pdata[i])->name);
        if (++capacity[table_named(slice_cut(&name, '.'))] > LIMIT_RULES_PER_TABLE)
            return section_mistake(
                arena, sections->pdata[i],
                "a table holds at most " G_STRINGIFY(LIMIT_RULES_PER_TABLE) " rules");
    }
    for (Table table = 0; table < TABLE_COUNT; table++)
        ruleset->tables[table] = (RuleTable){.rules = arena_array(arena, Rule, capacity[table])};

    Rule **compiled = arena_array(arena, Rule *, sections->len);
    for (guint i = 0; i < sections->len; i++) {
        Rule rule;
        const char *cause = rule_compile(arena, sections->pdata[i], ruleset->edition, &rule);
        if (cause)
            return section_mistake(arena, sections->pdata[i], cause);
        if (!rule.id)
            continue;
        RuleTable *table = &ruleset->tables[rule.table];
        rule.index = table->count++;
        table->off += rule.severity == SEVERITY_OFF;
        compiled[i] = &table->rules[rule.index];
        *compiled[i] = rule;
    }
    for (guint i = 0; i < sections->len; i++) {
        const char *cause = compiled[i] ? link_after(arena, ruleset, all, compiled[i]) : NULL;
        if (cause)
            return section_mistake(arena, sections->pdata[i], cause);
    }
    return NULL;
}

static Ruleset *load_built_in(Arena *arena, guint edition)
{
    g_autoptr(RuleSections) sections = rule_sections_built_in(arena);
    Ruleset *ruleset = arena_array(arena, Ruleset, 1);
    ruleset->edition = edition;
    const char *mistake = compile(arena, sections, ruleset);
    if (mistake)
        g_error("built-in rules: %s", mistake);
    return ruleset;
}

static const Ruleset *fall_back(Arena *arena, guint edition, const char *name, const char *mistake)
{
    Ruleset *ruleset = load_built_in(arena, edition);
    ruleset->mistake =
        arena_printf(arena, "rules file %s: %s", text_show(arena, slice_of(name)), mistake);
    return ruleset;
}

const Ruleset *ruleset_load_bytes(Arena *arena, guint edition, const char *name, Slice bytes)
{
    g_autofree char *text = text_decode_file(bytes);
    g_autoptr(RuleSections) sections = rule_sections_built_in(arena);
    const char *mistake = text ? rule_sections_change(sections, text) : "it is not a text file";

    /* Every edition is compiled, so that a mistake does not wait for the day it is chosen. */
    Ruleset *editions = arena_array(arena, Ruleset, NEWEST_EDITION + 1);
    for (guint each = NEWEST_EDITION; !mistake && each >= 1; each--) {
        editions[each].edition = each;
        mistake = compile(arena, sections, &editions[each]);
    }
    return mistake ? fall_back(arena, edition, name, mistake) : &editions[edition];
}

const Ruleset *ruleset_load(Arena *arena, guint edition, const char *path)
{
    if (!path)
        return load_built_in(arena, edition);
    Slice bytes = SLICE_NONE;
    const char *mistake = data_file_read(arena, path, &bytes);
    return mistake ? fall_back(arena, edition, path, mistake)
                   : ruleset_load_bytes(arena, edition, path, bytes);
}
