/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/scratch.h"

#include <glib/gstdio.h>

char *scratch_new(GError **error)
{
    return g_dir_make_tmp("imsconf-XXXXXX", error);
}

void scratch_remove(const char *folder)
{
    GDir *entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        (void)g_unlink(path);
    }
    g_clear_pointer(&entries, g_dir_close);
    (void)g_rmdir(folder);
}
