/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/runs.h"

#include "testcase/announce.h"
#include "testcase/recognise.h"
#include "testcase/rows.h"

/* Of a run's occurrences that are alike and no steps, only the first few are kept. */
#define MAX_ALIKE 4

/* How the message of one step of the named test case is judged. */
typedef struct {
    const Ruleset *ruleset;
    Declarations declared;
} StepRules;

struct Runs {
    Arena *arena;
    const Settings *settings;
    const Ruleset *ruleset;
    Timers *timers;
    const Catalog *catalog;
    Candidates candidates;
    StepRules *step_rules; /* the last is for the run's other messages */
    GPtrArray *histories;
    GPtrArray *all; /* of Run, as they began */
};

static void free_history(gpointer history)
{
    g_free(((DeviceRuns *)history)->occurrences);
}

static Declarations declare_access(Declarations declared, Access access)
{
    if (access) {
        declared.of[FACT_A27] = access == ACCESS_EUTRAN ? TRUTH_YES : TRUTH_NO;
        declared.of[FACT_A28] = access == ACCESS_NR ? TRUTH_YES : TRUTH_NO;
        declared.of[FACT_WLAN] = access == ACCESS_WLAN ? TRUTH_YES : TRUTH_NO;
    }
    return declared;
}

static const char *prepare_named(Runs *runs, const TestCase *named)
{
    const char *mistake = NULL;
    runs->step_rules = arena_array(runs->arena, StepRules, named->step_count + 1);
    for (guint i = 0; i <= named->step_count; i++)
        runs->step_rules[i] =
            (StepRules){runs->ruleset, declare_access(runs->settings->declared, named->access)};
    for (guint i = 0; i < named->step_count && !mistake; i++) {
        pattern_declare(named->steps[i].must, &runs->step_rules[i].declared);
        runs->step_rules[i].ruleset =
            rows_apply(runs->arena, runs->ruleset, &named->steps[i], &mistake);
    }
    return mistake ? arena_printf(runs->arena, "test case %s: %s", named->id, mistake) : NULL;
}

Runs *runs_new(Arena *arena, const Settings *settings, const Ruleset *ruleset,
               const Catalog *catalog, Timers *timers, const char **mistake)
{
    Runs *runs = arena_array(arena, Runs, 1);
    *runs = (Runs){.arena = arena,
                   .settings = settings,
                   .ruleset = ruleset,
                   .timers = timers,
                   .catalog = catalog,
                   .histories = g_ptr_array_new_with_free_func(free_history),
                   .all = g_ptr_array_new()};
    const TestCase *named = catalog_find(catalog, settings->test_case);
    const char *cause = named ? prepare_named(runs, named) : NULL;
    runs->candidates = candidates_of(arena, catalog, cause ? NULL : named);
    if (settings->test_case && !named)
        cause = arena_printf(arena, "imsconf.test_case: %s",
                             catalog_unknown(arena, settings->test_case));
    if (catalog->mistake || cause)
        *mistake = catalog->mistake ? catalog->mistake : cause;
    return runs;
}

void runs_free(Runs *runs)
{
    g_ptr_array_unref(runs->histories);
    g_ptr_array_unref(runs->all);
}

const char *runs_named(const Runs *runs)
{
    return runs->candidates.named ? runs->candidates.named->id : NULL;
}

RunsNeeds runs_needs(const Runs *runs)
{
    const TestCase *named = runs->candidates.named;
    const MessageSummary ordinary = {.subject = METHOD_INVITE, .traits = TRAIT(ORDINARY)};
    RunsNeeds needs = {0};
    for (guint call = 0; named && call < named->call_count; call++) {
        if (named->invites[call] == NO_STEP)
            needs.held_calls = true;
        else if (pattern_matches(named->steps[named->invites[call]].message, &ordinary))
            needs.ordinary_invites = true;
    }
    return needs;
}

static DeviceRuns *history_of(Runs *runs, Device *device)
{
    if (!device->runs) {
        device->runs = arena_array(runs->arena, DeviceRuns, 1);
        *device->runs = (DeviceRuns){.candidates = &runs->candidates, .device = device};
        g_ptr_array_add(runs->histories, device->runs);
    }
    return device->runs;
}

/* A device's first emergency is the named test case, whatever it looks like. A later attempt must
 * begin as the script does. */
static bool begins_run(const Runs *runs, const DeviceRuns *history, const Occurrence *occurrence)
{
    const TestCase *named = runs->candidates.named;
    const MessageSummary *summary = &occurrence->summary;
    bool is_invite = occurrence_is_invite(occurrence);
    if (!occurrence->from_ue || (history->latest && occurrence->frame < history->latest->frame))
        return false;
    if (!named)
        return is_invite;
    bool is_register = occurrence_is_request(occurrence, METHOD_REGISTER) &&
                       !(summary->traits & (TRAIT(RINGING) | TRAIT(CONNECTED)));
    if (!history->latest && summary->traits & (TRAIT(EMERGENCY) | TRAIT(ECALL)) &&
        (is_invite || is_register || summary->subject == SUBJECT_NAS + NAS_BEARER_REQUEST))
        return true;
    guint first_invite = named->last_invite;
    for (guint call = 0; call < named->call_count; call++)
        first_invite = MIN(first_invite, named->invites[call]);
    guint step = is_invite ? first_invite : named->opening;
    return (is_invite || is_register) && step != NO_STEP &&
           pattern_matches(named->steps[step].message, summary);
}

