/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The words of the command line, and the help that lists them. */
#ifndef IMSCONF_COMMAND_FLAGS_H
#define IMSCONF_COMMAND_FLAGS_H

#include "context/settings.h"

/* As the user wrote them. */
typedef struct {
    char *test_case, *edition, *scope, *format, *output, *filter, *tshark, *explain;
    char *usim_file, *capture_filter, *save;
    char **declarations, **preferences, **interfaces, **inputs;
    char *text[TEXT_COUNT];
    gboolean mask, no_keys, no_first_pass, version, list_rules, list_test_cases;
    int jobs;
} Flags;

/* Returns the mistake, or NULL. The texts are in the arena. Prints the help and exits for --help.
 */
const char *flags_read(Flags *flags, Arena *arena, char **arguments);

#endif
