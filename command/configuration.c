/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/configuration.h"

#include "base/slice.h"

#include <wsutil/filesystem.h>

#define PREFERENCES "preferences"

/* Files that hold a choice of dissectors, or keys. */
static const char *const DECODING_FILES[] = {
    "decode_as_entries", "disabled_protos", "enabled_protos", "heuristic_protos",
    "ssl_keys",          "rsa_keys",        "init.lua",
};

bool preference_changes_decoding(const char *preference)
{
    static const char *const HARMLESS[] = {"imsconf.", "gui.",    "capture.",   "nameres.",
                                           "console.", "extcap.", "statistics."};
    for (size_t i = 0; i < G_N_ELEMENTS(HARMLESS); i++) {
        if (g_str_has_prefix(preference, HARMLESS[i]))
            return false;
    }
    return true;
}

/* Adds the lines that begin an entry: comments and continuations are left out. Takes the path. */
static void add_entries(GPtrArray *entries, char *path)
{
    g_autofree char *text = NULL;
    (void)g_file_get_contents(path, &text, NULL, NULL);
    g_free(path);
    for (Slice rest = slice_of(text); rest.len;) {
        Slice line = slice_cut_line(&rest);
        if (line.len && line.ptr[0] != '#' && !is_blank(line.ptr[0]))
            g_ptr_array_add(entries, g_strndup(line.ptr, line.len));
    }
}

static GPtrArray *read_preferences(void)
{
    GPtrArray *preferences = g_ptr_array_new_with_free_func(g_free);
    add_entries(preferences, get_datafile_path(PREFERENCES));
    add_entries(preferences, get_persconffile_path(PREFERENCES, true));
    return preferences;
}

static bool has_lua_plugin(const char *folder)
{
    g_autoptr(GDir) entries = folder ? g_dir_open(folder, 0, NULL) : NULL;
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (g_str_has_suffix(name, ".lua") ||
            (!g_file_test(path, G_FILE_TEST_IS_SYMLINK) && has_lua_plugin(path)))
            return true;
    }
    return false;
}

bool configuration_changes_decoding(void)
{
    g_autoptr(GPtrArray) preferences = read_preferences();
    for (guint i = 0; i < preferences->len; i++) {
        if (preference_changes_decoding(preferences->pdata[i]))
            return true;
    }
    g_autoptr(GPtrArray) entries = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < G_N_ELEMENTS(DECODING_FILES); i++)
        add_entries(entries, get_persconffile_path(DECODING_FILES[i], true));
    return entries->len || has_lua_plugin(get_plugins_pers_dir()) ||
           has_lua_plugin(get_plugins_dir());
}

bool configuration_masks_reports(char **overrides)
{
    g_autoptr(GPtrArray) preferences = read_preferences();
    for (; overrides && *overrides; overrides++)
        g_ptr_array_add(preferences, g_strdup(*overrides));
    bool masks = false;
    for (guint i = 0; i < preferences->len; i++) {
        Slice value = slice_of(preferences->pdata[i]);
        if (slice_is(slice_cut(&value, ':'), "imsconf.report_mask"))
            masks = slice_is(slice_trim(value), "TRUE");
    }
    return masks;
}

GPtrArray *configuration_files(void)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) preferences = read_preferences();
    for (guint i = 0; i < preferences->len; i++) {
        Slice value = slice_of(preferences->pdata[i]);
        slice_cut(&value, ':');
        value = slice_trim(value);
        if (value.len)
            g_ptr_array_add(paths, g_strndup(value.ptr, value.len));
    }
    g_autofree char *folder = get_persconffile_path("", true);
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));)
        g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    return paths;
}
