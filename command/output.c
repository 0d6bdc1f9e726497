/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/output.h"

#include "command/configuration.h"
#include "command/inputs.h"
#include "command/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <wsutil/filesystem.h>

#define MAX_LINKS 40
#define HEAD_BYTES 4096

static bool fail(const char *name)
{
    complain("cannot write %s: %s", name ? name : "the report", g_strerror(errno));
    return false;
}

/* A rename must replace the file that a link names, and not the link. */
static char *follow_links(const char *name)
{
    char *path = g_strdup(name);
    for (guint i = 0; i < MAX_LINKS && !g_str_has_prefix(path, "/dev/"); i++) {
        g_autofree char *link = g_file_read_link(path, NULL);
        if (!link)
            break;
        g_autofree char *folder = g_path_get_dirname(path);
        g_free(path);
        path = g_path_is_absolute(link) ? g_strdup(link) : g_build_filename(folder, link, NULL);
    }
    return path;
}

/* Such as a pipe, a device or /dev/stdout, which cannot be replaced. */
static bool is_stream(const char *path)
{
    return g_file_test(path, G_FILE_TEST_IS_SYMLINK) ||
           (g_file_test(path, G_FILE_TEST_EXISTS) &&
            !g_file_test(path, G_FILE_TEST_IS_REGULAR | G_FILE_TEST_IS_DIR));
}

/* NULL with errno set. */
static FILE *open_draft(Output *output)
{
    GStatBuf old;
    bool exists = g_stat(output->target, &old) == 0;
    FILE *probe = exists ? g_fopen(output->target, "ab") : NULL;
    if (exists && (!probe || fclose(probe) != 0))
        return NULL;

    g_autofree char *folder = g_path_get_dirname(output->target);
    g_autofree char *draft = g_build_filename(folder, ".imsconf-XXXXXX", NULL);
    int descriptor = g_mkstemp_full(draft, O_WRONLY, exists ? 0600 : 0666);
    if (descriptor < 0)
        return NULL;
    if (exists)
        (void)g_chmod(draft, (int)(old.st_mode & 0777));
    output->draft = g_steal_pointer(&draft);
    return fdopen(descriptor, "wb");
}

bool output_open(Output *output, const char *name)
{
    *output = (Output){.file = stdout, .name = name};
    if (!name)
        return true;
    output->target = follow_links(name);
    output->file = is_stream(output->target) ? g_fopen(name, "ab") : open_draft(output);
    if (output->file)
        return true;
    fail(name);
    g_free(output->target);
    return false;
}

bool output_close(Output *output, bool whole)
{
    bool written = fflush(output->file) == 0 && !ferror(output->file) &&
                   (!output->draft || !whole || g_fsync(fileno(output->file)) == 0);
    if (output->name)
        written &= fclose(output->file) == 0;
    if (output->draft && written && whole)
        written = g_rename(output->draft, output->target) == 0;
    if (!written && errno != EPIPE)
        fail(output->name);
    if (output->draft && !(written && whole))
        (void)g_unlink(output->draft);
    g_free(output->draft);
    g_free(output->target);
    return written;
}

static bool is_among(const char *path, const GPtrArray *others)
{
    for (guint i = 0; i < others->len; i++) {
        const char *other = others->pdata[i];
        if (files_identical(path, g_str_equal(other, STANDARD_STREAM) ? "/dev/stdin" : other))
            return true;
    }
    return false;
}

/* Such as a modem's own log, which Wireshark does not know. A UTF-16 text has NULs too. */
static bool is_binary(const char *path)
{
    char head[HEAD_BYTES];
    FILE *file = g_fopen(path, "rb");
    if (!file)
        return false;
    Slice bytes = {head, fread(head, 1, sizeof head, file)};
    (void)fclose(file);
    return slice_find_char(bytes, '\0') && !slice_starts(bytes, "\xFF\xFE");
}

static const char *reason_to_keep(const Options *options, const char *path)
{
    if (options->flags.save &&
        (g_str_equal(path, options->flags.save) || files_identical(path, options->flags.save)))
        return "it is where --save puts the capture";
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return NULL;
    if (is_among(path, options->inputs))
        return "it is one of the inputs";
    g_autoptr(GPtrArray) sources = configuration_files();
    g_autofree char *folder = g_path_get_dirname(path);
    /* Of a folder of test cases, the run reads the .ini files. */
    bool is_ini = g_str_has_suffix(path, ".ini");
    for (guint i = 0; i < options->files_read->len; i++)
        g_ptr_array_add(sources, g_strdup(options->files_read->pdata[i]));
    if (is_among(path, sources) || (is_ini && is_among(folder, sources)))
        return "this run reads it";
    if (input_is_capture(path))
        return "it is a capture, or a log with SIP";
    return is_binary(path) ? "it is not text, so it may be a capture" : NULL;
}

bool output_check(const Options *options)
{
    if (options->flags.save && g_file_test(options->flags.save, G_FILE_TEST_EXISTS)) {
        complain("will not write over %s: --save needs a new file", options->flags.save);
        return false;
    }
    if (!options->output)
        return true;
    const char *reason = reason_to_keep(options, options->output);
    if (reason) {
        complain("will not write the report over %s: %s", options->output, reason);
        return false;
    }
    /* A trial now spares the user a long run, or a live call, whose report is then lost. */
    Output trial;
    g_autofree char *target = follow_links(options->output);
    return is_stream(target) ||
           (output_open(&trial, options->output) && output_close(&trial, false));
}
