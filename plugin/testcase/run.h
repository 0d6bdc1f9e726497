/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One UE's way through one emergency call, and how it measures against a test case. */
#ifndef IMSCONF_TESTCASE_RUN_H
#define IMSCONF_TESTCASE_RUN_H

#include "engine/record.h"
#include "testcase/test_case.h"

typedef struct Run {
    const TestCase *test_case; /* NULL if none fits */
    Record **records;
    guint16 count;
    bool settled; /* the test case is known, and not merely presumed from a REGISTER */
    bool has_call;
    bool has_voice_call;
    bool voice_call_ended;
    bool call_ended;
    bool decided;
    guint8 verdict; /* once decided */
    IpAddress ue;
} Run;

typedef enum {
    STEP_NOT_REACHED,
    STEP_PASS,
    STEP_FAIL,
    STEP_INCONCLUSIVE,
    STEP_SKIPPED,
    STEP_NOT_CAPTURED,
    STEP_MAYBE_LOST,
    STEP_NOT_PROMPTED,
    STEP_LEFT_OUT,
    STEP_SEEN,
    STEP_NOT_SEEN,
    STEP_NOT_OBSERVED,
} StepState;

typedef struct {
    StepState state;
    const Record *record;
} StepResult;

typedef struct {
    StepResult steps[MAX_STEPS];
    Verdict verdict;
    bool complete;
    const Step *at; /* the step that keeps the verdict from being a pass */
    Verdict purposes[MAX_PURPOSES];
} Evaluation;

void run_free(Run *run);

/* Adds a message, and notes on it which step it is and whether it decides the verdict. */
void run_add(Run *run, Record *record);

/* Puts a message of another call before the run's own, from `position` on. */
void run_insert(Run *run, guint position, Record *record);

/* Needs a test case. */
void run_evaluate(const Run *run, Evaluation *evaluation);

/* "pass", "fail", "inconclusive", "seen", "not seen", "not reached" or "not observed". */
const char *step_result_name(StepState state);

/* Why, where the result alone does not say; else NULL. */
const char *step_reason(StepState state);

/* Such as "fail at step 11: UE sends the emergency INVITE". */
const char *evaluation_sentence(Arena *arena, const Run *run, const Evaluation *evaluation);

#endif
