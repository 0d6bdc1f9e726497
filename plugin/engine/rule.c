/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/rule.h"

#include "base/text.h"
#include "engine/check.h"
#include "engine/reference.h"
#include "flow/checks.h"

static const char *const KEYS[] = {"when",     "also",   "unless", "after", "editions", "check",
                                   "severity", "expect", "clause", "note",  "warn-if",  NULL};
static const char *const SEVERITIES[] = {"fail", "warn", "off"};

typedef struct {
    Arena *arena;
    const Section *section;
    guint edition;
    Rule *rule;
} Compiler;

const char *severity_name(Severity severity)
{
    return SEVERITIES[severity];
}

/* "when.1" replaces "when" in edition 1. An empty value counts as none. */
static const char *value_of(const Compiler *compiler, const char *key)
{
    const char *value = NULL;
    size_t length = strlen(key);
    for (const Entry *entry = compiler->section->entries; entry; entry = entry->next) {
        if (strncmp(entry->key, key, length) != 0)
            continue;
        Slice suffix = slice_of(entry->key + length);
        if (suffix.len ? slice_to_uint(slice_skip(suffix, 1), 0) == compiler->edition : !value)
            value = entry->value;
    }
    return value && value[0] ? value : NULL;
}

static const char *unknown(const Compiler *compiler, const char *what, Slice name)
{
    return arena_printf(compiler->arena, "unknown %s \"%s\"", what,
                        text_show(compiler->arena, name));
}

static bool is_edition(Slice text)
{
    guint32 edition = slice_to_uint(text, 0);
    return text.len == 1 && edition >= 1 && edition <= NEWEST_EDITION;
}

static const char *read_keys(const Compiler *compiler)
{
    for (const Entry *entry = compiler->section->entries; entry; entry = entry->next) {
        Slice edition = slice_of(entry->key);
        const char *key = arena_copy(compiler->arena, slice_cut(&edition, '.'));
        if (!g_strv_contains(KEYS, key) || (edition.ptr && !is_edition(edition)))
            return unknown(compiler, "key", slice_of(entry->key));
    }
    return NULL;
}

static bool is_id_part(Slice part)
{
    return part.len && strspn(part.ptr, "abcdefghijklmnopqrstuvwxyz0123456789-_") >= part.len;
}

static const char *read_id(const Compiler *compiler)
{
    Rule *rule = compiler->rule;
    g_autofree char *id = g_ascii_strdown(compiler->section->name, -1);
    rule->id = arena_copy(compiler->arena, slice_of(id));
    Slice aspect = slice_of(rule->id);
    Slice table = slice_cut(&aspect, '.');
    Slice header = slice_cut(&aspect, '.');
    if (!is_id_part(header) || !is_id_part(aspect))
        return "an id is TABLE.HEADER.ASPECT, in letters, digits and hyphens";
    rule->table = table_named(table);
    if (rule->table == TABLE_COUNT)
        return unknown(compiler, "table", table);
    if (rule->table != TABLE_FLOW && !slice_is(header, "request-line") &&
        !slice_is(header, "request-uri") && !slice_is(header, "body")) {
        rule->header = sip_header_id(header);
        rule->header_name =
            rule->header ? sip_header_name(rule->header) : arena_copy(compiler->arena, header);
    }
    return NULL;
}

static const char *read_conditions(const Compiler *compiler)
{
    Rule *rule = compiler->rule;
    const struct {
        const char *key;
        const char **text;
        const Expression **expression;
    } parts[] = {{"when", &rule->when_text, &rule->when},
                 {"also", &rule->also_text, &rule->also},
                 {"unless", &rule->unless_text, &rule->unless},
                 {"warn-if", &rule->warn_if_text, &rule->warn_if}};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        const char *error = NULL;
        *parts[i].text = value_of(compiler, parts[i].key);
        if (*parts[i].text)
            *parts[i].expression =
                expression_parse(compiler->arena, rule->table, slice_of(*parts[i].text), &error);
        if (error)
            return arena_printf(compiler->arena, "broken expression in \"%s\": %s", parts[i].key,
                                error);
    }
    return NULL;
}

