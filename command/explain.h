/* SPDX-License-Identifier: GPL-2.0-or-later */
/* imsconf --explain and --list-rules. */
#ifndef IMSCONF_COMMAND_EXPLAIN_H
#define IMSCONF_COMMAND_EXPLAIN_H

#include "command/options.h"

/* Prints the rule, or every rule whose id begins with this and a dot. False if there is none. */
bool explain_rules(GString *out, Arena *arena, const Ruleset *ruleset, const char *id);

void list_rules(GString *out, const Ruleset *ruleset);

#endif
