/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/usim.h"

#include "base/text.h"

static const char *const NAMES[] = {
    [TEXT_USIM_K] = "K", [TEXT_USIM_OP] = "OP", [TEXT_USIM_OPC] = "OPc"};

/* OP and OPc say the same thing, so they come from one source. */
static void fill_in(const char **keys, const char *const *source)
{
    if (!keys[TEXT_USIM_K])
        keys[TEXT_USIM_K] = source[TEXT_USIM_K];
    if (!keys[TEXT_USIM_OP] && !keys[TEXT_USIM_OPC]) {
        keys[TEXT_USIM_OP] = source[TEXT_USIM_OP];
        keys[TEXT_USIM_OPC] = source[TEXT_USIM_OPC];
    }
}

static bool read_line(const char **keys, Arena *arena, Slice line)
{
    Slice name = slice_trim(slice_cut(&line, '='));
    for (TextSetting which = TEXT_USIM_K; which <= TEXT_USIM_OPC; which++) {
        if (slice_is(name, NAMES[which]) && slice_trim(line).len && !keys[which]) {
            keys[which] = arena_copy(arena, slice_trim(line));
            return true;
        }
    }
    return false;
}

/* The mistakes never quote a line, which may be a key. */
static const char *read_file(const char **keys, Arena *arena, const char *path)
{
    g_autofree char *bytes = NULL;
    g_autoptr(GError) error = NULL;
    gsize length = 0;
    if (!g_file_get_contents(path, &bytes, &length, &error))
        return arena_printf(arena, "--usim-file: %s", error->message);
    g_autofree char *text = text_decode_file((Slice){bytes, length});
    guint number = 1;
    for (Slice rest = slice_of(text); rest.len; number++) {
        Slice line = slice_cut_line(&rest);
        line = slice_trim(slice_cut(&line, '#'));
        if (line.len && !read_line(keys, arena, line))
            return arena_printf(arena, "%s:%u: write K = HEX, OP = HEX or OPc = HEX, each once",
                                path, number);
    }
    return keys[TEXT_USIM_K] || keys[TEXT_USIM_OP] || keys[TEXT_USIM_OPC]
               ? NULL
               : arena_printf(arena, "%s has no line such as K = HEX", path);
}

const char *usim_complete(Settings *settings, Arena *arena, const char *path)
{
    const char *from_file[TEXT_COUNT] = {NULL};
    const char *from_environment[TEXT_COUNT] = {NULL};
    const char *mistake = path ? read_file(from_file, arena, path) : NULL;
    settings_read_usim_variables(from_environment);
    fill_in(settings->text, from_file);
    fill_in(settings->text, from_environment);
    return mistake;
}

bool usim_take_preference(Settings *settings, const char *preference)
{
    Slice value = slice_of(preference);
    Slice name = slice_trim(slice_cut(&value, ':'));
    for (TextSetting which = TEXT_USIM_K; which <= TEXT_USIM_OPC; which++) {
        if (slice_starts(name, "imsconf.") &&
            slice_is(slice_skip(name, strlen("imsconf.")), TEXT_SETTINGS[which].name)) {
            settings->text[which] = value.ptr;
            return true;
        }
    }
    return false;
}

void usim_wipe_arguments(const Settings *settings, char **arguments)
{
    for (TextSetting which = TEXT_USIM_K; which <= TEXT_USIM_OPC; which++) {
        const char *key = settings->text[which];
        for (char **argument = arguments; slice_of(key).len && *argument; argument++) {
            char *found = strstr(*argument, key);
            if (found)
                memset(found, 'x', strlen(key));
        }
    }
}
