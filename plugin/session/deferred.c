/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "session/deferred.h"

#include "session/frames.h"
#include "session/readers.h"
#include "timeline/learn_call.h"

/* A request with its responses and its ACK. */
#define MAX_DEFERRED 8

typedef struct {
    Event event;
    Envelope envelope;
    Store store;    /* of the record */
    Record *record; /* of a message in a dialog, which is judged before the dialog moves on */
    size_t length;
    char bytes[];
} Deferred;

static void deferred_free(Deferred *deferred)
{
    g_clear_pointer(&deferred->store.arena, arena_free);
    g_free(deferred);
}

void deferred_follow(Session *session, const Event *event)
{
    Call *call = event->call;
    bool is_request = event->sending == &event->transaction->request;
    if (event->is_deferred ? is_request : event->transaction == call->initial)
        g_clear_pointer(&call->deferred, g_ptr_array_unref);
    if (!event->is_deferred || (call->deferred && call->deferred->len == MAX_DEFERRED))
        return;
    if (!call->deferred)
        call->deferred = g_ptr_array_new_with_free_func((GDestroyNotify)deferred_free);

    Slice text = event->message->text;
    Deferred *deferred = g_malloc(sizeof(Deferred) + text.len);
    *deferred = (Deferred){.event = *event, .envelope = *event->envelope, .length = text.len};
    memcpy(deferred->bytes, text.ptr, text.len);
    deferred->event.is_repeat &= !is_request;
    g_ptr_array_add(call->deferred, deferred);
    if (event->from_ue && event->transaction != call->initial) {
        deferred->store.arena = arena_new_small();
        Recorder recorder = {event, &deferred->store, NULL};
        judge_message(session, &recorder);
        deferred->record = recorder.record;
    }
}

static void show_on(Record *later, Record *earlier)
{
    Record *last = later;
    while (last->earlier)
        last = last->earlier;
    last->earlier = earlier;
    earlier->other_frame = later->frame;
    record_take_over(later, earlier);
}

static void recall(Session *session, Deferred *deferred, Record *later)
{
    Slice bytes = {deferred->bytes, deferred->length};
    bytes.ptr = arena_copy(session->store.arena, bytes);
    SipMessage message;
    Content content = {.arena = session->scratch, .message = &message};
    Event event = deferred->event;
    event.envelope = &deferred->envelope;
    event.message = &message;
    event.content = &content;
    sip_message_parse(session->scratch, bytes, deferred->envelope.framing, &message);
    recall_in_call(&session->timeline, &event);

    Recorder recorder = {&event, &session->store, deferred->record};
    if (deferred->store.arena)
        arena_absorb(session->store.arena, g_steal_pointer(&deferred->store.arena));
    else
        judge_message(session, &recorder);
    read_event(session, &recorder);
    recorder.record->text = bytes.ptr;
    show_on(later, recorder.record);
    frames_add(session->frames, recorder.record);
}

void deferred_recall(Session *session, Call *call, Recorder *recorder)
{
    g_autoptr(GPtrArray) deferred = g_steal_pointer(&call->deferred);
    for (guint i = 0; deferred && i < deferred->len; i++)
        recall(session, deferred->pdata[i], recorder_record(recorder));
}
