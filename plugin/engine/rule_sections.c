/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/rule_sections.h"

#include "base/text.h"
#include "engine/embedded.h"

#define SHARED_FILE "shared.ini"
#define RELEASED_FILE "released.ini"

Section *rule_sections_find(const RuleSections *sections, const char *id)
{
    g_autofree char *key = g_ascii_strdown(id, -1);
    return g_hash_table_lookup(sections->by_id, key);
}

/* A plain "when" also replaces "when.1", and a severity holds without exception. */
static bool is_replaced(Slice key, const Section *change)
{
    key = slice_cut(&key, '.');
    for (const Entry *entry = change->entries; entry; entry = entry->next) {
        if (slice_is(key, entry->key) ||
            (slice_is(key, "warn-if") && strcmp(entry->key, "severity") == 0))
            return true;
    }
    return false;
}

static void overlay(Arena *arena, Section *section, const Section *change)
{
    for (Entry **link = &section->entries; *link;) {
        if (is_replaced(slice_of((*link)->key), change))
            *link = (*link)->next;
        else
            link = &(*link)->next;
    }
    for (const Entry *entry = change->entries; entry; entry = entry->next)
        section_set(arena, section, entry->key, entry->value);
    section->line = change->line;
}

static void add_or_change(RuleSections *sections, Section *section)
{
    Section *known = rule_sections_find(sections, section->name);
    if (known) {
        overlay(sections->arena, known, section);
        return;
    }
    g_ptr_array_add(sections->in_order, section);
    g_hash_table_insert(sections->by_id, g_ascii_strdown(section->name, -1), section);
}

static const char *fill_in(const RuleSections *sections, Table table, const char *value)
{
    if (!strchr(value, '{'))
        return value;
    g_autofree char *method = g_ascii_strup(table_name(table), -1);
    const char *clause = sections->table_clauses[table];
    GString *text = g_string_new(value);
    g_string_replace(text, "{table}", table_name(table), 0);
    g_string_replace(text, "{method}", method, 0);
    g_string_replace(text, "{clause}", clause ? clause : "", 0);
    return arena_adopt(sections->arena, text);
}

static Section *row_for(const RuleSections *sections, Table table, Slice name, const Section *row,
                        const Section *taker)
{
    Arena *arena = sections->arena;
    Section *rule = arena_array(arena, Section, 1);
    rule->name = arena_printf(arena, "%s.%.*s", table_name(table), (int)name.len, name.ptr);
    overlay(arena, rule, row);
    overlay(arena, rule, taker);
    for (Entry **link = &rule->entries; *link;) {
        (*link)->value = fill_in(sections, table, (*link)->value);
        if (strcmp((*link)->key, "without") == 0)
            *link = (*link)->next;
        else
            link = &(*link)->next;
    }
    return rule;
}

static guint count_words(Slice words, const Slice *wanted)
{
    guint count = 0;
    for (Slice word = slice_cut_word(&words); word.len; word = slice_cut_word(&words))
        count += !wanted || slice_equal_caseless(word, *wanted);
    return count;
}

/* [TABLE takes GROUP] makes a rule of each shared row of the group. Its keys hold for them all. */
static const char *take_rows(RuleSections *sections, Table table, Slice group, const Section *taker)
{
    Slice without = slice_of(section_get(taker, "without"));
    guint rows = 0;
    guint left_out = 0;
    for (const Section *row = sections->shared_rows; row; row = row->next) {
        Slice name = slice_of(row->name);
        if (!slice_equal_caseless(slice_cut(&name, '.'), group))
            continue;
        rows++;
        if (count_words(without, &name))
            left_out++;
        else
            add_or_change(sections, row_for(sections, table, name, row, taker));
    }
    if (!rows)
        return arena_printf(sections->arena, "unknown group of rows \"%s\"",
                            text_show(sections->arena, group));
    return left_out < count_words(without, NULL) ? "\"without\" names a row that the group lacks"
                                                 : NULL;
}

static const char *apply(RuleSections *sections, Section *section)
{
    Slice words = slice_of(section->name);
    Table table = table_named(slice_cut_word(&words));
    const char *cause = NULL;
    if (table != TABLE_COUNT && slice_is(slice_cut_word(&words), "takes"))
        cause = take_rows(sections, table, slice_trim(words), section);
    else
        add_or_change(sections, section);
    return cause ? section_mistake(sections->arena, section, cause) : NULL;
}

