/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "session/nas_notices.h"

#include "outcome/bearer_course.h"

/* Any later, a call is the user's next try and not what came of the fallback. */
#define FALLS_BACK_WITHIN SECONDS(60)

typedef struct {
    const NasEvent *request; /* or the core's order, where the request is not seen */
    Notice *notice;
} Fallback;

void nas_notices_init(NasNotices *notices)
{
    *notices = (NasNotices){.fallbacks = g_hash_table_new_full(NULL, NULL, NULL, g_free)};
}

void nas_notices_clear(NasNotices *notices)
{
    g_hash_table_unref(notices->fallbacks);
}

/* Once is enough, for such a network says it to every UE. An attempt repeats it. */
static void note_no_support(NasNotices *notices, Recorder *recorder)
{
    const NasEvent *event = recorder->event->nas;
    if (notices->said_no_support[event->system])
        return;
    notices->said_no_support[event->system] = true;
    const char *text = "the network announces no emergency support: it has no emergency bearers";
    if (event->system == NAS_5GS)
        text = event->offers_fallback
                   ? "the network announces no emergency support in 5GS, and offers a fallback"
                   : "the network announces no emergency support in 5GS, and no fallback";
    recorder_add_notice(recorder, NOTICE_NAS, text);
}

static void begin_fallback(NasNotices *notices, Recorder *recorder, NasUe *ue)
{
    const NasEvent *event = recorder->event->nas;
    const char *text = "the core orders an emergency services fallback";
    if (event->kind == NAS_FALLBACK_REQUEST)
        text = event->system == NAS_EPS ? "the UE asks for CS fallback for an emergency call"
                                        : "the UE asks for an emergency services fallback";
    /* Only its answer has shown that it is no ciphertext. */
    if (event->frame != recorder->event->frame)
        text = arena_printf(recorder->event->arena, "in frame %u %s", event->frame, text);
    Fallback fallback = {event, recorder_add_notice(recorder, NOTICE_NAS, text)};
    fallback.notice->frame = event->frame;
    fallback.notice->if_unanswered = "what comes of it is not observed";
    g_hash_table_insert(notices->fallbacks, ue, g_memdup2(&fallback, sizeof fallback));
}

/* NULL if the event does not say what has come of the fallback. */
static const char *tell_result(Arena *arena, const NasEvent *event, const NasEvent *request)
{
    if (event->kind == NAS_SERVICE_REJECT && event->request == request) {
        const char *cause = nas_cause_text(arena, event);
        return arena_printf(arena, "the network refuses the fallback%s%s", cause ? ": " : "",
                            cause ? cause : "");
    }
    if (event->kind == NAS_FALLBACK_ORDER)
        return "the core orders the base station to carry out the fallback";
    if (event->kind == NAS_CS_SETUP)
        return event->is_emergency ? "after the fallback the UE makes an emergency call in CS"
                                   : "after the fallback the UE makes an ordinary call in CS";
    if (event->kind == NAS_SERVICE_REJECT && event->system == NAS_CS)
        return "after the fallback the CS domain refuses the UE's request";
    if (event->kind == NAS_BEARER_REQUEST && event->is_emergency)
        return event->system == NAS_EPS
                   ? "after the fallback the UE asks for an emergency bearer in EPS"
                   : "after the fallback the UE asks for an emergency PDU session";
    return NULL;
}

static bool follow_fallback(NasNotices *notices, Recorder *recorder, NasUe *ue)
{
    const NasEvent *event = recorder->event->nas;
    const Fallback *fallback = g_hash_table_lookup(notices->fallbacks, ue);
    const char *result = fallback && event->time - fallback->request->time < FALLS_BACK_WITHIN
                             ? tell_result(recorder->event->arena, event, fallback->request)
                             : NULL;
    if (!result)
        return false;
    Notice *answer = recorder_add_notice(recorder, NOTICE_NAS, result);
    answer->question = fallback->notice;
    fallback->notice->answer = answer;
    if (event->kind != NAS_FALLBACK_ORDER)
        g_hash_table_remove(notices->fallbacks, ue);
    return true;
}

void nas_notices_follow(NasNotices *notices, Recorder *recorder, NasUe *ue)
{
    const NasEvent *event = recorder->event->nas;
    if (event->emergency_support == TRUTH_NO)
        note_no_support(notices, recorder);
    else if (!follow_fallback(notices, recorder, ue) && event->is_emergency &&
             (event->kind == NAS_FALLBACK_REQUEST || event->kind == NAS_FALLBACK_ORDER))
        begin_fallback(notices, recorder, ue);
}
