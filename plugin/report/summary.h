/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The little that a document needs to know of a capture, beside the body of its report. It
 * travels from tshark to the imsconf command as one line. */
#ifndef IMSCONF_REPORT_SUMMARY_H
#define IMSCONF_REPORT_SUMMARY_H

#include "engine/record.h"

#define VERDICT_COUNT (VERDICT_FAIL + 1)

/* By verdict. */
typedef guint32 Verdicts[VERDICT_COUNT];

typedef struct {
    Verdicts messages;
    Verdicts flow_findings; /* a warning counts under pass */
    Verdicts test_cases;
    Verdicts purposes;
    guint32 attempts;
    guint32 calls;
    guint32 connected_calls;
    guint32 left_without_call; /* devices whose last attempt lowers the verdict */
    guint32 skipped;
    guint32 skipped_invites;
    guint32 copies;
    guint32 undecoded; /* frames that hold signalling which could not be read */
    guint32 obscure;   /* frames that may or may not */
} Counts;

typedef struct {
    const char *id;
    Verdicts runs;
} TestCaseCount;

/* Its texts are masked already. */
typedef struct {
    const char *title;    /* NULL if none was given */
    const char *mistake;  /* in the preferences or the rules, or NULL */
    const char *problem;  /* why the file could not be read to its end, or NULL */
    const char *headline; /* the attempt that says most, or NULL */
    guint32 edition;      /* 0 if no capture was opened */
    GPtrArray *declared;
    GPtrArray *rules_off;
    Counts counts;
    GArray *test_cases; /* TestCaseCount */
} Summary;

Summary summary_empty(void);
void summary_clear(Summary *summary);

static inline guint verdicts_total(const Verdicts verdicts)
{
    return verdicts[VERDICT_PASS] + verdicts[VERDICT_INCONCLUSIVE] + verdicts[VERDICT_FAIL];
}

/* The entry of `id` in an array of TestCaseCount. A missing one is added, with a copy of `id`. */
TestCaseCount *test_case_count(GArray *counts, Arena *arena, const char *id);

/* Finding nothing is inconclusive, never a pass. */
Verdict summary_verdict(const Summary *summary);

/* "PASS", "FAIL" or "INCONCLUSIVE". */
const char *verdict_capitals(Verdict verdict);

/* What follows the verdict: why, and the counts. */
const char *summary_conclusion(Arena *arena, const Summary *summary);

/* One sentence for a list of captures. */
const char *summary_line(Arena *arena, const Summary *summary);

/* Without title and problem, which the command knows. */
char *summary_pack(const Summary *summary);
bool summary_unpack(Arena *arena, const char *line, Summary *summary);

#define REPORT_DISCLAIMER "A pass is no certification: it covers only what the capture shows."

#endif
