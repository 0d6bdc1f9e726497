/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/spool.h"

#include <glib/gstdio.h>

#define BYTES_IN_MEMORY (1 << 20)

struct Spool {
    GIOChannel *file;
    char *path;       /* while the file still has a name */
    guint64 in_file;  /* the first bytes */
    GString *latest;  /* the rest */
    bool has_no_room; /* for a file, so that all further bytes stay in memory */
};

Spool *spool_new(void)
{
    Spool *spool = g_new0(Spool, 1);
    spool->latest = g_string_new(NULL);
    return spool;
}

void spool_free(Spool *spool)
{
    if (spool->file)
        g_io_channel_unref(spool->file);
    if (spool->path)
        (void)g_unlink(spool->path);
    g_free(spool->path);
    g_string_free(spool->latest, TRUE);
    g_free(spool);
}

/* Only its owner can read the file. Where the system allows it, the file loses its name at once,
 * so that nothing is left of it however the program ends. */
static bool open_file(Spool *spool)
{
    int descriptor = g_file_open_tmp("imsconf-XXXXXX", &spool->path, NULL);
    if (descriptor < 0)
        return false;
    spool->file = g_io_channel_unix_new(descriptor);
    g_io_channel_set_close_on_unref(spool->file, TRUE);
    g_io_channel_set_encoding(spool->file, NULL, NULL);
    g_io_channel_set_buffered(spool->file, FALSE);
    if (g_unlink(spool->path) == 0)
        g_clear_pointer(&spool->path, g_free);
    return true;
}

static bool seek(Spool *spool, guint64 offset)
{
    return g_io_channel_seek_position(spool->file, (gint64)offset, G_SEEK_SET, NULL) ==
           G_IO_STATUS_NORMAL;
}

void spool_append(Spool *spool, Slice bytes)
{
    g_string_append_len(spool->latest, bytes.ptr, (gssize)bytes.len);
    if (spool->latest->len < BYTES_IN_MEMORY || spool->has_no_room)
        return;
    gsize written = 0;
    if ((spool->file || open_file(spool)) && seek(spool, spool->in_file))
        g_io_channel_write_chars(spool->file, spool->latest->str, (gssize)spool->latest->len,
                                 &written, NULL);
    spool->has_no_room = written < spool->latest->len;
    spool->in_file += written;
    g_string_erase(spool->latest, 0, (gssize)written);
}

guint64 spool_length(const Spool *spool)
{
    return spool->in_file + spool->latest->len;
}

void spool_read(Spool *spool, guint64 offset, size_t length, GString *out)
{
    size_t from_file = offset < spool->in_file ? (size_t)MIN(length, spool->in_file - offset) : 0;
    if (from_file) {
        gsize start = out->len;
        gsize count = 0;
        g_string_set_size(out, start + from_file);
        if (seek(spool, offset))
            g_io_channel_read_chars(spool->file, out->str + start, from_file, &count, NULL);
        g_string_truncate(out, start + count);
    }
    if (length > from_file)
        g_string_append_len(out, spool->latest->str + (offset + from_file - spool->in_file),
                            (gssize)(length - from_file));
}
