/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/outline.h"

#define MAX_DEPTH 16
#define MAX_ROWS 64

static const char *const STEP_KEYS[] = {
    "procedure",  "part",     "text",     "ue",        "network",    "either", "call", "must",
    "given",      "optional", "parallel", "forbidden", "decisive",   "choice", "sign", "instead-of",
    "not-before", "within",   "purpose",  "rule",      "tells-from", NULL};
static const char *const INHERITED_KEYS[] = {"access", "allows", "note", NULL};

typedef struct {
    Library *library;
    Arena *arena;
    const ScriptFile *source;
    guint depth;
    Section head;
    Section purposes;
    OutlineStep steps[MAX_STEPS];
    guint count;
} Writer;

static const char *write_outline(Library *library, ScriptFile *source, guint depth);

const char *outline_value(const Section *section, const char *key)
{
    const char *value = section_get(section, key);
    return value && value[0] ? value : NULL;
}

const char *outline_check_keys(Arena *arena, const Section *section, const char *const *keys)
{
    for (const Entry *entry = section->entries; entry; entry = entry->next) {
        if (!g_strv_contains(keys, entry->key))
            return arena_printf(arena, "unknown key \"%s\"", entry->key);
    }
    return NULL;
}

ScriptFile *library_find(const Library *library, const char *id, bool is_procedure)
{
    for (guint i = 0; i < library->sources->len; i++) {
        ScriptFile *source = library->sources->pdata[i];
        if (source->is_procedure == is_procedure && g_ascii_strcasecmp(source->id, id) == 0)
            return source;
    }
    return NULL;
}

static void set_all(Arena *arena, Section *section, const Section *changes)
{
    for (const Entry *entry = changes->entries; entry; entry = entry->next)
        section_set(arena, section, entry->key, entry->value);
}

/* Returns the row, or NULL if the step has too many. */
static Section *set_row(Arena *arena, OutlineStep *step, const char *id, const Section *changes)
{
    Section **link = &step->rows;
    for (guint count = 1; *link && g_ascii_strcasecmp((*link)->name, id) != 0; count++) {
        if (count == MAX_ROWS)
            return NULL;
        link = &(*link)->next;
    }
    if (!*link)
        *link = arena_array(arena, Section, 1);
    (*link)->name = id;
    (*link)->line = changes->line;
    set_all(arena, *link, changes);
    return *link;
}

static guint find_step(const OutlineStep *steps, guint count, Slice label)
{
    guint index = 0;
    while (index < count && !slice_is(label, steps[index].keys.name))
        index++;
    return index;
}

static OutlineStep *step_labelled(Writer *writer, Slice label)
{
    guint index = find_step(writer->steps, writer->count, slice_trim(label));
    return index < writer->count ? &writer->steps[index] : NULL;
}

static const char *no_such_step(const Writer *writer, Slice label)
{
    return arena_printf(writer->arena, "there is no step %s before this",
                        arena_copy(writer->arena, slice_trim(label)));
}

/* Appends a copy of `model`, which may be NULL, with the keys of `changes`. */
static const char *add_step(Writer *writer, const char *label, const OutlineStep *model,
                            const Section *changes)
{
    if (step_labelled(writer, slice_of(label)))
        return arena_printf(writer->arena, "there is a step %s already", label);
    if (writer->count == MAX_STEPS)
        return "a script has at most " G_STRINGIFY(MAX_STEPS) " steps";
    OutlineStep *step = &writer->steps[writer->count++];
    *step = (OutlineStep){.keys = {.name = label, .line = changes->line}};
    if (model)
        set_all(writer->arena, &step->keys, &model->keys);
    for (const Section *row = model ? model->rows : NULL; row; row = row->next)
        set_row(writer->arena, step, row->name, row)->line = changes->line;
    set_all(writer->arena, &step->keys, changes);
    return NULL;
}

