/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Runs a program, and hands on what it prints as it comes. */
#ifndef IMSCONF_COMMAND_PROCESS_H
#define IMSCONF_COMMAND_PROCESS_H

#include "base/slice.h"

#include <gio/gio.h>

typedef void (*TextHandler)(Slice text, void *data);

typedef struct {
    char **arguments;
    char **environment; /* NULL: this process's own */
    TextHandler on_output;
    bool output_by_line;       /* otherwise in pieces of any size */
    TextHandler on_error_line; /* called in another thread */
    void *data;
    GCancellable *cancellable; /* asks the program to end, as Ctrl-C would */
} Process;

/* Waits for the program. Sets an error of G_SPAWN_ERROR if it could not start or was killed, and
 * of G_SPAWN_EXIT_ERROR if it ended with a status other than 0. Lines come without their end. */
bool process_run(Process *process, GError **error);

#endif
