/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Follows every device through the test cases. It only reads the timeline. */
#ifndef IMSCONF_TESTCASE_RUNS_H
#define IMSCONF_TESTCASE_RUNS_H

#include "engine/recorder.h"
#include "testcase/catalog.h"
#include "testcase/result.h"
#include "timeline/timers.h"

typedef struct Runs Runs;

/* The ordinary calls that the named test case has steps for. */
typedef struct {
    bool ordinary_invites;
    bool held_calls;
} RunsNeeds;

/* Sets `mistake` for one in the user's test cases or in the name. */
Runs *runs_new(Arena *arena, const Settings *settings, const Ruleset *ruleset,
               const Catalog *catalog, Timers *timers, const char **mistake);
void runs_free(Runs *runs);

/* The id of the named test case, or NULL. */
const char *runs_named(const Runs *runs);
RunsNeeds runs_needs(const Runs *runs);

/* Before a message of the UE is judged. It may change the situation's declarations, and returns the
 * rules to judge by. */
const Ruleset *runs_prepare(Runs *runs, const Event *event, Situation *situation);
/* Takes a followed event of any kind, after the timeline, the rules and the outcomes have. */
void runs_follow(Runs *runs, Recorder *recorder);

/* Of TestCaseResult, in `arena`. The caller frees the array. */
GPtrArray *runs_results(const Runs *runs, Arena *arena);

#endif
