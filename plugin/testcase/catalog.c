/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/catalog.h"

#include "base/text.h"
#include "engine/embedded.h"
#include "testcase/compile.h"
#include "testcase/rows.h"

#define FORMAT "1"
#define MAX_FILES 1000

static const char *const TEST_CASE_KEYS[] = {"format", "id",         "title",   "clause",
                                             "note",   "like",       "without", "access",
                                             "rank",   "lookalikes", "allows",  NULL};
static const char *const PROCEDURE_KEYS[] = {"format", "id",      "title", "clause",
                                             "like",   "without", NULL};

typedef struct {
    const char *name;
    Slice bytes;
} UserFile;

static const char *in_file(Arena *arena, const char *name, const char *mistake)
{
    return arena_printf(arena, "test case file %s: %s", text_show(arena, slice_of(name)), mistake);
}

static bool is_id(const char *id)
{
    return id && g_ascii_isalnum(id[0]) && g_ascii_strcasecmp(id, "auto") != 0 &&
           !id[strspn(id, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS ".-_")];
}

static const char *read_head(const Library *library, ScriptFile *source)
{
    const Section *head = source->sections;
    source->is_procedure = slice_is(slice_of(head->name), "procedure");
    source->id = outline_value(head, "id");
    if (!source->is_procedure && !slice_is(slice_of(head->name), "test-case"))
        return "the first section is [test-case] or [procedure]";
    if (g_strcmp0(section_get(head, "format"), FORMAT) != 0)
        return "this version of imsconf reads files that say \"format = " FORMAT "\"";
    if (!is_id(source->id))
        return "it needs an id of letters, digits, dots and hyphens, other than auto";
    if (source->is_users && library_find(library, source->id, source->is_procedure))
        return "this id is taken; choose another, and name that one in \"like\"";
    return outline_check_keys(library->arena, head,
                              source->is_procedure ? PROCEDURE_KEYS : TEST_CASE_KEYS);
}

static const char *escaped(Arena *arena, const char *text)
{
    GString *safe = g_string_new(NULL);
    text_append_escaped(safe, slice_of(g_strdelimit(arena_copy(arena, slice_of(text)), "\t", ' ')));
    return arena_adopt(arena, safe);
}

/* A user's texts reach terminals and reports as they are. */
static void escape_all(Arena *arena, Section *sections)
{
    for (Section *section = sections; section; section = section->next) {
        section->name = escaped(arena, section->name);
        for (Entry *entry = section->entries; entry; entry = entry->next) {
            entry->key = escaped(arena, entry->key);
            entry->value = escaped(arena, entry->value);
        }
    }
}

static const char *add_source(Library *library, const char *name, const char *text, bool is_users)
{
    Arena *arena = library->arena;
    const char *mistake = "it is not a text file";
    Section *sections = text ? data_file_parse(arena, text, &mistake) : NULL;
    if (!sections)
        return in_file(arena, name, mistake ? mistake : "it has no [test-case] or [procedure]");
    if (is_users)
        escape_all(arena, sections);
    ScriptFile *source = arena_array(arena, ScriptFile, 1);
    *source = (ScriptFile){.name = name, .sections = sections, .is_users = is_users};
    mistake = read_head(library, source);
    g_ptr_array_add(library->sources, source);
    return mistake ? in_file(arena, name, section_mistake(arena, sections, mistake)) : NULL;
}

/* Numbers are compared as numbers, so that 19.5.9 comes before 19.5.10. */
static gint compare_sources(gconstpointer first, gconstpointer second)
{
    const ScriptFile *a = *(const ScriptFile *const *)first;
    const ScriptFile *b = *(const ScriptFile *const *)second;
    if (a->is_users != b->is_users)
        return a->is_users - b->is_users;
    for (const char *x = a->id, *y = b->id;; x++, y++) {
        size_t digits[] = {strspn(x, G_CSET_DIGITS), strspn(y, G_CSET_DIGITS)};
        if (digits[0] && digits[1] && digits[0] != digits[1])
            return digits[0] < digits[1] ? -1 : 1;
        if (*x != *y || !*x)
            return *x - *y;
    }
}

/* The built-in rows are tried by the tests, since that takes time. */
static const char *try_rows(Arena *arena, const Ruleset *ruleset, const TestCase *test_case)
{
    const char *mistake = NULL;
    for (guint i = 0; !mistake && i < test_case->step_count; i++) {
        g_autoptr(Arena) scratch = arena_new_small();
        if (!rows_apply(scratch, ruleset, &test_case->steps[i], &mistake))
            mistake = arena_copy(arena, slice_of(mistake));
    }
    return mistake;
}

