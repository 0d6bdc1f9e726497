/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the UE owes in an emergency call: to know it, to follow a 380, an UPDATE, and an MSD. */
#include "flow/checks.h"

#include "flow/finding.h"
#include "timeline/nas_evidence.h"
#include "timeline/timers.h"

/* An IVS that the PSAP hangs up on sooner than this had no time to answer. */
#define TIME_FOR_AN_MSD (2 * T1)

static void check_detected(Probe *probe)
{
    const Event *event = probe_event(probe);
    if (event_begins_call(event) && !event->call->kind.emergency && !event->call->kind.ecall &&
        (uri_dials_112_or_911(event->message->request_uri) ||
         nas_lists_number(event->device->nas, event->message->request_uri)))
        probe_fail(probe, SLICE_NONE, "the UE makes an ordinary call to %s",
                   probe_show(probe, event->message->request_uri));
}

/* While the other side holds, "inactive" only says that again. */
static void check_not_held(Probe *probe)
{
    const Event *event = probe_event(probe);
    const Call *call = event->call;
    if (call && call->kind.emergency && event->message &&
        event_is_ue_request(event, event->transaction->method) &&
        event->transaction->hold_change == HOLD_BEGINS && !call->peer_holds)
        probe_fail(probe, SLICE_NONE, "the UE puts the emergency call on hold");
}

/* The trusted 380 that the event's call follows upon, or NULL. */
static const Redirection *find_redirection(Probe *probe)
{
    const Call *call = probe_event(probe)->call;
    const Redirection *redirection = call ? call->redirection : NULL;
    if (!redirection || !redirection->is_trusted || !call->initial)
        return NULL;
    const Sending *response = redirection->call->initial->final;
    probe_about(probe, call, response->frame);
    /* Any later, the user may have dialled anew. */
    return call->initial->request.time - response->time < 2 * SHORTEST_TIMEOUT ? redirection : NULL;
}

static void check_redirected_urn(Probe *probe)
{
    const Event *event = probe_event(probe);
    const Redirection *redirection = event_begins_call(event) ? find_redirection(probe) : NULL;
    if (redirection && redirection->urn && event->call->kind.emergency &&
        !slice_is(event->message->request_uri, redirection->urn))
        probe_fail(probe, SLICE_NONE, "the UE calls %s, and the 380 named %s",
                   probe_show(probe, event->message->request_uri),
                   probe_show(probe, slice_of(redirection->urn)));
}

static void check_redirect_followed(Probe *probe)
{
    const Event *event = probe_event(probe);
    const Redirection *redirection = event->message ? find_redirection(probe) : NULL;
    if (redirection && !event->call->kind.emergency && !event->call->kind.ecall &&
        g_strcmp0(event->call->initial->uri, redirection->call->initial->uri) == 0)
        probe_fail(probe, SLICE_NONE, "after the 380 the UE makes the same ordinary call again");
}

static bool is_release(const Event *event)
{
    return event->kind == EVENT_MESSAGE && event->message->method == METHOD_BYE &&
           !event->message->status && event->transaction == call_release(event->call);
}

/* A request that the capture lost leaves a gap in the UE's numbers, or a response alone. */
static void report_missing(Probe *probe, guint32 since_frame, const char *seen)
{
    const Event *event = probe_event(probe);
    bool has_gap = false;
    for (const Dialog *dialog = event->call->dialogs; dialog; dialog = dialog->next)
        has_gap |= dialog->gap_frame > since_frame;
    FOR_EACH_RECENT (each, event->call->transactions)
        has_gap |= each->from_ue && !each->frame && each->final_frame > since_frame;
    if (has_gap)
        probe_lack(probe, arena_printf(event->arena, "%s, but CSeq shows a lost request", seen));
    else
        probe_fail_unless_hidden(probe, seen);
}

/* The call is answered, and the UE releases it or lets time pass in it. */
static bool is_too_late_for_update(const Event *event)
{
    const Call *call = event->call;
    if (!call->initial || !sip_status_is_success(call->initial->final_status))
        return false;
    if (is_release(event) && event->from_ue)
        return event->transaction->frame > call->initial->final_frame &&
               call->initial->is_acknowledged;
    return (is_release(event) || call_is_live(call)) &&
           event_is_after(event, call->initial->final->time, SHORT_WAIT);
}

static void check_update_sent(Probe *probe)
{
    const Event *event = probe_event(probe);
    const Call *call = event->call;
    if (!call || !call->update_due || !is_too_late_for_update(event))
        return;
    probe_about(probe, call, call->marked_frame);
    report_missing(probe, call->marked_frame,
                   arena_printf(event->arena,
                                "no UPDATE followed the emergency indication, although %s",
                                call->update_due));
}

/* In a call that a 1xx has marked, the test checks the UPDATE whatever the answer asks for. */
static void check_precondition_met(Probe *probe)
{
    static const char SEEN[] =
        "the UE offered an unmet precondition, and never said that it is met";
    const Event *event = probe_event(probe);
    const Call *call = event->call;
    if (!call || call->update_due ||
        call->precondition < (call->marked_early ? PRECONDITION_PROGRESS : PRECONDITION_AGREED) ||
        !is_too_late_for_update(event))
        return;
    probe_about(probe, call, call->frame);
    if (call->precondition == PRECONDITION_ASKED || call->marked_early)
        report_missing(probe, call->frame, SEEN);
    else if (!event->may_be_hidden)
        probe_doubt(probe, SLICE_NONE, "%s", SEEN);
}

/* A UE that has no MSD to give still accepts the request, and says so in an INFO of its own. */
static bool rejects_msd_request(const Event *event)
{
    return event->answers_msd_request && event->from_ue && event->message->status >= 300 &&
           event->call->msd && call_is_live(event->call);
}

static void check_msd_sent(Probe *probe)
{
    const Event *event = probe_event(probe);
    const Call *call = event->call;
    if (rejects_msd_request(event)) {
        probe_about(probe, event->transaction, event->transaction->frame);
        probe_fail(probe, SLICE_NONE, "the UE rejects the request for an MSD with %u",
                   event->message->status);
        return;
    }
    const Transaction *request = call && call->kind.ecall ? call->msd_request : NULL;
    if (!request || !sip_status_is_success(request->final_status))
        return;
    bool is_over = is_release(event);
    if (is_over ? !event_is_after(event, request->request.time, TIME_FOR_AN_MSD) && !event->from_ue
                : !call_is_live(call) ||
                      !event_is_after(event, request->request.time, SHORTEST_TIMEOUT))
        return;
    probe_about(probe, request, request->frame);
    report_missing(probe, request->frame,
                   is_over ? "the call ends, and the UE has sent neither an MSD nor a refusal"
                           : "the UE has sent neither an MSD nor a refusal in 32 s");
}

const Check CALL_CHECKS[] = {
    {"detected", "", CHECK_FLOW, check_detected},
    {"not-held", "", CHECK_FLOW, check_not_held},
    {"redirected-urn", "", CHECK_FLOW, check_redirected_urn},
    {"redirect-followed", "", CHECK_FLOW, check_redirect_followed},
    {"update-follows", "", CHECK_FLOW, check_update_sent},
    {"precondition-met", "", CHECK_FLOW, check_precondition_met},
    {"msd-follows", "", CHECK_FLOW, check_msd_sent},
    {NULL, NULL, 0, NULL},
};
