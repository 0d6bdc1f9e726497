/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/results.h"

Results *results_new(const Session *session)
{
    Results *results = g_new(Results, 1);
    *results = (Results){
        .session = session,
        .mask = {arena_new(), session_settings(session)->mask_reports},
        .entries = g_array_new(FALSE, FALSE, sizeof(Tapped)),
        .arena = arena_new(),
        .texts = spool_new(),
        .text = g_string_new(NULL),
        .called_in = g_hash_table_new(NULL, NULL),
    };
    return results;
}

void results_free(Results *results)
{
    g_hash_table_unref(results->called_in);
    g_string_free(results->text, TRUE);
    spool_free(results->texts);
    g_clear_pointer(&results->test_cases, g_ptr_array_unref);
    g_clear_pointer(&results->attempts, g_ptr_array_unref);
    arena_free(results->arena);
    g_array_unref(results->entries);
    arena_free(results->mask.arena);
    g_free(results);
}

static void add_entry(Results *results, const Record *record, Slice text)
{
    Tapped entry = {record, spool_length(results->texts), (guint32)text.len};
    if (text.len)
        spool_append(results->texts, text);
    g_array_append_val(results->entries, entry);
}

void results_add(Results *results, const Record *record, Slice text)
{
    for (const Record *earlier = record->earlier; earlier; earlier = earlier->earlier)
        add_entry(results, earlier,
                  (Slice){earlier->text, earlier->text ? earlier->place.length : 0});
    add_entry(results, record, text);
}

static guint32 frame_at(const Results *results, guint index)
{
    return g_array_index(results->entries, Tapped, index).record->frame;
}

const Tapped *results_next_in_frame(const Results *results, guint32 frame, const Tapped *previous)
{
    const Tapped *entries = (const Tapped *)(const void *)results->entries->data;
    guint low = previous ? (guint)(previous - entries) + 1 : 0;
    for (guint high = previous ? low : results->entries->len; low < high;) {
        guint middle = low + (high - low) / 2;
        if (frame_at(results, middle) < frame)
            low = middle + 1;
        else
            high = middle;
    }
    return low < results->entries->len && frame_at(results, low) == frame ? entries + low : NULL;
}

static bool shows_attempt(const Results *results, gconstpointer item)
{
    const Attempt *attempt = item;
    for (guint i = 0; i < attempt->row_count; i++) {
        if (attempt->rows[i].title && results_next_in_frame(results, attempt->rows[i].frame, NULL))
            return true;
    }
    return false;
}

static bool shows_test_case(const Results *results, gconstpointer item)
{
    const TestCaseResult *test_case = item;
    for (guint i = 0; i < test_case->step_count; i++) {
        if (results_next_in_frame(results, test_case->steps[i].frame, NULL))
            return true;
    }
    return false;
}

static void keep_shown(const Results *results, GPtrArray *items,
                       bool (*shows)(const Results *, gconstpointer))
{
    guint kept = 0;
    for (guint i = 0; i < items->len; i++) {
        if (shows(results, items->pdata[i]))
            items->pdata[kept++] = items->pdata[i];
    }
    g_ptr_array_set_size(items, (gint)kept);
}

static gint compare_frames(gconstpointer a, gconstpointer b)
{
    guint32 first = ((const Tapped *)a)->record->frame;
    guint32 second = ((const Tapped *)b)->record->frame;
    return (first > second) - (first < second);
}

void results_complete(Results *results, bool filtered)
{
    g_clear_pointer(&results->test_cases, g_ptr_array_unref);
    g_clear_pointer(&results->attempts, g_ptr_array_unref);
    arena_reset(results->arena);
    g_array_sort(results->entries, compare_frames);
    results->test_cases = session_test_cases(results->session, results->arena);
    results->attempts = session_attempts(results->session, results->arena, results->test_cases);
    if (filtered) {
        keep_shown(results, results->test_cases, shows_test_case);
        keep_shown(results, results->attempts, shows_attempt);
    }
    for (guint i = 0; i < results->attempts->len; i++) {
        const Attempt *registration = ((Attempt *)results->attempts->pdata[i])->registration;
        if (registration)
            g_hash_table_add(results->called_in, GUINT_TO_POINTER(registration->frame));
    }
}

bool results_has_call_in(const Results *results, const Attempt *registration)
{
    return registration->kind == ATTEMPT_REGISTRATION &&
           g_hash_table_contains(results->called_in, GUINT_TO_POINTER(registration->frame));
}

Slice results_text(const Results *results, const Tapped *entry)
{
    g_string_truncate(results->text, 0);
    spool_read(results->texts, entry->offset, entry->length, results->text);
    return (Slice){results->text->str, results->text->len};
}
