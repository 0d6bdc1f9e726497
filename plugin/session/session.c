/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "session/state.h"

#include "session/deferred.h"
#include "session/frames.h"
#include "session/readers.h"

Session *session_new(const Settings *settings, const Ruleset *ruleset, const Catalog *catalog)
{
    Session *session = g_new0(Session, 1);
    store_init(&session->store);
    Arena *arena = session->store.arena;
    session->scratch = arena_new();
    session->frames = g_ptr_array_new();
    session->is_timed = true;
    session->settings = *settings;
    session->mistake = settings_prepare(&session->settings, arena);
    session->ruleset =
        ruleset ? ruleset
                : ruleset_load(arena, settings->edition, session->settings.text[TEXT_RULES_FILE]);
    if (session->ruleset->mistake)
        session->mistake =
            arena_printf(arena, "%s; the built-in rules stay in force", session->ruleset->mistake);

    timeline_init(&session->timeline, arena, &session->settings);
    flow_init(&session->flow, session->ruleset, &session->settings);
    outcomes_init(&session->outcomes);
    bearer_outcomes_init(&session->bearers);
    notices_init(&session->notices);
    nas_notices_init(&session->nas_notices);
    if (!catalog)
        catalog = catalog_load(arena, session->ruleset, session->settings.text[TEXT_TEST_CASES]);
    session->runs = runs_new(arena, &session->settings, session->ruleset, catalog,
                             &session->timeline.timers, &session->mistake);
    session->settings.test_case = runs_named(session->runs);
    RunsNeeds needs = runs_needs(session->runs);
    session->timeline.scope = (Scope){settings->all_calls || needs.ordinary_invites,
                                      settings->all_calls || needs.held_calls};
    return session;
}

void session_free(Session *session)
{
    runs_free(session->runs);
    nas_notices_clear(&session->nas_notices);
    notices_clear(&session->notices);
    bearer_outcomes_clear(&session->bearers);
    outcomes_clear(&session->outcomes);
    flow_clear(&session->flow);
    timeline_clear(&session->timeline);
    g_ptr_array_unref(session->frames);
    arena_free(session->scratch);
    store_clear(&session->store);
    g_free(session);
}

Arena *session_scratch(const Session *session)
{
    return session->scratch;
}

const Settings *session_settings(const Session *session)
{
    return &session->settings;
}

const Ruleset *session_ruleset(const Session *session)
{
    return session->ruleset;
}

const Tunnels *session_tunnels(const Session *session)
{
    return &session->timeline.tunnels;
}

const MediaIndex *session_media(const Session *session)
{
    return &session->timeline.media;
}

const char *session_mistake(const Session *session)
{
    return session->mistake;
}

const Record *session_records(const Session *session, guint32 frame)
{
    return frames_get(session->frames, frame);
}

void session_begin_frame(Session *session, guint32 frame)
{
    if (frame == session->latest_frame)
        frames_drop(session->frames, frame);
    session->latest_frame = frame;
}

static Event begin_event(Session *session, guint32 frame, Time stamp)
{
    arena_reset(session->scratch);
    return (Event){.frame = frame,
                   .time = timers_read_clock(&session->timeline.timers, stamp),
                   .is_timed = session->is_timed,
                   .arena = session->scratch};
}

static Record *keep(Session *session, const Recorder *recorder)
{
    if (recorder->record)
        frames_add(session->frames, recorder->record);
    return recorder->record;
}

static void take_message(Session *session, Event *event, Recorder *recorder)
{
    if (event->now_followed) {
        deferred_recall(session, event->now_followed, recorder);
        event->device = event->call ? event->call->device : event->device;
    }
    if (event->is_followed)
        judge_message(session, recorder);
    else if (event->call)
        deferred_follow(session, event);
    timeline_learn(&session->timeline, event);
}

static void mark_record(const Event *event, Record *record)
{
    if (event->kind == EVENT_COPY || (event->is_repeat && record->kind == RECORD_CONTEXT)) {
        record->kind = RECORD_COPY;
        record->other_frame = event->sending->frame;
    }
    for (Record *earlier = record->earlier; earlier; earlier = earlier->earlier) {
        if (earlier->is_beside || !earlier->course)
            earlier->course = record->course;
    }
}

Record *session_feed(Session *session, Slice bytes, const Envelope *envelope)
{
    SipMessage message;
    Content content = {.arena = session->scratch, .message = &message};
    session->is_timed = !envelope->is_untimed;
    Event event = begin_event(session, envelope->frame, envelope->time);
    Recorder recorder = {&event, &session->store, NULL};
    if (!sip_message_parse(session->scratch, bytes, envelope->framing, &message))
        return NULL;
    event.envelope = envelope;
    event.message = &message;
    event.content = &content;

    timeline_place(&session->timeline, &event);
    if (event.kind == EVENT_MESSAGE)
        take_message(session, &event, &recorder);
    if (event.is_followed) {
        read_event(session, &recorder);
        mark_record(&event, recorder.record);
    } else if (event.kind == EVENT_SKIPPED) {
        recorder_record(&recorder)->kind = RECORD_SKIPPED;
        recorder.record->skip_reason = event.skip_reason;
    }
    if (event.tunnel && event.tunnel->keys == KEYS_INSTALLED)
        recorder_add_notice(&recorder, NOTICE_KEYS,
                            "the keys of this challenge now decode the UE's ESP traffic");
    timeline_finish(&session->timeline, &event);
    return keep(session, &recorder);
}

void session_feed_fragment(Session *session, Slice bytes, const Envelope *envelope)
{
    SipMessage start;
    Event event = begin_event(session, envelope->frame, envelope->time);
    Recorder recorder = {&event, &session->store, NULL};
    if (!sip_message_parse(session->scratch, bytes, FRAMING_CUT, &start))
        return;
    Event first = event;
    first.envelope = envelope;
    first.message = &start;
    Fragment *fragment = timeline_note_fragment(&session->timeline, &first);
    if (!fragment)
        return;
    event.device = first.device;
    Course *course = outcomes_follow_fragment(&session->outcomes, &recorder, fragment);
    recorder_record(&recorder)->course = course;
    keep(session, &recorder);
}

void session_feed_obstacle(Session *session, const Envelope *envelope, Obstacle obstacle)
{
    Event event = begin_event(session, envelope->frame, envelope->time);
    Recorder recorder = {&event, &session->store, NULL};
    if (!timeline_note_obstacle(&session->timeline, envelope, obstacle, &event))
        return;
    read_event(session, &recorder);
    keep(session, &recorder);
}

void session_feed_hidden(Session *session, const Envelope *envelope)
{
    timeline_note_hidden(&session->timeline, &envelope->source, &envelope->destination,
                         envelope->frame);
    timeline_note_hidden(&session->timeline, &envelope->destination, &envelope->source,
                         envelope->frame);
}

void session_feed_time(Session *session, guint32 frame, Time stamp, bool has_message)
{
    Timers *timers = &session->timeline.timers;
    Time now = has_message ? timers->latest : timers_read_clock(timers, stamp);
    while (timers_are_due(timers, now)) {
        arena_reset(session->scratch);
        Event event = {
            .frame = frame, .time = now, .is_timed = session->is_timed, .arena = session->scratch};
        Recorder recorder = {&event, &session->store, NULL};
        timers_take(timers, &event);
        event.may_be_hidden = timeline_may_hide(&session->timeline, event.device);
        read_event(session, &recorder);
        keep(session, &recorder);
    }
}
