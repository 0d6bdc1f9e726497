/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Runs a table's rules on a message. */
#ifndef IMSCONF_ENGINE_JUDGE_H
#define IMSCONF_ENGINE_JUDGE_H

#include "engine/check.h"
#include "engine/ruleset.h"

typedef struct {
    const Rule *rule;
    guint16 after[MAX_AFTER]; /* the positions of the rules in its `after`, from 1; 0 ends them */
    guint8 applies[2];        /* a Truth, without and with the rule's header */
    guint8 broken;            /* the Outcome if the rule is broken */
} PlanItem;

/* The rules that may apply under one set of conditions, in the table's order. Calls share few
 * such sets, so a plan is worth keeping. */
typedef struct {
    guint count;
    guint8 truths[FACT_COUNT];
    PlanItem items[];
} Plan;

/* What a rule's check found. */
typedef struct {
    Slice span;
    const char *seen;
    const char *expected;
    Outcome outcome;
    bool is_done;
} Observation;

Plan *plan_make(Arena *arena, const RuleTable *table, const Conditions *conditions);

/* Returns one for each rule of the plan, in the situation's arena. */
const Observation *judge(const Plan *plan, const Situation *situation);

#endif