static const Call *call_beside(const Device *device)
{
    const Call *call = device->ordinary_call;
    return call && call->is_beside && call_is_live(call) ? call : NULL;
}

static Run run_from(const Device *device, const Occurrence *occurrence)
{
    Run run = {.previous = device->runs->latest,
               .history = device->runs,
               .beside = call_beside(device),
               .frame = occurrence->frame};
    if (!occurrence_is_invite(occurrence))
        return run;
    const CallKind *kind = &occurrence->call->kind;
    const Registration *registration = kind->registration ? kind->registration : kind->refusal;
    run.call = occurrence->call;
    run.access = run.call->access ? run.call->access : registration ? registration->access : 0;
    if (registration && registration->emergency) {
        run.registration = registration;
        for (const Transaction *each = registration->transactions; each; each = each->previous)
            run.registration_frame = each->frame ? each->frame : each->final_frame;
    }
    return run;
}

/* Holds the history, which ends in `occurrence`, against its latest run, or against a new one if
 * that has no use for it. Returns the run that has a test case, which may be `fresh`, or NULL. */
static Run *try_runs(const Runs *runs, const Device *device, const Occurrence *occurrence,
                     Run *fresh, Match *match)
{
    Run *latest = device->runs->latest;
    bool may_begin = begins_run(runs, device->runs, occurrence);
    /* The call beside is known only from the first emergency message in SIP. */
    if (latest && !latest->beside && runs->candidates.named)
        latest->beside = call_beside(device);
    match->deadline = 0;
    if (latest && (runs->candidates.named || !may_begin)) {
        bool has_test_case = run_match(latest, false, match);
        if (!may_begin || (has_test_case && match->latest != NO_STEP))
            return has_test_case ? latest : NULL;
    }
    if (!may_begin)
        return NULL;
    *fresh = run_from(device, occurrence);
    bool is_taken_up = run_match(fresh, false, match) &&
                       (!latest || !runs->candidates.named || match->latest != NO_STEP);
    return is_taken_up ? fresh : NULL;
}

static void begin(Runs *runs, const Run *fresh, const Occurrence *first)
{
    Run *run = arena_array(runs->arena, Run, 1);
    *run = *fresh;
    if (run->previous && runs->candidates.named) {
        Occurrence *end = arena_array(runs->arena, Occurrence, 1);
        *end = (Occurrence){.summary.subject = SUBJECT_NONE,
                            .time = first->time,
                            .frame = first->frame,
                            .is_timed = first->is_timed,
                            .may_follow_hidden = first->may_follow_hidden};
        run->previous->end = end;
    }
    run->history->latest = run;
    g_ptr_array_add(runs->all, run);
}

static void follow(Runs *runs, DeviceRuns *history, const Occurrence *occurrence,
                   Recorder *recorder)
{
    const Event *event = recorder->event;
    guint place = history_add(history, occurrence);
    Run fresh = {0};
    Match match;
    bool has_test_case = try_runs(runs, event->device, occurrence, &fresh, &match) != NULL;
    if (fresh.history && (has_test_case || !runs->candidates.named))
        begin(runs, &fresh, occurrence);

    Run *run = history->latest;
    bool is_last = place + 1 == history->count;
    if (!has_test_case || !is_last)
        match.latest = NO_STEP;
    if (has_test_case && !event->is_recalled)
        run_announce(run, &match, runs->ruleset, recorder);
    if (run && match.deadline && match.deadline != run->deadline) {
        run->deadline = match.deadline;
        timers_set(runs->timers, match.deadline, event->device, NULL);
    }
    bool may_go = occurrence->transaction && !next_flow_failure(occurrence->record, NULL) &&
                  !(recorder->record && recorder->record->mark);
    if (run && may_go && history_count_alike(run, place) >= MAX_ALIKE)
        history_remove(history, place);
}

static NasProgress *progress_of(Runs *runs, DeviceRuns *history, const NasUe *ue)
{
    NasProgress *progress = history->nas;
    while (progress && progress->ue != ue)
        progress = progress->previous;
    if (!progress) {
        progress = arena_array(runs->arena, NasProgress, 1);
        *progress = (NasProgress){.previous = history->nas, .ue = ue};
        history->nas = progress;
    }
    return progress;
}

/* NAS can be joined to a device late, so the earlier events are only noted. */
static void follow_nas(Runs *runs, DeviceRuns *history, Recorder *recorder)
{
    const Event *event = recorder->event;
    NasProgress *progress = progress_of(runs, history, event->device->nas);
    const NasEvent *next = progress->last ? progress->last->next : nas_events(progress->ue);
    for (; next; next = next->next) {
        Occurrence occurrence = occurrence_of_nas(next);
        progress->last = next;
        if (next->frame == event->frame && !event->message)
            follow(runs, history, &occurrence, recorder);
        else
            history_add(history, &occurrence);
    }
}

