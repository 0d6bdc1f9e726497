/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/process.h"

#include <signal.h>

#define PIECE_BYTES 65536

typedef struct {
    GInputStream *stream;
    TextHandler handler;
    void *data;
} Pipe;

static gpointer read_lines(gpointer data)
{
    const Pipe *from = data;
    g_autoptr(GDataInputStream) lines = g_data_input_stream_new(from->stream);
    gsize length = 0;
    for (char *line; (line = g_data_input_stream_read_line(lines, &length, NULL, NULL));) {
        if (from->handler)
            from->handler((Slice){line, length}, from->data);
        g_free(line);
    }
    return NULL;
}

static void read_pieces(const Pipe *from)
{
    g_autofree char *piece = g_malloc(PIECE_BYTES);
    for (gssize count;
         (count = g_input_stream_read(from->stream, piece, PIECE_BYTES, NULL, NULL)) > 0;)
        from->handler((Slice){piece, (size_t)count}, from->data);
}

static void ask_to_end(GCancellable *cancellable G_GNUC_UNUSED, gpointer child G_GNUC_UNUSED)
{
    /* On Windows, Ctrl-C reaches every process of the console. */
#ifdef G_OS_UNIX
    g_subprocess_send_signal(child, SIGTERM);
#endif
}

bool process_run(Process *process, GError **error)
{
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDIN_INHERIT |
                                  G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
    if (process->environment)
        g_subprocess_launcher_set_environ(launcher, process->environment);
    g_autoptr(GSubprocess) child =
        g_subprocess_launcher_spawnv(launcher, (const char *const *)process->arguments, error);
    if (!child)
        return false;

    gulong connection =
        process->cancellable
            ? g_cancellable_connect(process->cancellable, G_CALLBACK(ask_to_end), child, NULL)
            : 0;
    Pipe output = {g_subprocess_get_stdout_pipe(child), process->on_output, process->data};
    Pipe errors = {g_subprocess_get_stderr_pipe(child), process->on_error_line, process->data};
    GThread *error_reader = g_thread_new("stderr", read_lines, &errors);
    if (process->output_by_line)
        read_lines(&output);
    else
        read_pieces(&output);
    g_thread_join(error_reader);
    bool succeeded = g_subprocess_wait_check(child, NULL, error);
    g_cancellable_disconnect(process->cancellable, connection);
    return succeeded;
}
