/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/ruleset.h"

#include "base/limits.h"
#include "base/text.h"
#include "context/settings.h"
#include "engine/embedded.h"

#include <errno.h>
#include <glib/gstdio.h>

static GPtrArray *built_in_sections(Arena *arena)
{
    GPtrArray *sections = g_ptr_array_new();
    for (const EmbeddedFile *file = EMBEDDED_RULES; file->name; file++) {
        const char *mistake = NULL;
        for (Section *section = data_file_parse(arena, file->text, &mistake); section;
             section = section->next)
            g_ptr_array_add(sections, section);
        if (mistake)
            g_error("built-in %s: %s", file->name, mistake);
    }
    return sections;
}

static gboolean has_same_name(gconstpointer a, gconstpointer b)
{
    return g_ascii_strcasecmp(((const Section *)a)->name, ((const Section *)b)->name) == 0;
}

/* The user's "when" also replaces a built-in "when.1". */
static void overlay(Arena *arena, Section *built_in, const Section *change)
{
    for (Entry **link = &built_in->entries; *link;) {
        Slice key = slice_of((*link)->key);
        if (section_get(change, arena_copy(arena, slice_cut(&key, '.'))))
            *link = (*link)->next;
        else
            link = &(*link)->next;
    }
    for (const Entry *entry = change->entries; entry; entry = entry->next)
        section_set(arena, built_in, entry->key, entry->value);
    built_in->line = change->line;
}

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

static const char *link_after(Arena *arena, const Ruleset *ruleset, GPtrArray *sections, Rule *rule)
{
    guint count = 0;
    for (Slice ids = slice_trim(slice_of(rule->after_ids)); ids.len;) {
        const char *id = arena_copy(arena, slice_cut_word(&ids));
        const Rule *other = ruleset_find(ruleset, id);
        bool visited[LIMIT_RULES_PER_TABLE] = {false};
        /* A rule of another edition is simply not waited for. */
        if (!other &&
            g_ptr_array_find_with_equal_func(sections, &(Section){.name = id}, has_same_name, NULL))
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

static const char *locate(Arena *arena, const Section *section, const char *cause)
{
    return arena_printf(arena, "line %u: [%s]: %s", section->line,
                        text_show(arena, slice_of(section->name)), cause);
}

static const char *compile(Arena *arena, GPtrArray *sections, Ruleset *ruleset)
{
    guint capacity[TABLE_COUNT + 1] = {0};
    for (guint i = 0; i < sections->len; i++) {
        Slice name = slice_of(((const Section *)sections->pdata[i])->name);
        if (++capacity[table_named(slice_cut(&name, '.'))] > LIMIT_RULES_PER_TABLE)
            return locate(arena, sections->pdata[i],
                          "a table holds at most " G_STRINGIFY(LIMIT_RULES_PER_TABLE) " rules");
    }
    for (Table table = 0; table < TABLE_COUNT; table++)
        ruleset->tables[table] = (RuleTable){.rules = arena_array(arena, Rule, capacity[table])};

    Rule **compiled = arena_array(arena, Rule *, sections->len);
    for (guint i = 0; i < sections->len; i++) {
        Rule rule;
        const char *cause = rule_compile(arena, sections->pdata[i], ruleset->edition, &rule);
        if (cause)
            return locate(arena, sections->pdata[i], cause);
        if (!rule.id)
            continue;
        RuleTable *table = &ruleset->tables[rule.table];
        rule.index = table->count++;
        table->off += rule.severity == SEVERITY_OFF;
        compiled[i] = &table->rules[rule.index];
        *compiled[i] = rule;
    }
    for (guint i = 0; i < sections->len; i++) {
        const char *cause = compiled[i] ? link_after(arena, ruleset, sections, compiled[i]) : NULL;
        if (cause)
            return locate(arena, sections->pdata[i], cause);
    }
    return NULL;
}

static Ruleset *load_built_in(Arena *arena, guint edition)
{
    g_autoptr(GPtrArray) sections = built_in_sections(arena);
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
    g_autoptr(GPtrArray) sections = built_in_sections(arena);
    const char *mistake = text ? NULL : "it is not a text file";
    guint built_in_count = sections->len;
    for (Section *change = text ? data_file_parse(arena, text, &mistake) : NULL; change;
         change = change->next) {
        guint index = 0;
        while (index < built_in_count && !has_same_name(sections->pdata[index], change))
            index++;
        if (index < built_in_count)
            overlay(arena, sections->pdata[index], change);
        else
            g_ptr_array_add(sections, change);
    }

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
    GStatBuf status;
    if (g_stat(path, &status) != 0)
        return fall_back(arena, edition, path, g_strerror(errno));
    if (!S_ISREG(status.st_mode) || status.st_size > LIMIT_RULES_FILE_BYTES)
        return fall_back(
            arena, edition, path,
            "it is not a plain file of at most " G_STRINGIFY(LIMIT_RULES_FILE_BYTES) " bytes");

    g_autofree char *bytes = NULL;
    g_autoptr(GError) error = NULL;
    gsize length = 0;
    if (!g_file_get_contents(path, &bytes, &length, &error))
        return fall_back(arena, edition, path, text_show(arena, slice_of(error->message)));
    return ruleset_load_bytes(arena, edition, path, (Slice){bytes, length});
}
