/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the command line asks for. */
#ifndef IMSCONF_COMMAND_OPTIONS_H
#define IMSCONF_COMMAND_OPTIONS_H

#include "command/flags.h"
#include "report/format.h"

enum { EXIT_PASSED, EXIT_FAILED, EXIT_BAD_CALL, EXIT_INCONCLUSIVE };

typedef struct {
    Arena *arena;
    Flags flags;
    const ReportFormat *format;
    const char *output;    /* NULL: standard output */
    GPtrArray *inputs;     /* with the captures of each folder in its place */
    bool several;          /* the report has the shape for several captures */
    GPtrArray *files_read; /* the other files that the options may name */
    Settings settings;

    /* Set by options_prepare(). */
    GPtrArray *preferences; /* as tshark's -o takes them */
    bool first_pass;
} Options;

/* Finds what is read and what is written. Returns the mistake, or NULL. */
const char *options_parse(Options *options, char **arguments);

/* Checks the settings, and turns them into preferences. Returns the mistake, or NULL. */
const char *options_prepare(Options *options);

void options_clear(Options *options);

#endif
