/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where the walk through a script stands, and what a step is owed there. Private to the matcher. */
#ifndef IMSCONF_TESTCASE_WALK_H
#define IMSCONF_TESTCASE_WALK_H

#include "testcase/match.h"

typedef struct {
    Match *match;
    const Step *steps;
    StepMatch *found;
    guint count;
    guint cursor; /* after the latest step of the sequence that was seen */
    guint next;   /* the first step of the sequence that is still owed; `count` for none */
    const Occurrence *now;
    const Occurrence *grant; /* the latest 2xx to a REGISTER */
    const Occurrence *extra; /* the UE's latest message that is no step, but allowed */
} Walk;

static inline bool walk_is_open(const Walk *walk, guint index)
{
    return walk->found[index].state == STEP_NOT_REACHED;
}

/* True from the step before it until the step after it, or to the end for a parallel one. */
static inline bool walk_is_at(const Walk *walk, guint index)
{
    return index <= walk->next && (index >= walk->cursor || walk->steps[index].is_parallel);
}

/* False for an optional step, and for the answer to one that has not come. */
bool walk_owes(const Walk *walk, guint index);

/* Sets `next` after a change. */
void walk_update(Walk *walk);

/* Notes that a step and the answers to it are not owed. */
void walk_leave_out(Walk *walk, guint index);

/* The latest step before this one that must come, or NO_STEP. */
guint walk_step_before(const Walk *walk, guint index);

/* When a step's limit runs out. False if the capture does not say. */
bool walk_time_of(const Walk *walk, guint index, TimeLimit limit, Time *time);

/* Gives a step that has not come its state, now that the current message lies beyond it. */
void walk_pass_over(Walk *walk, guint index);

/* Ends a named run there. A recognised one may still try again. */
void walk_leave_script(Walk *walk, guint index, StepState state);

/* Lets time pass until the current message. */
void walk_check_clock(Walk *walk);

/* Fails the steps that a flow rule proves missing on the current frame. */
void walk_charge(Walk *walk);

#endif
