/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Recognises which test case a run is, and finds the voice call of the same phone for 10.3. */
#include "session/internal.h"
#include "sip/uri.h"

enum { KEY_DEVICE = 1, KEY_IDENTITY, KEY_ADDRESS };

/* A hold and its answers; the count is bounded since calls are held again and again. */
#define MAX_HELD_BACK 8

typedef struct Voice {
    guint64 keys[PHONE_KEYS]; /* the device's first */
    Record *records[MAX_HELD_BACK];
    guint count;
    Store store;
} Voice;

static guint64 identity_key(Slice text)
{
    SipUri uri = sip_uri_parse(text);
    return uri.user.len ? device_key(uri.endpoint.host, slice_hash(uri.user, KEY_IDENTITY)) : 0;
}

/* What tells of a phone, from the strongest sign. 0 stands for one that is missing. */
static void phone_keys(const SipMessage *request, const Registration *registration, Slice identity,
                       const IpAddress *ue, guint64 keys[PHONE_KEYS])
{
    Slice instance = request ? sip_instance_id(request->contact.params) : SLICE_NONE;
    if (!instance.len && registration)
        instance = registration_instance(registration);
    keys[0] = instance.len ? device_key(instance, KEY_DEVICE) : 0;
    keys[1] = identity_key(identity);
    keys[2] = registration ? identity_key(slice_of(registration->identity.text)) : 0;
    keys[3] = slice_hash(ip_bytes(ue), KEY_ADDRESS);
}

static Voice *voice_of(TrackedCall *tracked)
{
    if (!tracked->voice)
        tracked->voice = g_new0(Voice, 1);
    return tracked->voice;
}

Store *voice_store(TrackedCall *tracked)
{
    Store *store = &voice_of(tracked)->store;
    if (!store->arena)
        store->arena = arena_new_small();
    return store;
}

void voice_hold_back(TrackedCall *tracked, Record *record)
{
    Voice *voice = voice_of(tracked);
    if (traits_include(record->traits, TRAIT_UE | TRAIT_REINVITE | TRAIT_HOLD))
        voice->count = 0;
    if (voice->count < MAX_HELD_BACK)
        voice->records[voice->count++] = record;
}

void voice_note(Arrival *arrival, TrackedCall *tracked)
{
    Session *session = arrival->session;
    const Call *call = &tracked->call;
    const SipMessage *message = &arrival->message;
    /* Under a named test case, a call that was never held is joined too, and fails that step. */
    bool is_up = message->method == METHOD_ACK && named_test_case_has(session, TRAIT_VOICE);
    if (tracked->run && arrival->record &&
        arrival->record->traits & (TRAIT_REINVITE | TRAIT_HOLD | TRAIT_RESUME))
        voice_hold_back(tracked, arrival->record);
    if ((!call->on_hold && !is_up) || (tracked->voice && tracked->voice->keys[PHONE_KEYS - 1]))
        return;

    Voice *voice = voice_of(tracked);
    bool has_own_contact = message->method == METHOD_INVITE && !message->status;
    phone_keys(has_own_contact ? message : NULL, call->kind.registration, slice_of(call->local_uri),
               &call->ue, voice->keys);
    for (guint i = 0; i < PHONE_KEYS; i++) {
        if (voice->keys[i])
            index_set(&session->voice_calls, voice->keys[i], tracked);
    }
}

void voice_forget(Session *session, TrackedCall *tracked)
{
    Voice *voice = tracked->voice;
    if (!voice)
        return;
    for (guint i = 0; i < PHONE_KEYS; i++)
        index_remove(&session->voice_calls, voice->keys[i], tracked);
    index_clear(&voice->store.shared);
    g_clear_pointer(&voice->store.arena, arena_free);
    g_clear_pointer(&tracked->voice, g_free);
}

static TrackedCall *find_voice_call(const Arrival *arrival, const Run *run,
                                    const Registration *registration)
{
    const Session *session = arrival->session;
    guint64 keys[PHONE_KEYS];
    if (!session->voice_calls.count || arrival->message.status)
        return NULL;
    phone_keys(&arrival->message, registration, arrival->message.from.uri, &run->ue, keys);
    for (guint i = 0; i < PHONE_KEYS; i++) {
        TrackedCall *found = keys[i] ? index_get(&session->voice_calls, keys[i]) : NULL;
        /* Two UEs may share an identity, but not an instance id. */
        bool other_device =
            found && keys[0] && found->voice->keys[0] && keys[0] != found->voice->keys[0];
        if (found && !other_device && !found->call.ended &&
            (found->call.on_hold || session->named_test_case))
            return found;
    }
    return NULL;
}

static void join(Arrival *arrival, Run *run, TrackedCall *tracked)
{
    Voice *voice = tracked->voice;
    for (guint i = 0; i < voice->count; i++) {
        Record *record = voice->records[i];
        record->traits ^= TRAIT_CALL | TRAIT_VOICE;
        record->run = run;
        run_insert(run, i, record);
        if (record->text)
            arrival_show_earlier(arrival, record);
    }
    if (voice->store.arena)
        arena_absorb(arrival->session->store.arena, g_steal_pointer(&voice->store.arena));
    voice_forget(arrival->session, tracked);
    tracked->run = run;
    tracked->is_voice = run->has_voice_call = true;
}

void recognise(Arrival *arrival, Run *run, const Registration *registration, Conditions *conditions)
{
    const Session *session = arrival->session;
    TrackedCall *voice = run->has_voice_call ? NULL : find_voice_call(arrival, run, registration);
    conditions->of[FACT_HELD_CALL].truth = voice || run->has_voice_call ? TRUTH_YES : TRUTH_NO;
    if (voice && voice->call.access == ACCESS_EUTRAN &&
        conditions->of[FACT_A27].truth == TRUTH_UNKNOWN)
        conditions->of[FACT_A27].truth = TRUTH_YES;

    run->test_case = session->named_test_case ? session->named_test_case
                                              : test_case_fitting(session->test_cases, conditions);
    if (run->test_case && !run->has_call && !(run->test_case->traits & TRAIT_REGISTRATION))
        run->test_case = NULL;
    run->settled = run->has_call || session->named_test_case;
    if (voice && run->test_case && run->test_case->traits & TRAIT_VOICE)
        join(arrival, run, voice);
}
