/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Runs a table's rules on a message. */
#ifndef IMSCONF_ENGINE_JUDGE_H
#define IMSCONF_ENGINE_JUDGE_H

#include "engine/check.h"
#include "engine/ruleset.h"

/* Returns one Probe for each rule of the table, in the situation's arena. */
const Probe *judge(const RuleTable *table, const Situation *situation,
                   const Conditions *conditions);

#endif
