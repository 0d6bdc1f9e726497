/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The result of one run of a test case, as plain data that points into no session. */
#ifndef IMSCONF_TESTCASE_RESULT_H
#define IMSCONF_TESTCASE_RESULT_H

#include "engine/record.h"

typedef struct {
    const char *label;
    const char *text;
    const char *result; /* such as "pass", "seen" or "not reached" */
    const char *reason; /* NULL where the result says all */
    guint32 frame;      /* 0 for none */
} ResultStep;

typedef struct {
    const char *text;
    Verdict verdict;
} ResultPurpose;

typedef struct {
    const char *id;
    const char *title;
    const char *ue;
    const char *sentence; /* such as "fail at step 11 (UE sends the emergency INVITE)" */
    const char *at_step;  /* the step that keeps it from passing, or NULL */
    const char *remark;   /* such as the test cases that look the same, or NULL */
    Verdict verdict;
    ResultStep *steps;
    guint step_count;
    ResultPurpose *purposes;
    guint purpose_count;
} TestCaseResult;

#endif
