/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "session/nas.h"

#include "session/frames.h"
#include "session/state.h"

/* Each event gets a record of its own, if a reader has something to say of it. */
static void read_nas_event(Session *session, NasUe *ue, const NasEvent *nas, guint32 frame)
{
    Device *device = ue->device && ue->device->nas == ue ? ue->device : NULL;
    arena_reset(session->scratch);
    Event event = {.kind = EVENT_NAS,
                   .frame = frame,
                   .time = session->timeline.timers.latest,
                   .is_timed = session->is_timed,
                   .arena = session->scratch,
                   .nas = nas,
                   .from_ue = nas->from_ue,
                   .device = device};
    Recorder recorder = {&event, &session->store, NULL};
    if (nas->is_emergency)
        flow_judge(&session->flow, &recorder);
    if (device && nas->kind == NAS_CS_SETUP)
        outcomes_follow(&session->outcomes, &recorder);
    bearer_outcomes_follow(&session->bearers, &recorder, ue);
    nas_notices_follow(&session->nas_notices, &recorder, ue);
    if (device && !nas->next)
        runs_follow(session->runs, &recorder);
    if (recorder.record)
        frames_add(session->frames, recorder.record);
}

void session_feed_nas(Session *session, NasMessage *message)
{
    Timeline *timeline = &session->timeline;
    NasUe *ue;
    message->envelope.time = timers_read_clock(&timeline->timers, message->envelope.time);
    const NasEvent *event = nas_take(&timeline->nas, message, &ue);
    if (event && ue->carrier == NAS_IN_LOG && !ue->is_tied) {
        const Host *host = devices_find_host(&timeline->devices, &ue->log_address);
        nas_join_log(&timeline->nas.joins, ue,
                     host && ue->log_address.length ? host->device : NULL);
    }
    for (; event; event = event->next)
        read_nas_event(session, ue, event, message->envelope.frame);
}
