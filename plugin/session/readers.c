/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "session/readers.h"

#include "timeline/payload.h"

static bool has_sent_bye(const Call *call)
{
    FOR_EACH_RECENT (each, call->transactions) {
        if (each->from_ue && each->method == METHOD_BYE)
            return true;
    }
    return false;
}

/* TABLE_COUNT if there is none. */
static Table find_table(const Event *event)
{
    const SipMessage *message = event->message;
    if (!event->call)
        return message->method == METHOD_REGISTER && !event->is_repeat ? TABLE_REGISTER
                                                                       : TABLE_COUNT;
    if (event->is_repeat && event->transaction != event->call->initial)
        return TABLE_COUNT;
    if (message->status) {
        /* Where two BYEs cross, the UE's dialog is gone and 481 is a right answer. */
        bool owes_200 =
            message->method == METHOD_BYE && message->status >= 200 && !has_sent_bye(event->call);
        return owes_200 || sip_status_is_success(message->status) ? TABLE_OK : TABLE_COUNT;
    }
    if (message->method == METHOD_INFO && !payload_concerns_msd(event))
        return TABLE_COUNT;
    return table_named(slice_of(sip_method_name(message->method)));
}

static const SipMessage *recall_request(const Event *event)
{
    const char *head = event->message->status ? event->transaction->head : NULL;
    if (!head)
        return NULL;
    SipMessage *request = arena_array(event->arena, SipMessage, 1);
    sip_message_parse(event->arena, slice_of(head), FRAMING_WHOLE, request);
    return request;
}

static Situation find_situation(const Session *session, const Event *event)
{
    const Call *call = event->call;
    const Registration *registration = call ? call->kind.registration : event->registration;
    Situation situation = {
        .arena = event->arena,
        .settings = &session->settings,
        .declared = &session->settings.declared,
        .message = event->message,
        .envelope = event->envelope,
        .content = event->content,
        .addresses_real = call ? call->addresses_real : registration->addresses_real,
        .creates_dialog = call && event->transaction == call->initial &&
                          event->sending == &event->transaction->request,
        .device = event->device,
        .registration = registration,
        .call = call,
        .dialog = event->dialog,
        .transaction = event->transaction,
        .request = recall_request(event),
        .request_frame = event->transaction->frame,
    };
    if (registration)
        situation.association =
            registration_association(registration, event->message, event->envelope);
    if (registration && registration->emergency)
        situation.ordinary = device_registration(registration->device, false);
    return situation;
}

void judge_message(Session *session, Recorder *recorder)
{
    const Event *event = recorder->event;
    Table table = event->from_ue ? find_table(event) : TABLE_COUNT;
    if (table == TABLE_COUNT)
        return;
    Situation situation = find_situation(session, event);
    const Ruleset *ruleset =
        event->is_followed ? runs_prepare(session->runs, event, &situation) : session->ruleset;
    Conditions conditions;
    situation_infer(&situation, &conditions);
    Record *record = recorder_record(recorder);
    record->kind = RECORD_JUDGED;
    record->judgement =
        judgement_make(&session->store, recorder->store, ruleset, table, &situation, &conditions);
}

void read_event(Session *session, Recorder *recorder)
{
    const Event *event = recorder->event;
    if (event->message)
        recorder_record(recorder)->is_beside = event->call && event->call->is_beside;
    flow_judge(&session->flow, recorder);
    Course *course = outcomes_follow(&session->outcomes, recorder);
    runs_follow(session->runs, recorder);
    notices_follow(&session->notices, recorder);
    if (recorder->record)
        recorder->record->course = course;
}
