/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Findings and the results of test cases, masked and in the words of a report. */
#ifndef IMSCONF_REPORT_FINDING_H
#define IMSCONF_REPORT_FINDING_H

#include "engine/wording.h"
#include "report/mask.h"
#include "testcase/result.h"

typedef struct {
    const Rule *rule;
    Result result;
    const char *seen; /* for an unchecked rule, the reason; NULL for a pass */
    const char *expected;
    const char *note; /* NULL unless it fails or warns */
    guint32 line;     /* in a text log; 0: that of its record */
} ShownFinding;

/* For a text of a rule or a test case. A user's own may spell out the identities of a lab. */
const char *mask_unless_built_in(const Mask *mask, const char *text);

ShownFinding finding_show(const Mask *mask, const Judgement *judgement, Finding finding);
ShownFinding flow_finding_show(const Mask *mask, const FlowFinding *finding);

Result flow_finding_result(const FlowFinding *finding);

/* A warning does not keep anything from passing. */
static inline Verdict result_verdict(Result result)
{
    if (result == RESULT_UNCHECKED)
        return VERDICT_INCONCLUSIVE;
    return result == RESULT_FAIL ? VERDICT_FAIL : VERDICT_PASS;
}

/* "SEEN; expected EXPECTED. NOTE", or why the rule is unchecked. */
const char *shown_sentence(Arena *arena, const ShownFinding *finding);

TestCaseResult test_case_show(const Mask *mask, const TestCaseResult *result);

/* "frame 5", and for a log "frame 5, line 120". */
const char *record_place(Arena *arena, const Record *record);

/* The same, with the finding's own line. */
const char *finding_place(Arena *arena, const Record *record, const ShownFinding *finding);

#endif