static const char *compile_all(Library *library, const Ruleset *ruleset, Catalog *catalog)
{
    Arena *arena = library->arena;
    g_ptr_array_sort(library->sources, compare_sources);
    catalog->test_cases = arena_array(arena, TestCase, library->sources->len);
    for (guint i = 0; i < library->sources->len; i++) {
        ScriptFile *source = library->sources->pdata[i];
        const char *mistake = outline_make(library, source);
        if (mistake)
            return in_file(arena, library->culprit->name, mistake);
        if (source->is_procedure)
            continue;
        TestCase *test_case = &catalog->test_cases[catalog->count++];
        mistake = test_case_compile(arena, &catalog->urns, source->outline, test_case);
        if (!mistake && source->is_users && ruleset)
            mistake = try_rows(arena, ruleset, test_case);
        if (mistake)
            return in_file(arena, source->name, mistake);
    }
    return NULL;
}

static const Catalog *load(Arena *arena, const Ruleset *ruleset, const UserFile *files, guint count,
                           const char *earlier_mistake)
{
    const EmbeddedFile *const built_in[] = {EMBEDDED_PROCEDURES, EMBEDDED_TEST_CASES};
    g_autoptr(GPtrArray) sources = g_ptr_array_new();
    Library library = {.arena = arena, .sources = sources};
    Catalog *catalog = arena_array(arena, Catalog, 1);
    const char *mistake = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(built_in); i++) {
        for (const EmbeddedFile *file = built_in[i]; !mistake && file->name; file++)
            mistake = add_source(&library, file->name, file->text, false);
    }
    for (guint i = 0; !mistake && i < count; i++) {
        g_autofree char *text = text_decode_file(files[i].bytes);
        mistake = add_source(&library, files[i].name, text, true);
    }
    if (!mistake)
        mistake = compile_all(&library, ruleset, catalog);
    if (mistake && !count)
        g_error("built-in %s", mistake);
    catalog->mistake = earlier_mistake;
    return mistake ? load(arena, ruleset, NULL, 0, mistake) : catalog;
}

const Catalog *catalog_load_bytes(Arena *arena, const Ruleset *ruleset, const char *name,
                                  Slice bytes)
{
    return load(arena, ruleset, &(UserFile){name, bytes}, 1, NULL);
}

static gint compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(((const UserFile *)a)->name, ((const UserFile *)b)->name);
}

static const char *list_folder(Arena *arena, const char *path, GArray *files)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GDir) folder = g_dir_open(path, 0, &error);
    if (!folder)
        return text_show(arena, slice_of(error->message));
    for (const char *name = g_dir_read_name(folder); name; name = g_dir_read_name(folder)) {
        g_autofree char *lower = g_ascii_strdown(name, -1);
        g_autofree char *whole = g_build_filename(path, name, NULL);
        if (name[0] != '.' && g_str_has_suffix(lower, ".ini"))
            g_array_append_vals(files, &(UserFile){.name = arena_copy(arena, slice_of(whole))}, 1);
    }
    g_array_sort(files, compare_names);
    return files->len && files->len <= MAX_FILES
               ? NULL
               : "a folder must hold from 1 to " G_STRINGIFY(MAX_FILES) " .ini files";
}

const Catalog *catalog_load(Arena *arena, const Ruleset *ruleset, const char *path)
{
    g_autoptr(GArray) files = g_array_new(false, false, sizeof(UserFile));
    const char *mistake = NULL;
    if (path && g_file_test(path, G_FILE_TEST_IS_DIR))
        mistake = list_folder(arena, path, files);
    else if (path)
        g_array_append_vals(files, &(UserFile){.name = path}, 1);
    for (guint i = 0; !mistake && i < files->len; i++) {
        UserFile *file = &g_array_index(files, UserFile, i);
        path = file->name;
        mistake = data_file_read(arena, path, &file->bytes);
    }
    return mistake ? load(arena, ruleset, NULL, 0, in_file(arena, path, mistake))
                   : load(arena, ruleset, (const void *)files->data, files->len, NULL);
}

const TestCase *catalog_find(const Catalog *catalog, const char *id)
{
    for (guint i = 0; id && i < catalog->count; i++) {
        if (g_ascii_strcasecmp(catalog->test_cases[i].id, id) == 0)
            return &catalog->test_cases[i];
    }
    return NULL;
}

const char *catalog_unknown(Arena *arena, const char *id)
{
    return arena_printf(arena,
                        "unknown test case \"%s\"; choose auto, or one that "
                        "imsconf --list-test-cases shows",
                        text_show(arena, slice_of(id)));
}