/* Outlines the twin or procedure that the writer's file names. */
static const char *borrow(Writer *writer, const char *id, bool is_procedure,
                          const ScriptFile **found)
{
    ScriptFile *other = library_find(writer->library, id, is_procedure);
    *found = other;
    if (!other)
        return arena_printf(writer->arena, "unknown %s \"%s\"",
                            is_procedure ? "procedure" : "test case", id);
    if (other->is_open || writer->depth == MAX_DEPTH)
        return arena_printf(writer->arena, "\"%s\" leads round in a circle, or too deep", id);
    return write_outline(writer->library, other, writer->depth + 1);
}

/* "1-3" or "4" among a procedure's steps, as `first` and the index after the last. */
static bool read_part(const Outline *procedure, const char *part, guint *first, guint *end)
{
    *first = part ? find_step(procedure->steps, procedure->count, slice_of(part)) : 0;
    *end = part ? *first + 1 : procedure->count;
    if (part && *first == procedure->count) {
        Slice last = slice_of(part);
        *first = find_step(procedure->steps, procedure->count, slice_trim(slice_cut(&last, '-')));
        *end = find_step(procedure->steps, procedure->count, slice_trim(last)) + 1;
    }
    return *first < *end && *end <= procedure->count;
}

/* Spells out a list such as "6, 7, 7A, 8-11". Returns how many it has, up to one too many. */
static guint read_labels(Arena *arena, Slice list, const char *labels[MAX_STEPS + 1])
{
    guint count = 0;
    while (list.ptr && count <= MAX_STEPS) {
        Slice item = slice_trim(slice_cut(&list, ','));
        Slice last = item;
        guint32 from = slice_to_uint(slice_cut(&last, '-'), G_MAXUINT32);
        guint32 to = slice_to_uint(last, 0);
        if (from >= to && item.len)
            labels[count++] = arena_copy(arena, item);
        for (guint64 number = from; from < to && number <= to && count <= MAX_STEPS; number++)
            labels[count++] = arena_printf(arena, "%u", (guint)number);
    }
    return count;
}

/* [steps 7-10] and [step 7] give a procedure's steps these labels; [steps C.20] keeps its own. */
static const char *call_procedure(Writer *writer, const Section *section, Slice name, bool is_list)
{
    Arena *arena = writer->arena;
    const char *id = outline_value(section, "procedure");
    const char *labels[MAX_STEPS + 1] = {arena_copy(arena, name)};
    const ScriptFile *procedure = NULL;
    const char *mistake = borrow(writer, id ? id : labels[0], true, &procedure);
    guint first = 0;
    guint end = 0;
    if (mistake)
        return mistake;
    if (!read_part(procedure->outline, outline_value(section, "part"), &first, &end))
        return arena_printf(arena, "\"part\" names no steps of %s", procedure->id);
    guint count = is_list ? read_labels(arena, name, labels) : 1;
    if (id && count != end - first)
        return arena_printf(arena, "%s has %u steps here, so it needs as many numbers",
                            procedure->id, end - first);
    for (guint i = first; !mistake && i < end; i++) {
        const OutlineStep *model = &procedure->outline->steps[i];
        const char *label =
            id ? labels[i - first] : arena_printf(arena, "%s-%s", procedure->id, model->keys.name);
        mistake = add_step(writer, label, model, section);
        guint other = find_step(procedure->outline->steps, i,
                                slice_of(outline_value(&model->keys, "instead-of")));
        if (!mistake && other >= first && other < i) {
            OutlineStep *added = &writer->steps[writer->count - 1];
            section_set(arena, &added->keys, "instead-of", (added - (i - other))->keys.name);
        }
    }
    return mistake;
}

/* [step 7: update.require.precondition] */
static const char *write_row(Writer *writer, const Section *section, Slice label, Slice id)
{
    OutlineStep *step = step_labelled(writer, label);
    if (!step)
        return no_such_step(writer, label);
    Section *row = set_row(writer->arena, step, arena_copy(writer->arena, slice_trim(id)), section);
    if (!row)
        return "a step has at most " G_STRINGIFY(MAX_ROWS) " rows";
    const char *clause = outline_value(&writer->head, "clause");
    if (!section_get(section, "clause"))
        section_set(writer->arena, row, "clause", clause ? clause : writer->source->id);
    return NULL;
}

