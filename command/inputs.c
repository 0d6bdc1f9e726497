/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/inputs.h"

#include "command/capture_file.h"

/* A report can quote SIP too, and shows by its beginning what it is. */
#define REPORT_HEAD_BYTES 4096
#define REPORT_PATTERN "^(\\{\\s*\"schema\"|<testsuites|<!DOCTYPE html|imsconf \\d)"
#define CAPTURE_NAME_PATTERN "\\.(pcap|pcapng|cap)\\d*(\\.(gz|zst|lz4))?$"

static bool is_log(Slice text)
{
    static const char UTF_16[] = "S\0I\0P\0/\0002";
    if (slice_starts(text, "\xFF\xFE") || slice_starts(text, "\xFE\xFF"))
        return slice_contains(text, (Slice){UTF_16, sizeof UTF_16 - 1});
    /* Programs and archives have a NUL in their first bytes; an MSD may have one further on. */
    return !slice_find_char(slice_take(text, 32), '\0') && slice_mentions(text, "SIP/2.0");
}

static bool is_report(Slice text)
{
    Slice head = slice_take(text, REPORT_HEAD_BYTES);
    g_autofree char *copy = g_strndup(head.ptr, head.len);
    return copy && g_regex_match_simple(REPORT_PATTERN, copy, G_REGEX_MULTILINE | G_REGEX_RAW, 0);
}

bool input_is_capture(const char *path)
{
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return false;
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
    if (!file)
        return true; /* it may be one, and must be neither passed over nor replaced */
    Slice bytes = {g_mapped_file_get_contents(file), g_mapped_file_get_length(file)};
    return !is_report(bytes) &&
           (g_regex_match_simple(CAPTURE_NAME_PATTERN, path, G_REGEX_CASELESS | G_REGEX_RAW, 0) ||
            (bytes.len && capture_file_is(path)) || is_log(bytes));
}

static int compare_paths(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

void inputs_add(GPtrArray *inputs, Arena *arena, const char *name)
{
    g_autoptr(GPtrArray) found = g_ptr_array_new();
    g_autoptr(GDir) folder = g_str_equal(name, STANDARD_STREAM) ? NULL : g_dir_open(name, 0, NULL);
    for (const char *entry; folder && (entry = g_dir_read_name(folder));) {
        g_autofree char *path = g_build_filename(name, entry, NULL);
        bool is_broken_link = !g_file_test(path, G_FILE_TEST_EXISTS);
        if (entry[0] != '.' && (is_broken_link || input_is_capture(path)))
            g_ptr_array_add(found, arena_copy(arena, slice_of(path)));
    }
    if (!found->len)
        g_ptr_array_add(found, arena_copy(arena, slice_of(name)));
    g_ptr_array_sort(found, compare_paths);
    g_ptr_array_extend(inputs, found, NULL, NULL);
}
