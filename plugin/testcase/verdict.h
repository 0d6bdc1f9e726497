/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a match comes to, and how it is said. */
#ifndef IMSCONF_TESTCASE_VERDICT_H
#define IMSCONF_TESTCASE_VERDICT_H

#include "testcase/match.h"
#include "testcase/result.h"

/* Bit i stands for step i. */
typedef guint64 StepSet;

typedef struct {
    Verdict verdict;
    guint8 at;                     /* the step that keeps it from passing, or NO_STEP */
    bool is_decided;               /* it has failed, left the script, or come to its end */
    guint8 purposes[MAX_PURPOSES]; /* a Verdict each */
} Conclusion;

/* True if every step that marks the test case was seen. */
bool match_shows_signs(const Match *match);

/* True if the test case is a true label for the messages. */
bool match_is_label(const Match *match);

/* The steps in `waived` break only a rule that the user has lowered. */
Conclusion match_conclude(const Match *match, StepSet waived);

/* Such as "fail at step 11 (UE sends the emergency INVITE)". */
const char *conclusion_sentence(Arena *arena, const Match *match, const Conclusion *conclusion);

/* Names the test cases that look the same as a recognised one; NULL if none does. */
const char *match_remark(Arena *arena, const Match *match);

/* NULL where the result says all. */
const char *step_reason(Arena *arena, const Match *match, guint index);

/* All but `ue` is filled in. It points to nothing outside `arena`. */
TestCaseResult *match_result(Arena *arena, const Match *match, StepSet waived);

#endif
