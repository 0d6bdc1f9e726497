/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Runs a table's rules on a message. */
#ifndef IMSCONF_ENGINE_JUDGE_H
#define IMSCONF_ENGINE_JUDGE_H

#include "engine/check.h"
#include "engine/ruleset.h"

/* The rules that may apply under one set of conditions, in the table's order. Calls share few
 * such sets, so a plan is worth keeping. */
typedef struct {
    guint count;
    struct {
        const Rule *rule;
        Truth applies[2]; /* without and with the rule's header */
    } items[];
} Plan;

Plan *plan_make(Arena *arena, const RuleTable *table, const Conditions *conditions);

/* Returns one Probe for each rule of the plan, in the situation's arena. */
const Probe *judge(const Plan *plan, const Situation *situation);

#endif
