/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/nas_cs.h"

/* CM service types (TS 24.008 10.5.3.3). */
enum { ORDINARY_CALL = 1, EMERGENCY_CALL = 2 };

static void request_service(NasStep step)
{
    gint64 type = step.message->values[NAS_SERVICE_TYPE];
    NasUe *ue = step.ue;
    if (type != ORDINARY_CALL && type != EMERGENCY_CALL) {
        ue->service = NULL;
    } else if (!nas_event_is_repeated(ue->service, step.message, NAS_SERVICE_REQUEST,
                                      type == EMERGENCY_CALL)) {
        ue->service = nas_add_event(step, NAS_SERVICE_REQUEST, NULL);
        ue->service->is_emergency = type == EMERGENCY_CALL;
    }
}

static bool awaits_cs_service(const NasUe *ue)
{
    return ue->service && ue->service->system == NAS_CS;
}

static void set_up(NasStep step, bool is_emergency)
{
    NasUe *ue = step.ue;
    const gint64 *values = step.message->values;
    ue->service = NULL;
    if (!ue->is_connected && ue->call_id == values[NAS_BEARER_ID] &&
        nas_event_is_repeated(ue->call, step.message, NAS_CS_SETUP, is_emergency))
        return;
    ue->call = nas_add_event(step, NAS_CS_SETUP, NULL);
    ue->call->is_emergency = is_emergency;
    ue->call->category = (guint8)MAX(values[NAS_CATEGORY], 0);
    ue->call_id = values[NAS_BEARER_ID];
    ue->is_connected = false;
}

static void clear(NasStep step)
{
    NasEvent *event = nas_add_event(step, NAS_CS_RELEASE, g_steal_pointer(&step.ue->call));
    /* The side that began the call sends the flag as 0 (TS 24.007 11.2.3.1.3). */
    event->from_ue = step.message->values[NAS_TI_FLAG] == 0;
    nas_event_take_cause(event, step.message, NAS_SESSION_CAUSE);
}

void nas_cs_take(NasStep step)
{
    NasUe *ue = step.ue;
    const gint64 *values = step.message->values;
    gint64 type = values[NAS_SESSION_TYPE];
    bool is_in_call = ue->call && ue->call_id == values[NAS_BEARER_ID];

    if (values[NAS_MOBILITY_TYPE] == MM_SERVICE_REQUEST) {
        request_service(step);
    } else if (values[NAS_MOBILITY_TYPE] == MM_SERVICE_REJECT && awaits_cs_service(ue)) {
        nas_event_take_cause(nas_add_event(step, NAS_SERVICE_REJECT, g_steal_pointer(&ue->service)),
                             step.message, NAS_MOBILITY_CAUSE);
    } else if (type == CC_EMERGENCY_SETUP) {
        set_up(step, true);
    } else if (type == CC_SETUP) {
        /* The network's SETUP looks the same, but no request for service comes before it. */
        if (awaits_cs_service(ue) || values[NAS_LOGGED_UPLINK] > 0)
            set_up(step, false);
    } else if (is_in_call && type == CC_CONNECT && !ue->is_connected) {
        ue->is_connected = true;
        nas_add_event(step, NAS_CS_CONNECT, ue->call);
    } else if (is_in_call &&
               (type == CC_DISCONNECT || type == CC_RELEASE || type == CC_RELEASE_COMPLETE)) {
        clear(step);
    }
}
