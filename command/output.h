/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where the report goes. A file is replaced whole or not at all. */
#ifndef IMSCONF_COMMAND_OUTPUT_H
#define IMSCONF_COMMAND_OUTPUT_H

#include "command/options.h"

#include <stdio.h>

typedef struct {
    FILE *file;
    const char *name; /* as the user gave it; NULL for standard output */
    char *target;     /* the same, after its links */
    char *draft;      /* takes the target's place when it is whole; NULL if there is none */
} Output;

/* False, after a complaint, if the output is a capture or another file that this run reads, or
 * cannot be written. It changes no file. */
bool output_check(const Options *options);

/* These return false after a complaint. An output that is not `whole` leaves a file as it was. */
bool output_open(Output *output, const char *name);
bool output_close(Output *output, bool whole);

#endif