static const char *write_section(Writer *writer, const Section *section)
{
    Slice name = slice_of(section->name);
    if (slice_is(name, "purposes")) {
        set_all(writer->arena, &writer->purposes, section);
        writer->purposes.line = section->line;
        return NULL;
    }
    Slice kind = slice_cut_word(&name);
    bool is_list = slice_is(kind, "steps");
    name = slice_trim(name);
    if ((!is_list && !slice_is(kind, "step")) || !name.len)
        return "a section is [purposes], [step LABEL], [steps LABELS] or [step LABEL: RULE]";
    if (!is_list && slice_find_char(name, ':')) {
        Slice label = slice_cut(&name, ':');
        return write_row(writer, section, label, name);
    }
    const char *mistake = outline_check_keys(writer->arena, section, STEP_KEYS);
    if (mistake)
        return mistake;
    if (is_list || section_get(section, "procedure"))
        return call_procedure(writer, section, name, is_list);
    if (section_get(section, "part"))
        return "\"part\" needs a procedure";
    OutlineStep *step = step_labelled(writer, name);
    if (!step)
        return add_step(writer, arena_copy(writer->arena, name), NULL, section);
    set_all(writer->arena, &step->keys, section);
    step->keys.line = section->line;
    return NULL;
}

static const char *leave_out(Writer *writer, Slice list)
{
    while (list.len) {
        Slice label = slice_cut(&list, ',');
        OutlineStep *step = step_labelled(writer, label);
        if (!step)
            return no_such_step(writer, label);
        for (writer->count--; step < writer->steps + writer->count; step++)
            step[0] = step[1];
    }
    return NULL;
}

static const char *write_head(Writer *writer, const Section *head)
{
    const char *id = outline_value(head, "like");
    const ScriptFile *twin = NULL;
    const char *mistake = id ? borrow(writer, id, writer->source->is_procedure, &twin) : NULL;
    if (mistake)
        return mistake;
    if (twin) {
        const Outline *model = twin->outline;
        for (const Entry *entry = model->head.entries; entry; entry = entry->next) {
            if (g_strv_contains(INHERITED_KEYS, entry->key))
                section_set(writer->arena, &writer->head, entry->key, entry->value);
        }
        set_all(writer->arena, &writer->purposes, &model->purposes);
        for (const OutlineStep *step = model->steps; step < model->steps + model->count; step++)
            add_step(writer, step->keys.name, step, &(Section){.line = head->line});
    }
    set_all(writer->arena, &writer->head, head);
    return leave_out(writer, slice_of(outline_value(head, "without")));
}

static const char *write_outline(Library *library, ScriptFile *source, guint depth)
{
    if (source->outline)
        return NULL;
    const Section *section = source->sections;
    Writer writer = {.library = library,
                     .arena = library->arena,
                     .source = source,
                     .depth = depth,
                     .head = {.name = section->name, .line = section->line},
                     .purposes = {.name = "purposes", .line = section->line}};
    source->is_open = true;
    const char *mistake = write_head(&writer, section);
    while (!mistake && section->next) {
        section = section->next;
        mistake = write_section(&writer, section);
    }
    source->is_open = false;
    if (mistake && !library->culprit) {
        library->culprit = source;
        return section_mistake(library->arena, section, mistake);
    }
    if (mistake)
        return mistake;

    OutlineStep *steps = arena_array(library->arena, OutlineStep, writer.count);
    for (guint i = 0; i < writer.count; i++)
        steps[i] = writer.steps[i];
    source->outline = arena_array(library->arena, Outline, 1);
    *source->outline = (Outline){writer.head, writer.purposes, steps, writer.count};
    return NULL;
}

const char *outline_make(Library *library, ScriptFile *source)
{
    return write_outline(library, source, 0);
}
