/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/recognise.h"

Candidates candidates_of(Arena *arena, const Catalog *catalog, const TestCase *named)
{
    const TestCase **ranked = arena_array(arena, const TestCase *, catalog->count + 1);
    guint count = 0;
    for (const TestCase *each = catalog->test_cases; each < catalog->test_cases + catalog->count;
         each++) {
        if (!each->rank)
            continue;
        guint place = count++;
        for (; place && ranked[place - 1]->rank < each->rank; place--)
            ranked[place] = ranked[place - 1];
        ranked[place] = each;
    }
    return (Candidates){named, ranked};
}

static void ask(Match *match, const TestCase *test_case, const Run *run, bool is_named)
{
    match->test_case = test_case;
    match->is_named = is_named;
    match->is_repetition = is_named && run->previous;
    match->frame = run->frame;
    memset(match->calls, 0, sizeof match->calls);
}

/* The script's calls are the device's latest, in their order. Returns the run of the first. */
static const Run *bind_calls(Match *match, const Run *run)
{
    const Run *earliest = NULL;
    for (guint number = match->test_case->call_count; number-- > 0;) {
        if (match->test_case->invites[number] == NO_STEP)
            continue;
        earliest = earliest ? earliest->previous : run;
        if (!earliest)
            return NULL;
        match->calls[number] = earliest->call;
        match->frame = earliest->frame;
    }
    return earliest;
}

/* A quick look, which spares most scripts the walk. */
static bool may_fit(const TestCase *test_case, const Run *run, const Occurrence *invite,
                    guint64 classes)
{
    const Step *step = &test_case->steps[test_case->last_invite];
    return (!test_case->access || test_case->access == run->access) &&
           (test_case->sign_classes & ~classes) == 0 &&
           pattern_matches(step->message, &invite->summary) &&
           step_shows_sign(step, &invite->summary);
}

static bool recognise(const Candidates *candidates, const Run *run, Match *match)
{
    const DeviceRuns *history = run->history;
    guint start = history_place_of(history, run->frame);
    const Occurrence *invite = &history->occurrences[start];
    while (invite->call != run->call)
        invite++;
    guint64 classes = 0;
    for (guint i = start - MIN(start, LOOK_BACK); i < MIN(history->count, start + MAX_WINDOW); i++)
        classes |= message_class(history->occurrences[i].summary.subject,
                                 history->occurrences[i].summary.status);

    Window window;
    Time deadline = 0;
    bool is_found = false;
    for (const TestCase *const *each = candidates->ranked; *each && !is_found; each++) {
        if (!may_fit(*each, run, invite, classes))
            continue;
        ask(match, *each, run, false);
        const Run *earliest = bind_calls(match, run);
        if (!earliest)
            continue;
        history_gather(run, earliest, match, &window);
        match_walk(match, window.items, window.count);
        is_found = match_is_label(match);
        if (match->deadline && !match->has_ended && (!deadline || match->deadline < deadline))
            deadline = match->deadline;
    }
    match->deadline = deadline;
    return is_found;
}

bool run_match(const Run *run, bool is_final, Match *match)
{
    match->is_final = is_final;
    const Candidates *candidates = run->history->candidates;
    if (!candidates->named)
        return recognise(candidates, run, match);
    Window window;
    ask(match, candidates->named, run, true);
    history_gather(run, run, match, &window);
    match_walk(match, window.items, window.count);
    return !match->is_misfit;
}
