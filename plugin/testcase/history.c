/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/history.h"

guint history_add(DeviceRuns *history, const Occurrence *occurrence)
{
    if (history->count == history->room) {
        history->room += 1 + history->room / 2;
        history->occurrences = g_renew(Occurrence, history->occurrences, history->room);
    }
    guint place = history->count++;
    for (; place && history->occurrences[place - 1].frame > occurrence->frame; place--)
        history->occurrences[place] = history->occurrences[place - 1];
    history->occurrences[place] = *occurrence;
    return place;
}

void history_remove(DeviceRuns *history, guint place)
{
    for (history->count--; place < history->count; place++)
        history->occurrences[place] = history->occurrences[place + 1];
}

static const Registration *registration_of(const Occurrence *occurrence)
{
    return occurrence->transaction ? occurrence->transaction->registration : NULL;
}

guint history_count_alike(const Run *run, guint place)
{
    const Occurrence *all = run->history->occurrences;
    const Occurrence *one = &all[place];
    guint count = 0;
    for (guint i = place; i-- > 0 && all[i].frame >= run->frame && place - i < MAX_WINDOW;) {
        const Occurrence *other = &all[i];
        count += other->summary.subject == one->summary.subject &&
                 other->summary.status == one->summary.status &&
                 other->summary.traits == one->summary.traits && other->from_ue == one->from_ue &&
                 other->is_repeat == one->is_repeat && other->call == one->call &&
                 registration_of(other) == registration_of(one);
    }
    return count;
}

guint history_place_of(const DeviceRuns *history, guint32 frame)
{
    guint low = 0;
    for (guint high = history->count; low < high;) {
        guint middle = low + (high - low) / 2;
        if (history->occurrences[middle].frame < frame)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void add(Window *window, const Occurrence *occurrence)
{
    if (window->count < MAX_WINDOW)
        window->items[window->count++] = occurrence;
}

/* Of a call that is already up, the messages count from where it last did its first step before
 * the emergency INVITE. Returns that place. */
static guint bind_call_that_is_up(const Run *run, Match *match, guint number, guint start)
{
    const DeviceRuns *history = run->history;
    const Step *step = match->test_case->steps;
    guint found = start;
    while (step->call != number)
        step++;
    match->calls[number] = run->beside;
    for (guint place = start - MIN(start, LOOK_BACK);
         run->beside && place < MIN(history->count, start + LOOK_BACK); place++) {
        const Occurrence *each = &history->occurrences[place];
        if (place >= start && occurrence_is_invite(each))
            break;
        if (each->call == run->beside && each->from_ue &&
            pattern_matches(step->message, &each->summary))
            found = place;
    }
    return found;
}

/* The first REGISTERs of the call's registration, where they lie before `until`. */
static void add_registration(Window *window, const Run *run, guint until)
{
    const DeviceRuns *history = run->history;
    const Registration *registration = run->registration;
    guint first = history_place_of(history, run->registration_frame);
    for (guint place = first; place < until && place < first + LOOK_BACK; place++) {
        const Occurrence *each = &history->occurrences[place];
        if (occurrence_is_invite(each) && window->count)
            break;
        if (registration_of(each) == registration)
            add(window, each);
    }
}

void history_gather(const Run *run, const Run *earliest, Match *match, Window *window)
{
    const DeviceRuns *history = run->history;
    const TestCase *test_case = match->test_case;
    guint start = history_place_of(history, earliest->frame);
    guint from = earliest->previous ? history_place_of(history, earliest->previous->frame + 1) : 0;
    from = MIN(start, MAX(from, start - MIN(start, LOOK_BACK)));
    guint first = from;
    guint begins[MAX_CALLS];
    for (guint number = 0; number < test_case->call_count; number++) {
        begins[number] = test_case->invites[number] == NO_STEP
                             ? bind_call_that_is_up(run, match, number, start)
                             : start;
        first = MIN(first, begins[number]);
    }

    window->count = 0;
    if (earliest->registration)
        add_registration(window, earliest, match->is_named ? start : from);
    for (guint place = first; place < history->count && window->count < MAX_WINDOW; place++) {
        const Occurrence *each = &history->occurrences[place];
        if (run->end && each->frame >= run->end->frame)
            break;
        bool counts =
            place >= start || (place >= from && !each->call &&
                               (!match->is_named || subject_is_nas(each->summary.subject)));
        for (guint number = 0; number < test_case->call_count; number++) {
            if (each->call && each->call == match->calls[number])
                counts = place >= begins[number];
        }
        if (counts)
            add(window, each);
    }
    if (run->end)
        add(window, run->end);
}
