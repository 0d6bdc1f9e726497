/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "session/internal.h"

#include "base/limits.h"

/* A UE's transaction lasts 128 s (TS 24.229 7.7). The same bytes after that, or after a pause of
 * twice T2, are a new message. */
#define TRANSACTION_SECONDS 129
#define PAUSE_SECONDS 33

Session *session_new(const Settings *settings, const Ruleset *ruleset, KeyInstaller install)
{
    Session *session = g_new0(Session, 1);
    Arena *arena = session->store.arena = arena_new();
    session->scratch = arena_new();
    session->runs = g_ptr_array_new_with_free_func((GDestroyNotify)run_free);
    session->frames = g_ptr_array_new();
    session->settings = *settings;
    session->mistake = settings_prepare(&session->settings, arena);
    session->ruleset =
        ruleset ? ruleset
                : ruleset_load(arena, settings->edition, session->settings.text[TEXT_RULES_FILE]);
    if (session->ruleset->mistake)
        session->mistake =
            arena_printf(arena, "%s; the built-in rules stay in force", session->ruleset->mistake);
    session->test_cases = test_cases_load(arena);
    session->named_test_case = test_case_named(session->test_cases, settings->test_case);
    session->settings.test_case = session->named_test_case ? session->named_test_case->id : NULL;
    session->tunnels =
        (Tunnels){.arena = arena, .settings = &session->settings, .install = install};
    registrar_init(&session->registrar);

    session->declared = declarations_none();
    if (session->named_test_case)
        declarations_add(&session->declared, slice_of(session->named_test_case->declares));
    for (Fact fact = FACT_A1; fact <= FACT_A32; fact++) {
        if (settings->declared.of[fact] != TRUTH_UNKNOWN)
            session->declared.of[fact] = settings->declared.of[fact];
    }
    return session;
}

