/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a capture has shown so far, copied out for the reports. */
#include "session/state.h"

#include "outcome/summary.h"

GPtrArray *session_test_cases(const Session *session, Arena *arena)
{
    return runs_results(session->runs, arena);
}

static AttemptRow row_of(Arena *arena, const Record *record)
{
    return (AttemptRow){
        .title = record->kind == RECORD_EVENT ? NULL : record_title(arena, record),
        .verdict = record->kind == RECORD_JUDGED ? verdict_name(record->judgement.verdict) : NULL,
        .time = record->time,
        .frame = record->frame,
        .from_ue = record->from_ue,
        .is_copy = record->kind == RECORD_COPY,
        .is_beside = record->is_beside,
    };
}

/* The first round counts an attempt's rows, and the second fills them in. */
static void add_rows(const Session *session, Arena *arena, GHashTable *by_course, bool fills)
{
    for (guint i = 0; i < session->frames->len; i++) {
        for (const Record *record = session->frames->pdata[i]; record; record = record->next) {
            Attempt *attempt = g_hash_table_lookup(by_course, record->course);
            if (!attempt)
                continue;
            if (fills && !attempt->rows) {
                attempt->rows = arena_array(arena, AttemptRow, attempt->row_count);
                attempt->row_count = 0;
            }
            if (fills)
                attempt->rows[attempt->row_count] = row_of(arena, record);
            attempt->row_count++;
        }
    }
}

static gint compare_frames(gconstpointer a, gconstpointer b)
{
    guint32 first = (*(const Attempt *const *)a)->frame;
    guint32 second = (*(const Attempt *const *)b)->frame;
    return (first > second) - (first < second);
}

/* The frames of the steps of every test case that has passed. */
static GHashTable *find_prescribed(const GPtrArray *test_cases)
{
    GHashTable *frames = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < test_cases->len; i++) {
        const TestCaseResult *result = test_cases->pdata[i];
        for (guint j = 0; result->verdict == VERDICT_PASS && j < result->step_count; j++)
            g_hash_table_add(frames, GUINT_TO_POINTER(result->steps[j].frame));
    }
    return frames;
}

/* Goes backwards, since both questions are about what follows an attempt on its device. */
static void weigh_last_attempts(Arena *arena, GPtrArray *attempts, GHashTable *courses,
                                const GPtrArray *test_cases)
{
    g_autoptr(GHashTable) prescribed = find_prescribed(test_cases);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (guint i = attempts->len; i-- > 0;) {
        Attempt *attempt = attempts->pdata[i];
        if (attempt->is_within_call ||
            !g_hash_table_add(seen, GSIZE_TO_POINTER(GPOINTER_TO_SIZE(attempt->device))))
            continue;
        attempt->lowers_verdict =
            !attempt->is_unobserved &&
            !(attempt->kind == ATTEMPT_CALL && attempt->ending == ENDING_SUCCEEDED) &&
            !g_hash_table_contains(prescribed, GUINT_TO_POINTER(attempt->frame));
        if (attempt->kind == ATTEMPT_REGISTRATION && attempt->ending != ENDING_OPEN)
            remark_no_call(arena, attempt, g_hash_table_lookup(courses, attempt));
    }
}

GPtrArray *session_attempts(const Session *session, Arena *arena, const GPtrArray *test_cases)
{
    GPtrArray *attempts = g_ptr_array_new();
    g_autoptr(GHashTable) by_course = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) registrations = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < session->outcomes.courses->len; i++) {
        Course *course = session->outcomes.courses->pdata[i];
        Attempt *attempt = summarise_course(arena, course, session->timeline.timers.latest);
        if (!attempt)
            continue;
        attempt->registration = g_hash_table_lookup(by_course, course->registration);
        g_hash_table_insert(by_course, course, attempt);
        if (attempt->kind == ATTEMPT_REGISTRATION)
            g_hash_table_insert(registrations, attempt, course);
        g_ptr_array_add(attempts, attempt);
    }
    add_rows(session, arena, by_course, false);
    add_rows(session, arena, by_course, true);
    bearer_outcomes_list(&session->bearers, arena, session->timeline.timers.latest, attempts);
    g_ptr_array_sort(attempts, compare_frames);
    weigh_last_attempts(arena, attempts, registrations, test_cases);
    return attempts;
}
