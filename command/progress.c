/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/progress.h"

static int to_kib(gint64 bytes)
{
    return (int)MIN(bytes / 1024, G_MAXINT);
}

void progress_begin(Progress *progress, Stage stage, gint64 size)
{
    progress_set(progress, 0);
    g_atomic_int_set(&progress->size_kib, to_kib(size));
    g_atomic_int_set(&progress->stage, (int)stage);
}

void progress_set(Progress *progress, gint64 done)
{
    g_atomic_int_set(&progress->done_kib, to_kib(done));
}

void progress_describe(Progress *progress, GString *out)
{
    static const char *const VERBS[] = {[STAGE_RECEIVING] = "receiving",
                                        [STAGE_SEARCHING] = "searching",
                                        [STAGE_JUDGING] = "judging"};
    const char *verb = VERBS[g_atomic_int_get(&progress->stage)];
    int done = g_atomic_int_get(&progress->done_kib);
    int size = g_atomic_int_get(&progress->size_kib);
    if (verb && size && done <= size)
        g_string_append_printf(out, ", %s %d%%", verb, (int)(100.0 * done / size));
    else if (verb)
        g_string_append_printf(out, ", %s %d MiB", verb, done / 1024);
}
