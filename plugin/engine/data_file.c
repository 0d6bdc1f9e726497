/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/data_file.h"

#include "base/limits.h"
#include "base/text.h"

#include <errno.h>
#include <glib/gstdio.h>

#define MAX_KEYS 32

const char *section_get(const Section *section, const char *key)
{
    for (const Entry *entry = section->entries; entry; entry = entry->next) {
        if (strcmp(entry->key, key) == 0)
            return entry->value;
    }
    return NULL;
}

void section_set(Arena *arena, Section *section, const char *key, const char *value)
{
    Entry **link = &section->entries;
    while (*link && strcmp((*link)->key, key) != 0)
        link = &(*link)->next;
    if (!*link)
        *link = arena_array(arena, Entry, 1);
    (*link)->key = key;
    (*link)->value = value;
}

const char *section_mistake(Arena *arena, const Section *section, const char *cause)
{
    return arena_printf(arena, "line %u: [%s]: %s", section->line,
                        text_show(arena, slice_of(section->name)), cause);
}

static char *lower_case(Arena *arena, Slice text)
{
    char *copy = arena_copy(arena, slice_trim(text));
    for (char *c = copy; *c; c++)
        *c = g_ascii_tolower(*c);
    return copy;
}

/* Some editors and INI libraries quote values. */
static Slice unquoted(Slice value)
{
    value = slice_trim(value);
    if (value.len < 2 || value.ptr[0] != '"' ||
        slice_find_char(slice_skip(value, 1), '"') != slice_end(value) - 1)
        return value;
    return (Slice){value.ptr + 1, value.len - 2};
}

/* A comment begins the line or follows a blank; "a; b" and "a;b" are values. */
static Slice without_comment(Slice line)
{
    for (size_t i = 0; i < line.len; i++) {
        if ((line.ptr[i] == '#' || line.ptr[i] == ';') && (!i || is_blank(line.ptr[i - 1])))
            line.len = i;
    }
    return slice_trim(line);
}

static const char *add_entry(Arena *arena, Section *section, Slice line)
{
    Slice value = line;
    const char *key = lower_case(arena, slice_cut(&value, '='));
    guint count = 0;
    if (!value.ptr || !key[0])
        return arena_printf(arena, "\"%s\" is neither [name], key = value nor a comment",
                            text_show(arena, line));
    if (!section)
        return "a key comes before the first [name]";
    for (const Entry *entry = section->entries; entry; entry = entry->next)
        count++;
    if (section_get(section, key) || count >= MAX_KEYS)
        return arena_printf(
            arena, "[%s]: the key \"%s\" is %s", text_show(arena, slice_of(section->name)),
            text_show(arena, slice_of(key)), count >= MAX_KEYS ? "one too many" : "given twice");
    section_set(arena, section, key, arena_copy(arena, unquoted(value)));
    return NULL;
}

/* GKeyFile reads this format too, but it merges repeated sections and keys in silence, minds
 * letter case and gives no line numbers, and each of these would hide a user's mistake. */
Section *data_file_parse(Arena *arena, const char *text, const char **error)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    g_autofree char *unix_text =
        strchr(text, '\n') ? g_strdup(text) : g_strdelimit(g_strdup(text), "\r", '\n');
    Section *first = NULL;
    Section *section = NULL;
    Slice rest = slice_of(unix_text);
    *error = NULL;
    for (guint number = 1; rest.len; number++) {
        Slice line = without_comment(slice_cut_line(&rest));
        const char *mistake = NULL;
        if (!line.len)
            continue;
        if (line.ptr[0] == '[' && line.ptr[line.len - 1] == ']') {
            Section *next = arena_array(arena, Section, 1);
            char *name = arena_copy(arena, slice_trim((Slice){line.ptr + 1, line.len - 2}));
            *next = (Section){.name = name, .line = number};
            *(section ? &section->next : &first) = next;
            section = next;
            if (!g_hash_table_add(seen, lower_case(arena, slice_of(name))))
                mistake =
                    arena_printf(arena, "[%s]: duplicate id", text_show(arena, slice_of(name)));
        } else {
            mistake = add_entry(arena, section, line);
        }
        if (mistake) {
            *error = arena_printf(arena, "line %u: %s", number, mistake);
            return NULL;
        }
    }
    return first;
}

const char *data_file_read(Arena *arena, const char *path, Slice *bytes)
{
    GStatBuf status;
    if (g_stat(path, &status) != 0)
        return g_strerror(errno);
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR) || status.st_size > LIMIT_RULES_FILE_BYTES)
        return "it is not a plain file of at most " G_STRINGIFY(LIMIT_RULES_FILE_BYTES) " bytes";

    g_autofree char *content = NULL;
    g_autoptr(GError) error = NULL;
    gsize length = 0;
    if (!g_file_get_contents(path, &content, &length, &error))
        return text_show(arena, slice_of(error->message));
    *bytes = (Slice){arena_copy(arena, (Slice){content, length}), length};
    return NULL;
}
