/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/nas_ue.h"

/* Five tries of an attach, the slowest procedure, take 125 s (TS 24.301 5.5.1.2.6). */
#define LONGEST_PROCEDURE SECONDS(130)

const NasEvent *nas_events(const NasUe *ue)
{
    return ue ? ue->first_event : NULL;
}

static bool comes_from_ue(NasEventKind kind)
{
    switch (kind) {
    case NAS_ATTACH_REQUEST:
    case NAS_UPDATE_REQUEST:
    case NAS_SERVICE_REQUEST:
    case NAS_FALLBACK_REQUEST:
    case NAS_BEARER_REQUEST:
    case NAS_BEARER_INFORMATION:
    case NAS_BEARER_DECLINE:
    case NAS_CS_SETUP:
        return true;
    default:
        return false;
    }
}

NasEvent *nas_add_event(NasStep step, NasEventKind kind, const NasEvent *request)
{
    NasUe *ue = step.ue;
    NasEvent *event = arena_array(step.arena, NasEvent, 1);
    *event = (NasEvent){
        .request = request,
        .time = step.message->envelope.time,
        .frame = step.message->envelope.frame,
        .kind = kind,
        .system = step.message->system,
        .emergency_support = TRUTH_UNKNOWN,
        .from_ue = comes_from_ue(kind),
        .is_emergency = request && request->is_emergency,
    };
    *(ue->last_event ? &ue->last_event->next : &ue->first_event) = event;
    ue->last_event = event;
    return event;
}

void nas_event_take_cause(NasEvent *event, const NasMessage *message, NasValue cause)
{
    if (!nas_has(message, cause))
        return;
    event->cause = (guint8)message->values[cause];
    event->cause_text =
        cause == NAS_MOBILITY_CAUSE ? message->mobility_cause : message->session_cause;
}

bool nas_event_is_repeated(NasEvent *request, const NasMessage *message, NasEventKind kind,
                           bool is_emergency)
{
    if (!request || request->kind != kind || request->system != message->system ||
        request->is_emergency != is_emergency ||
        message->envelope.time - request->time > LONGEST_PROCEDURE)
        return false;
    request->repeats += request->repeats < G_MAXUINT8;
    return true;
}
