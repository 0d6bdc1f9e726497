/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/recorder.h"

#include "base/limits.h"

Record *recorder_record(Recorder *recorder)
{
    const Event *event = recorder->event;
    const SipMessage *message = event->message;
    if (recorder->record)
        return recorder->record;
    Record *record = recorder->record = arena_array(recorder->store->arena, Record, 1);
    record->kind = message ? RECORD_CONTEXT : RECORD_EVENT;
    record->frame = event->frame;
    record->time = event->time;
    if (message) {
        record->line = event->envelope->line;
        record->method = message->method;
        record->status = (guint16)message->status;
        record->from_ue = event->from_ue;
        record->is_reinvite = event->transaction && event->transaction->is_reinvite;
        record->place.length = (guint32)MIN(message->text.len, LIMIT_MESSAGE_BYTES);
    }
    return record;
}

Notice *recorder_add_notice(Recorder *recorder, NoticeKind kind, const char *text)
{
    Notice *notice = arena_array(recorder->store->arena, Notice, 1);
    *notice = (Notice){
        .kind = kind, .frame = recorder->event->frame, .text = store_text(recorder->store, text)};
    return recorder_record(recorder)->notice = notice;
}

void recorder_add_decision(Recorder *recorder, Decision *decision)
{
    record_take_over(recorder_record(recorder), &(Record){.decisions = decision});
}
