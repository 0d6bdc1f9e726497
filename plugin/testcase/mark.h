/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a record says of a test case in the tree. It is fixed on the first pass. */
#ifndef IMSCONF_TESTCASE_MARK_H
#define IMSCONF_TESTCASE_MARK_H

#include "testcase/verdict.h"

/* The verdict as it stood on the frame that decided it. */
typedef struct {
    const char *sentence;
    const char *remark;
    Conclusion conclusion;
    bool is_own_failure; /* a flow.step rule fails, and no other */
} RunDecision;

typedef struct TestCaseMark {
    const TestCase *test_case;
    const struct Run *run;
    const Step *step;            /* that the message is, or NULL */
    const RunDecision *decision; /* NULL on other frames */
} TestCaseMark;

/* The run's result as it stands now. NULL if it has since turned out to be another test case. */
const TestCaseResult *mark_current_result(Arena *arena, const TestCaseMark *mark);

/* Such as "19.1.1: pass" where the verdict is decided; else NULL. `mark` may be NULL. */
const char *mark_verdict_text(Arena *arena, const TestCaseMark *mark);

#endif
