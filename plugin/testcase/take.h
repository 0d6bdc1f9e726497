/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the step that the walk's current message is, and judges it as that. */
#ifndef IMSCONF_TESTCASE_TAKE_H
#define IMSCONF_TESTCASE_TAKE_H

#include "testcase/walk.h"

/* By its sender and its words alone. */
bool step_names(const Step *step, const Occurrence *message);

/* True if the message is in the step's call, or can begin it. */
bool walk_is_in_call(const Walk *walk, guint index);

/* An answer stands alone where the capture lost what it answers. */
bool walk_is_in_transaction(const Walk *walk, guint index);

/* The later steps mean nothing before their call has begun, or before the network has done what
 * the test case is about. Returns the first such step that is missing, or NO_STEP. */
guint walk_missing_gate(const Walk *walk, guint index);

/* A message of a call, or an answer, may come late; a failure that was reported stands. */
bool walk_awaits(const Walk *walk, guint index);

/* The step that gives the final response to this one, or NO_STEP. */
guint walk_final_answer(const Walk *walk, guint index);

void take_as_step(Walk *walk, guint index);

/* Each returns whether it found a step. */
bool take_if_awaited(Walk *walk);
bool take_if_tried_again(Walk *walk);

#endif
