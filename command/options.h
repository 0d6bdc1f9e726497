/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The command line of imsconf. */
#ifndef IMSCONF_COMMAND_OPTIONS_H
#define IMSCONF_COMMAND_OPTIONS_H

#include "report/format.h"

enum { EXIT_PASSED, EXIT_FAILED, EXIT_BAD_CALL, EXIT_INCONCLUSIVE };

typedef struct {
    Arena *arena;
    const ReportFormat *format;
    const char *output;
    const char *filter;
    const char *tshark;
    const char *explain;
    bool version;
    bool list_rules;
    guint jobs;
    Settings settings;
    GPtrArray *preferences; /* as tshark's -o takes them */
    char **inputs;
} Options;

/* Returns the mistake in the command line, or NULL. Prints the help and exits for --help. */
const char *options_parse(Options *options, char **arguments);
void options_clear(Options *options);

/* One line on standard error. */
void complain(const char *format, ...) G_GNUC_PRINTF(1, 2);

#endif