static Section *parse_built_in(Arena *arena, const EmbeddedFile *file)
{
    const char *mistake = NULL;
    Section *first = data_file_parse(arena, file->text, &mistake);
    if (mistake)
        g_error("built-in %s: %s", file->name, mistake);
    return first;
}

static void add_built_in(RuleSections *sections, const EmbeddedFile *file)
{
    for (Section *section = parse_built_in(sections->arena, file); section;
         section = section->next) {
        Table heading = table_named(slice_of(section->name));
        const char *mistake = heading == TABLE_COUNT ? apply(sections, section) : NULL;
        if (mistake)
            g_error("built-in %s: %s", file->name, mistake);
        if (heading != TABLE_COUNT)
            sections->table_clauses[heading] = section_get(section, "clause");
    }
}

static const Section *parse_named(Arena *arena, const char *name)
{
    const EmbeddedFile *file = EMBEDDED_RULES;
    while (strcmp(file->name, name) != 0)
        file++;
    return parse_built_in(arena, file);
}

RuleSections *rule_sections_built_in(Arena *arena)
{
    RuleSections *sections = arena_array(arena, RuleSections, 1);
    sections->arena = arena;
    sections->in_order = g_ptr_array_new();
    sections->by_id = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    sections->shared_rows = parse_named(arena, SHARED_FILE);
    for (const EmbeddedFile *file = EMBEDDED_RULES; file->name; file++) {
        if (strcmp(file->name, SHARED_FILE) != 0 && strcmp(file->name, RELEASED_FILE) != 0)
            add_built_in(sections, file);
    }
    return sections;
}

void rule_sections_free(RuleSections *sections)
{
    g_ptr_array_unref(sections->in_order);
    g_hash_table_unref(sections->by_id);
}

static bool lists_edition(const Entry *entry, char edition)
{
    return g_str_has_prefix(entry->key, "editions") && strchr(entry->value, edition);
}

static bool names_edition_4(const Section *file)
{
    for (const Section *section = file; section; section = section->next) {
        for (const Entry *entry = section->entries; entry; entry = entry->next) {
            if (g_str_has_suffix(entry->key, ".4") || lists_edition(entry, '4'))
                return true;
        }
    }
    return false;
}

static void extend_edition_3(Arena *arena, Section *section)
{
    for (Entry *entry = section->entries; entry; entry = entry->next) {
        if (lists_edition(entry, '3'))
            entry->value = arena_printf(arena, "%s 4", entry->value);
        if (g_str_has_suffix(entry->key, ".3"))
            section_set(arena, section,
                        arena_printf(arena, "%.*s4", (int)strlen(entry->key) - 1, entry->key),
                        entry->value);
    }
}

/* True if version 0.1.0 had the id's table, and no such rule in it. */
static bool was_free(Arena *arena, const Section *released, const char *id)
{
    g_autofree char *lower = g_ascii_strdown(id, -1);
    Slice aspect = slice_of(lower);
    Slice table = slice_cut(&aspect, '.');
    const char *header = arena_copy(arena, slice_cut(&aspect, '.'));
    while (released && !slice_is(table, released->name))
        released = released->next;
    return released && !count_words(slice_of(section_get(released, header)), &aspect);
}

/* A user's own rule takes nothing from a built-in one that has since been given its id. */
static void yield_to_own_rules(const RuleSections *sections, const Section *file)
{
    const Section *released = parse_named(sections->arena, RELEASED_FILE);
    for (const Section *own = file; own; own = own->next) {
        Section *built_in = rule_sections_find(sections, own->name);
        if (built_in && section_get(own, "check") && was_free(sections->arena, released, own->name))
            built_in->entries = NULL;
    }
}

const char *rule_sections_change(RuleSections *sections, const char *text)
{
    const char *mistake = NULL;
    Section *file = data_file_parse(sections->arena, text, &mistake);
    /* The author of such a file meant the newest edition by 3. */
    bool predates_edition_4 = !names_edition_4(file);
    if (predates_edition_4)
        yield_to_own_rules(sections, file);
    for (Section *section = file; section && !mistake; section = section->next) {
        if (predates_edition_4)
            extend_edition_3(sections->arena, section);
        mistake = apply(sections, section);
    }
    return mistake;
}
