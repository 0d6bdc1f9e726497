/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "session/notices.h"

#include "base/text.h"
#include "content/control.h"

/* Each until it is answered. */
typedef struct {
    Notice *msd;
    const char *msd_id; /* the Content-ID of that MSD */
    Notice *msd_request;
    Notice *marking;
} Questions;

void notices_init(Notices *notices)
{
    notices->questions = g_hash_table_new_full(NULL, NULL, NULL, g_free);
}

void notices_clear(Notices *notices)
{
    g_hash_table_unref(notices->questions);
}

static Questions *questions_of(Notices *notices, Call *call)
{
    Questions *questions = g_hash_table_lookup(notices->questions, call);
    if (!questions) {
        questions = g_new0(Questions, 1);
        g_hash_table_insert(notices->questions, call, questions);
    }
    return questions;
}

static Notice *ask(Recorder *recorder, NoticeKind kind, const char *text, const char *if_unanswered)
{
    Notice *notice = recorder_add_notice(recorder, kind, text);
    notice->if_unanswered = if_unanswered;
    return notice;
}

static void answer(Recorder *recorder, Notice **question, NoticeKind kind, const char *text)
{
    Notice *notice = recorder_add_notice(recorder, kind, text);
    notice->question = *question;
    (*question)->answer = notice;
    *question = NULL;
}

static void follow_ue_request(Notices *notices, Recorder *recorder, Questions *open)
{
    const Event *event = recorder->event;
    SipMethod method = event->message->method;
    const MimePart *msd = content_msd_part(event->content);
    if (msd && method == METHOD_INVITE) {
        open = questions_of(notices, event->call);
        open->msd_id = arena_copy(recorder->store->arena, mime_part_id(msd));
        open->msd = ask(recorder, NOTICE_MSD_SENT, "the INVITE carries an MSD",
                        "no final response that could acknowledge it is in the capture");
    } else if (open && open->msd_request && event->answers_msd_request) {
        answer(recorder, &open->msd_request, NOTICE_MSD_ANSWER,
               msd ? "the UE sends the requested MSD"
                   : "the UE answers the request without an MSD");
    } else if (open && open->marking && method == METHOD_UPDATE) {
        answer(recorder, &open->marking, NOTICE_UPDATE, "the UE sends the UPDATE that was due");
    }
}

static Slice bare_reference(Slice reference)
{
    reference = slice_starts(reference, "<") ? sip_name_addr(reference).uri : reference;
    return slice_starts(reference, "cid:") ? slice_skip(reference, strlen("cid:")) : reference;
}

static void follow_acknowledgement(Recorder *recorder, Questions *open)
{
    const Event *event = recorder->event;
    Control control = control_read(event->arena, content_body(event->content));
    if (!control.has_ack)
        answer(recorder, &open->msd, NOTICE_MSD_UNACKNOWLEDGED,
               sip_status_is_success(event->message->status)
                   ? "the final response does not acknowledge the MSD: a legacy eCall"
                   : "the final response does not acknowledge the MSD");
    else if (!slice_equal(bare_reference(control.ack_ref), bare_reference(slice_of(open->msd_id))))
        answer(recorder, &open->msd, NOTICE_MSD_UNACKNOWLEDGED,
               arena_printf(event->arena, "the MSD is not acknowledged: the ack is for \"%s\"",
                            text_show(event->arena, control.ack_ref)));
    else if (slice_is(control.ack_received, "true") || slice_is(control.ack_received, "1"))
        answer(recorder, &open->msd, NOTICE_MSD_RECEIVED,
               "the answering centre acknowledges the MSD");
    else
        answer(recorder, &open->msd, NOTICE_MSD_NOT_RECEIVED,
               "the answering centre could not read the MSD");
}

static void follow_marking(Notices *notices, Recorder *recorder)
{
    const Event *event = recorder->event;
    const char *due = event->call->update_due;
    const char *text =
        arena_printf(event->arena, "the network marks the call as an emergency call%s%s",
                     due ? "; an UPDATE is due, since " : "", due ? due : "");
    if (due)
        questions_of(notices, event->call)->marking =
            ask(recorder, NOTICE_MARKED, text,
                "no UPDATE came, although TS 24.229 5.1.6.10 demands one");
    else
        recorder_add_notice(recorder, NOTICE_MARKED, text);
}

void notices_follow(Notices *notices, Recorder *recorder)
{
    const Event *event = recorder->event;
    const SipMessage *message = event->message;
    if (event->kind != EVENT_MESSAGE || !event->call || event->is_repeat)
        return;
    Questions *open = g_hash_table_lookup(notices->questions, event->call);
    if (event->from_ue) {
        if (!message->status)
            follow_ue_request(notices, recorder, open);
    } else if (event->marks) {
        follow_marking(notices, recorder);
    } else if (open && open->msd && message->method == METHOD_INVITE && message->status >= 200 &&
               !message->body_cut) {
        follow_acknowledgement(recorder, open);
    } else if (event->transaction == event->call->msd_request) {
        questions_of(notices, event->call)->msd_request =
            ask(recorder, NOTICE_MSD_REQUEST,
                slice_is(slice_of(event->call->msd_request_datatype), "eCall.MSD")
                    ? "the answering centre asks for a new MSD"
                    : "the answering centre asks for other data than the MSD",
                "the request got no answer");
    }
}
