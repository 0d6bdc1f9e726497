/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The rules for the message of one step: those in force, changed by the step's own rows. */
#ifndef IMSCONF_TESTCASE_ROWS_H
#define IMSCONF_TESTCASE_ROWS_H

#include "engine/ruleset.h"
#include "testcase/script.h"

/* Gives `base` for a step without rows. Returns NULL and sets `mistake` for a broken row. */
const Ruleset *rows_apply(Arena *arena, const Ruleset *base, const Step *step,
                          const char **mistake);

#endif