void session_free(Session *session)
{
    /* The indexes first, so that no call has to be looked up in them. */
    Index *indexes[] = {&session->calls, &session->voice_calls, &session->originals,
                        &session->tunnels.index, &session->store.shared};
    for (size_t i = 0; i < G_N_ELEMENTS(indexes); i++)
        index_clear(indexes[i]);
    while (session->tracked.head)
        tracked_call_free(session, session->tracked.head->data);
    g_ptr_array_unref(session->frames);
    registrar_clear(&session->registrar);
    g_ptr_array_unref(session->runs);
    arena_free(session->scratch);
    arena_free(session->store.arena);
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
    return &session->tunnels;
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

Run *session_add_run(Session *session, const IpAddress *ue)
{
    Run *run = g_new0(Run, 1);
    run->ue = *ue;
    g_ptr_array_add(session->runs, run);
    return run;
}

bool arrival_open(Arrival *arrival, Session *session, Slice bytes, const Envelope *envelope)
{
    arrival->session = session;
    arrival->envelope = *envelope;
    arrival->content = (Content){.arena = session->scratch, .message = &arrival->message};
    arrival->store = &session->store;
    arrival->original = NULL;
    arrival->record = NULL;
    return sip_message_parse(session->scratch, bytes, envelope->framing, &arrival->message);
}

Record *arrival_record(Arrival *arrival)
{
    if (!arrival->record) {
        arrival->record = arena_array(arrival->store->arena, Record, 1);
        *arrival->record = (Record){
            .kind = RECORD_CONTEXT,
            .original = arrival->original,
            .after_cut = arrival->session->saw_cut_headers,
            .frame = arrival->envelope.frame,
            .line = arrival->envelope.line,
            .method = (guint8)arrival->message.method,
            .status = (guint16)arrival->message.status,
            .place.length = (guint32)MIN(arrival->message.text.len, LIMIT_MESSAGE_BYTES),
        };
    }
    return arrival->record;
}

static guint32 seconds_apart(guint32 a, guint32 b)
{
    return MIN(a - b, b - a);
}

bool arrival_is_copy(Arrival *arrival)
{
    Session *session = arrival->session;
    guint64 key = slice_hash(arrival->message.text, 0);
    Original *original = index_get(&session->originals, key);
    guint32 now = (guint32)(arrival->envelope.time / G_USEC_PER_SEC);
    if (original && seconds_apart(now, original->seconds) <= TRANSACTION_SECONDS &&
        seconds_apart(now, original->latest_seconds) <= PAUSE_SECONDS) {
        original->latest_seconds = now;
        if (!original->first_copy_frame)
            original->first_copy_frame = arrival->envelope.frame;
        arrival_record(arrival)->kind = RECORD_COPY;
        arrival->record->other_frame = original->frame;
        return true;
    }
    arrival->original = original = arena_array(session->store.arena, Original, 1);
    *original = (Original){.seconds = now, .latest_seconds = now, .frame = arrival->envelope.frame};
    index_set(&session->originals, key, original);
    return false;
}

void arrival_skip(Arrival *arrival, const char *reason)
{
    arrival_record(arrival)->kind = RECORD_SKIPPED;
    arrival->record->skip_reason = reason;
}

void arrival_judge(Arrival *arrival, Table table, Situation *situation, Conditions *conditions)
{
    Session *session = arrival->session;
    situation->arena = session->scratch;
    situation->settings = &session->settings;
    situation->message = &arrival->message;
    situation->envelope = &arrival->envelope;
    situation->content = &arrival->content;
    if (situation->registration)
        situation->association = registration_association(situation->registration,
                                                          &arrival->message, &arrival->envelope);
    if (situation->registration && situation->registration->emergency)
        situation->ordinary = registrar_of_device(&session->registrar,
                                                  sip_instance_id(arrival->message.contact.params));
    situation_infer(situation, conditions);

    Record *record = arrival_record(arrival);
    record->kind = RECORD_JUDGED;
    record->from_ue = true;
    record->judgement = judgement_make(&session->store, arrival->store, session->ruleset, table,
                                       situation, conditions);
}

void arrival_keep_text(Arrival *arrival)
{
    Record *record = arrival_record(arrival);
    record->text =
        arena_copy(arrival->store->arena, slice_take(arrival->message.text, record->place.length));
}

void arrival_show_earlier(Arrival *arrival, Record *earlier)
{
    Record *last = arrival_record(arrival);
    while (last->earlier)
        last = last->earlier;
    last->earlier = earlier;
    earlier->other_frame = arrival->envelope.frame;
    frames_add(arrival->session->frames, earlier);
}

Notice *arrival_notice(Arrival *arrival, NoticeKind kind, const char *text)
{
    Store *store = &arrival->session->store;
    Notice *notice = arena_array(store->arena, Notice, 1);
    *notice =
        (Notice){.kind = kind, .frame = arrival->envelope.frame, .text = store_text(store, text)};
    arrival_record(arrival)->notice = notice;
    return notice;
}

static void follow_quotation(Arrival *arrival)
{
    const SipMessage *message = &arrival->message;
    bool emergency = message->method == METHOD_REGISTER ? register_is_emergency(message)
                                                        : request_is_emergency(&arrival->content);
    if (emergency && !message->status)
        arrival_skip(arrival, arrival->envelope.quoted_in);
}

Record *session_feed(Session *session, Slice bytes, const Envelope *envelope)
{
    Arrival arrival;
    arena_reset(session->scratch);
    if (!arrival_open(&arrival, session, bytes, envelope))
        return NULL;

    SipMethod method = arrival.message.method;
    session->saw_cut_headers |=
        arrival.message.headers_cut && !arrival.message.limit && !envelope->quoted_in;
    if (envelope->quoted_in)
        follow_quotation(&arrival);
    else if (method == METHOD_REGISTER)
        follow_register(&arrival);
    else if (method == METHOD_NOTIFY &&
             slice_is(sip_bare_value(sip_header_value(arrival.message.headers[HEADER_EVENT])),
                      "reg"))
        follow_notify(&arrival);
    else
        follow_call(&arrival);

    if (arrival.record)
        frames_add(session->frames, arrival.record);
    return arrival.record;
}