/* Time and retransmissions seldom matter, and there are many of them. */
static bool can_matter(const Event *event, const Record *record)
{
    const Run *run = event->device->runs ? event->device->runs->latest : NULL;
    if (event->kind == EVENT_MESSAGE && !event->is_repeat)
        return true;
    if (next_flow_failure(record, NULL))
        return true;
    if (event->message)
        return event->is_repeat && !event->from_ue && !event->call;
    return event->kind == EVENT_TIMER && !event->transaction && run && run->deadline &&
           event->time >= run->deadline;
}

void runs_follow(Runs *runs, Recorder *recorder)
{
    const Event *event = recorder->event;
    if (!event->device)
        return;
    if (event->device->nas && (event->device->runs || event->message || runs->candidates.named))
        follow_nas(runs, history_of(runs, event->device), recorder);
    if (!can_matter(event, recorder->record))
        return;
    Occurrence occurrence =
        occurrence_of_event(event, runs->settings, &runs->catalog->urns, recorder->record);
    follow(runs, history_of(runs, event->device), &occurrence, recorder);
}

const Ruleset *runs_prepare(Runs *runs, const Event *event, Situation *situation)
{
    const TestCase *named = runs->candidates.named;
    if (!named || !event->device)
        return runs->ruleset;
    DeviceRuns *history = history_of(runs, event->device);
    Occurrence occurrence = occurrence_of_event(event, runs->settings, &runs->catalog->urns, NULL);
    guint place = history_add(history, &occurrence);
    Run fresh;
    Match match = {.latest = NO_STEP};
    bool is_in_run = try_runs(runs, event->device, &occurrence, &fresh, &match) != NULL;
    guint step = is_in_run && place + 1 == history->count ? match.latest : NO_STEP;
    if (step < named->step_count && (!match.steps[step].message || match.left_at != NO_STEP))
        step = NO_STEP;
    history_remove(history, place);

    /* A hold comes before the run that it will belong to. */
    for (guint i = 0; i < named->opening && step == NO_STEP; i++) {
        if (named->steps[i].senders == SENT_BY_UE && named->steps[i].rows &&
            pattern_matches(named->steps[i].message, &occurrence.summary))
            step = i;
    }
    if (step >= named->step_count) {
        if (!is_in_run || !event->call || match_call_number(&match, event->call) == NO_CALL)
            return runs->ruleset;
        step = named->step_count;
    }
    situation->declared = &runs->step_rules[step].declared;
    return runs->step_rules[step].ruleset;
}

static bool has_emergency_step(const Match *match)
{
    for (guint i = 0; i < match->test_case->step_count; i++) {
        const Occurrence *message = match->steps[i].message;
        if (message && message->transaction && occurrence_has(message, TRAIT(EMERGENCY)))
            return true;
    }
    return false;
}

static const char *ue_of(Arena *arena, const Run *run, const Match *match)
{
    const Call *call = run->call;
    for (guint number = 0; number < match->test_case->call_count; number++) {
        if (match->calls[number] && (!call || !call_is_attempt(call)))
            call = match->calls[number];
    }
    const Occurrence *all = run->history->occurrences;
    for (guint i = history_place_of(run->history, run->frame); !call && i < run->history->count;
         i++) {
        if (all[i].transaction && all[i].transaction->registration)
            return ip_show(arena, &all[i].transaction->registration->ue);
        call = all[i].call;
    }
    const Registration *latest = run->history->device->registrations;
    if (call || latest)
        return ip_show(arena, call ? &call->key.ue : &latest->ue);
    return "without an address";
}

GPtrArray *runs_results(const Runs *runs, Arena *arena)
{
    GPtrArray *results = g_ptr_array_new();
    g_autoptr(GHashTable) has_shown_signs = g_hash_table_new(NULL, NULL);
    Match match;
    for (guint i = 0; runs->candidates.named && i < runs->all->len; i++) {
        const Run *run = runs->all->pdata[i];
        if (run_match(run, true, &match) && match_shows_signs(&match))
            g_hash_table_add(has_shown_signs, run->history);
    }
    for (guint i = 0; i < runs->all->len; i++) {
        const Run *run = runs->all->pdata[i];
        if (!run_match(run, true, &match))
            continue;
        TestCaseResult *result = match_result(arena, &match, run_waived(run));
        result->ue = ue_of(arena, run, &match);
        /* A run without the signs of the named test case was some other call if the device has a
         * true one, or if it only went on in an earlier registration. */
        bool is_other_call = g_hash_table_contains(has_shown_signs, run->history)
                                 ? run->previous || !has_emergency_step(&match)
                                 : run->previous && run->registration;
        if (!is_other_call || result->verdict != VERDICT_INCONCLUSIVE || match_shows_signs(&match))
            g_ptr_array_add(results, result);
    }
    return results;
}