static const char *read_arguments(const Compiler *compiler, Slice words)
{
    Rule *rule = compiler->rule;
    const Check *check = rule->check;
    guint count = 0;
    for (Slice word = slice_cut_word(&words); word.len; word = slice_cut_word(&words), count++) {
        if (count < MAX_ARGUMENTS)
            rule->arguments[count] = arena_copy(compiler->arena, word);
    }
    const char *wrong = NULL;
    if (count > MAX_ARGUMENTS)
        return "a check takes up to " G_STRINGIFY(MAX_ARGUMENTS) " arguments";
    if (!check_takes(check, rule->arguments, &wrong))
        return arena_printf(compiler->arena, "the check is written \"%s%s%s\"%s", check->name,
                            check->usage[0] ? " " : "", check->usage,
                            wrong ? arena_printf(compiler->arena, ", and \"%s\" does not fit",
                                                 text_show(compiler->arena, slice_of(wrong)))
                                  : "");
    if (count && strstr(check->usage, "REFERENCE")) {
        rule->reference = reference_named(slice_of(rule->arguments[count - 1]));
        if (!rule->reference)
            return unknown(compiler, "reference", slice_of(rule->arguments[count - 1]));
    }
    return NULL;
}

static const char *read_check(const Compiler *compiler)
{
    Rule *rule = compiler->rule;
    Slice words = slice_of(value_of(compiler, "check"));
    Slice name = slice_cut_word(&words);
    if (!name.len)
        return "no built-in rule has this id, and a new rule needs a check";
    rule->check = (rule->table == TABLE_FLOW ? flow_check_named : check_named)(name);
    if (!rule->check)
        return unknown(compiler, "check", name);
    if (rule->check->flags & CHECK_ON_HEADER && !rule->header_name)
        return arena_printf(compiler->arena, "the check \"%s\" needs a header's name in the id",
                            rule->check->name);
    return read_arguments(compiler, words);
}

static const char *read_severity(const Compiler *compiler)
{
    Slice name = slice_of(value_of(compiler, "severity"));
    for (Severity severity = SEVERITY_FAIL; severity <= SEVERITY_OFF; severity++) {
        if ((!name.len && !section_get(compiler->section, "severity")) ||
            slice_is(name, SEVERITIES[severity])) {
            compiler->rule->severity = severity;
            return NULL;
        }
    }
    return arena_printf(compiler->arena, "%s; write fail, warn or off",
                        unknown(compiler, "severity", name));
}

static const char *read_editions(const Compiler *compiler)
{
    const char *editions = value_of(compiler, "editions");
    Slice rest =
        editions ? slice_of(g_strdelimit(arena_copy(compiler->arena, slice_of(editions)), ",", ' '))
                 : SLICE_NONE;
    bool included = !editions;
    for (Slice word = slice_cut_word(&rest); word.len; word = slice_cut_word(&rest)) {
        if (!is_edition(word))
            return unknown(compiler, "edition", word);
        included |= slice_to_uint(word, 0) == compiler->edition;
    }
    if (!included)
        compiler->rule->id = NULL;
    return NULL;
}

/* These texts reach terminals and reports as they are. */
static const char *plain_text(const Compiler *compiler, const char *key, const char *fallback)
{
    const char *value = value_of(compiler, key);
    if (!value)
        return fallback;
    GString *text = g_string_new(NULL);
    text_append_escaped(text, slice_of(value));
    return arena_adopt(compiler->arena, text);
}

const char *rule_compile(Arena *arena, const Section *section, guint edition, Rule *rule)
{
    static const char *(*const STEPS[])(const Compiler *) = {
        read_id, read_keys, read_severity, read_conditions, read_check, read_editions};
    const Compiler compiler = {arena, section, edition, rule};
    *rule = (Rule){0};
    for (size_t i = 0; i < G_N_ELEMENTS(STEPS); i++) {
        const char *mistake = STEPS[i](&compiler);
        if (mistake)
            return mistake;
    }
    rule->after_ids = value_of(&compiler, "after");
    rule->expect = plain_text(&compiler, "expect", plain_text(&compiler, "check", NULL));
    rule->clause = plain_text(&compiler, "clause", "the user's rules file");
    rule->note = plain_text(&compiler, "note", NULL);
    return NULL;
}
