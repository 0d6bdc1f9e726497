/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the test case of a run, and holds the run against it. */
#ifndef IMSCONF_TESTCASE_RECOGNISE_H
#define IMSCONF_TESTCASE_RECOGNISE_H

#include "testcase/catalog.h"
#include "testcase/history.h"

typedef struct Candidates {
    const TestCase *named;
    const TestCase *
        *ranked; /* those that can be recognised, the most specific first; ends in NULL */
} Candidates;

Candidates candidates_of(Arena *arena, const Catalog *catalog, const TestCase *named);

/* False if the run has no test case. Either way `match->deadline` says when that may change.
 * `is_final` is for the end of the capture. */
bool run_match(const Run *run, bool is_final, Match *match);

static inline StepSet run_waived(const Run *run)
{
    return run->faults ? run->faults->waived : 0;
}

#endif
