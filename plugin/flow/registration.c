/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the UE owes around its emergency registration (TS 24.229 5.1.6.1 to 5.1.6.6). */
#include "flow/checks.h"

#include "flow/finding.h"
#include "timeline/nas_evidence.h"
#include "timeline/timers.h"

/* The UE's timers and the capture's clock need not agree more closely. */
#define TOLERANCE SECONDS(2)
/* The least time that the timer emerg-reg gives a registration (TS 24.229 7.8). */
#define SHORTEST_EMERG_REG SECONDS(8)

static const Registration *emergency_registration(const Event *event)
{
    return event->registration && event->registration->emergency ? event->registration : NULL;
}

static const Transaction *latest_register(const Transaction *list)
{
    while (list && list->method != METHOD_REGISTER)
        list = list->previous;
    return list;
}

static bool begins_emergency_call(const Event *event)
{
    return event_begins_call(event) && event->call->kind.emergency;
}

static void check_registers_first(Probe *probe)
{
    const Event *event = probe_event(probe);
    if (!begins_emergency_call(event) || device_registration(event->device, true) ||
        event->call->kind.unseen_registration || nas_limited_service(event->device->nas).source)
        return;
    const Registration *ordinary = device_registration(event->device, false);
    if (!ordinary || !ordinary->state_frame || ordinary->state == REGISTRATION_REFUSED)
        return;
    probe_about(probe, NULL, ordinary->state_frame);
    probe_fail_unless_hidden(probe, event->call->kind.setup == SETUP_UNREGISTERED
                                        ? "a device that had registered calls without any "
                                          "registration, and has tried no emergency one"
                                        : "the UE calls in its ordinary registration, and has "
                                          "tried no emergency one");
}

/* The UE abandons a challenge that lacks Security-Server (TS 24.229 5.1.1.5.1), and one that it
 * has not received. */
static const Transaction *find_open_challenge(const Registration *sos)
{
    const Transaction *latest = sos ? latest_register(sos->transactions) : NULL;
    bool is_open = latest && latest->final_status == 401 &&
                   (sos->proposed.server.text || sos->security != SECURITY_GIBA) &&
                   latest->request.latest_time <= latest->final->time;
    return is_open ? latest : NULL;
}

static const Transaction *first_register(const Registration *sos)
{
    const Transaction *first = sos->transactions;
    while (first->previous)
        first = first->previous;
    return first;
}

/* A UE whose timer has run out calls in another way, even as the challenge is on its way. */
static void weigh_call_after_challenge(Probe *probe, const Transaction *challenged)
{
    static const char SEEN[] = "the UE calls without having answered the 401";
    const Event *event = probe_event(probe);
    const Registration *sos = challenged->registration;
    if (event->registration == sos ||
        !event_is_after(event, first_register(sos)->request.time, SHORTEST_EMERG_REG - TOLERANCE))
        probe_fail_unless_hidden(probe, SEEN);
    else if (event_is_after(event, challenged->final->time, 2 * T1) && !event->may_be_hidden)
        probe_doubt(probe, SLICE_NONE, "%s, unless the capture lacks the protected ports", SEEN);
}

static void check_challenge_answered(Probe *probe)
{
    const Event *event = probe_event(probe);
    bool is_timer = event->kind == EVENT_TIMER && !event->call;
    if (!is_timer && !begins_emergency_call(event))
        return;
    const Transaction *challenged = find_open_challenge(device_registration(event->device, true));
    if (!challenged || event->device->obstacle.frame > challenged->final_frame)
        return;
    const Call *call = event->device->call;
    probe_about(probe, challenged, challenged->final_frame);
    if (!is_timer && !challenged->is_refresh)
        weigh_call_after_challenge(probe, challenged);
    else if (is_timer && !event->may_be_hidden && !(call && call->frame > challenged->frame) &&
             event_is_after(event, challenged->final->time, SHORTEST_TIMEOUT))
        probe_doubt(probe, SLICE_NONE,
                    "no answer to the 401 came in 32 s, unless the capture lacks the protected "
                    "ports");
}

/* Unless the REGISTER was sent again, this 2xx is the first, and the call did not wait for it. */
static bool is_accepted_after_call(const Event *event)
{
    const Transaction *transaction = event->transaction;
    return event->kind == EVENT_MESSAGE && event->message->method == METHOD_REGISTER &&
           event->sending == transaction->final && sip_status_is_success(event->message->status) &&
           !transaction->is_refresh && transaction->request.count == 1 &&
           event->registration->first_call_frame > transaction->frame;
}

static void check_call_within(Probe *probe)
{
    const Event *event = probe_event(probe);
    if (is_accepted_after_call(event)) {
        probe_about(probe, event->registration, event->registration->first_call_frame);
        (event->transaction->is_relayed ? probe_doubt : probe_fail)(
            probe, SLICE_NONE, "the UE called before its registration was accepted");
    }
    if (!begins_emergency_call(event))
        return;
    const Call *call = event->call;
    const Registration *sos = device_registration(event->device, true);
    const Registration *used = call->kind.registration;
    const Registration *claimed =
        !used && event->message->headers[HEADER_SECURITY_VERIFY] ? call->kind.refusal : used;
    if (claimed && claimed->emergency && registration_was_refused(claimed)) {
        probe_about(probe, NULL, latest_register(claimed->transactions)->final_frame);
        probe_fail_unless_hidden(probe, "the UE calls as if registered, though the network "
                                        "refused its REGISTER");
    }
    if (call->kind.setup != SETUP_ORDINARY || !used || !registration_holds(sos, event->time))
        return;
    /* The emergency bearer may have gone since, or belong to the device's other SIM. */
    bool is_sure = !sos->first_call_frame && (!call->access || call->access == sos->access) &&
                   (registration_has_identity(used, slice_of(sos->identity.text)) ||
                    registration_has_identity(sos, event->message->from.uri));
    probe_about(probe, NULL, sos->state_frame);
    (is_sure ? probe_fail : probe_doubt)(
        probe, SLICE_NONE,
        "the UE calls in its ordinary registration while the emergency one holds");
}

static bool has_tried_to_refresh(const Registration *sos, const Transaction *list)
{
    const Transaction *latest = latest_register(list);
    return latest && latest->is_refresh &&
           MAX(latest->frame, latest->final_frame) > sos->state_frame;
}

static bool has_expired(const Event *event, const Registration *sos)
{
    return sos->state == REGISTRATION_ACCEPTED &&
           event_is_after(event, registration_expiry_time(sos), TOLERANCE);
}

static void check_unexpired(Probe *probe)
{
    const Event *event = probe_event(probe);
    const Registration *sos = emergency_registration(event);
    if (!sos || !event_begins_call(event) ||
        (sos->state != REGISTRATION_ENDED && !has_expired(event, sos)))
        return;
    probe_about(probe, NULL, sos->state_frame);
    if (sos->state == REGISTRATION_ENDED)
        probe_fail_unless_hidden(probe, "the UE calls in a registration that has ended");
    else if (has_tried_to_refresh(sos, sos->transactions) &&
             !latest_register(sos->transactions)->final)
        probe_lack(probe, "the answer to the last refresh is not in the capture");
    else
        probe_fail_unless_hidden(
            probe,
            arena_printf(event->arena,
                         "the UE calls %" G_GINT64_FORMAT " s after its registration expired",
                         (event->time - registration_expiry_time(sos)) / SECONDS(1)));
}

/* True if the device's emergency call was up at that moment. */
static bool was_in_call(const Device *device, Time time)
{
    const Call *call = device->call;
    if (!call || (call->initial && call->initial->request.time > time))
        return false;
    const Transaction *release = call_release(call);
    if (release)
        return (release->frame ? &release->request : release->responses)->time >= time;
    return call_is_live(call) ||
           (call->initial && call->initial->final && call->initial->final->time >= time);
}

static Time half_time(const Registration *sos)
{
    return sos->granted_time + SECONDS(sos->granted_seconds) / 2;
}

/* An ordinary registration may wait until 600 s before its end (TS 24.229 5.1.1.4.1), so a UE
 * that does the same here is left alone. */
static bool is_overdue(const Event *event, const Registration *sos)
{
    Time due = MAX(half_time(sos), registration_expiry_time(sos) - SECONDS(600));
    return event_is_after(event, due, SHORT_WAIT) && was_in_call(event->device, event->time) &&
           was_in_call(event->device, event->time - SHORT_WAIT);
}

/* Only a message of the UE shows that it was still there when the refresh was due. */
static void check_refreshed(Probe *probe)
{
    const Event *event = probe_event(probe);
    const Registration *sos = emergency_registration(event);
    if (!sos || event->kind != EVENT_MESSAGE || !event->from_ue ||
        sos->state != REGISTRATION_ACCEPTED || sos->granted_seconds == G_MAXUINT32 ||
        event->time < half_time(sos) || sos != device_registration(event->device, true) ||
        has_tried_to_refresh(sos, event->call ? sos->transactions : event->transaction->previous))
        return;
    if (!has_expired(event, sos) && is_overdue(event, sos) && !event->may_be_hidden) {
        probe_about(probe, &sos->granted_seconds, sos->state_frame);
        probe_doubt(probe, SLICE_NONE, "%" G_GINT64_FORMAT " s of %u have passed without a refresh",
                    (event->time - sos->granted_time) / SECONDS(1), sos->granted_seconds);
    }
    if (!has_expired(event, sos) || !was_in_call(event->device, registration_expiry_time(sos)))
        return;
    probe_about(probe, &sos->granted_time, sos->state_frame);
    probe_fail_unless_hidden(
        probe, arena_printf(event->arena, "the registration for %u s expired during the call",
                            sos->granted_seconds));
}

/* The first REGISTER of a refresh that the UE began by its own choice, or NULL. */
static const Transaction *find_chosen_refresh(const Transaction *transaction)
{
    if (!transaction || transaction->method != METHOD_REGISTER || !transaction->is_refresh ||
        transaction->registration->deregisters)
        return NULL;
    const Transaction *before = latest_register(transaction->previous);
    while (before && before->is_refresh && !sip_status_is_success(before->final_status)) {
        transaction = before;
        before = latest_register(before->previous);
    }
    return transaction->frame && !transaction->changes_access ? transaction : NULL;
}

static bool begins_refresh(const Event *event)
{
    return event_is_ue_request(event, METHOD_REGISTER) && event->is_timed &&
           event->registration->granted_seconds != G_MAXUINT32 &&
           find_chosen_refresh(event->transaction) == event->transaction;
}

static void check_not_early(Probe *probe)
{
    const Event *event = probe_event(probe);
    const Registration *sos = event->registration;
    if (!begins_refresh(event) || event->time >= half_time(sos) - TOLERANCE)
        return;
    probe_about(probe, NULL, sos->state_frame);
    probe_fail(probe, SLICE_NONE, "the UE registers again after %" G_GINT64_FORMAT " s of %u",
               (event->time - sos->granted_time) / SECONDS(1), sos->granted_seconds);
}

/* The PSAP's call back is not followed to its end, and a call may be older than the capture. */
static bool may_be_in_unseen_call(const Device *device, const Registration *sos)
{
    return sos->call_back_frame || (!device->call && first_register(sos)->cseq > 1);
}

/* A refresh comes before the call that needs it, so only time shows that it served none. */
static void check_not_idle(Probe *probe)
{
    const Event *event = probe_event(probe);
    const Transaction *latest = event->transaction;
    const Transaction *refresh =
        event->kind == EVENT_TIMER || begins_refresh(event) ? find_chosen_refresh(latest) : NULL;
    const Call *call = event->device->call;
    if (!refresh || was_in_call(event->device, refresh->request.time) ||
        was_in_call(event->device, refresh->request.time - TOLERANCE) ||
        may_be_in_unseen_call(event->device, event->registration) ||
        (call && call->frame > refresh->frame &&
         (!call->initial ||
          call->initial->request.time - refresh->request.time < SHORTEST_TIMEOUT)))
        return;
    if (event->kind == EVENT_MESSAGE) {
        if (ABS(event->time - half_time(event->registration)) <= TOLERANCE)
            probe_doubt(probe, SLICE_NONE,
                        "the UE refreshes at half time although it is in no emergency call");
    } else if (latest == latest_register(event->registration->transactions) &&
               sip_status_is_success(latest->final_status) &&
               event_is_after(event, latest->final->time, SHORT_WAIT)) {
        probe_about(probe, refresh, refresh->frame);
        probe_fail_unless_hidden(probe,
                                 "the UE refreshed outside a call, and no call followed soon");
    }
}

static void check_not_ended(Probe *probe)
{
    const Event *event = probe_event(probe);
    if (!event_is_ue_request(event, METHOD_REGISTER) || !event->registration->deregisters)
        return;
    probe_about(probe, event->registration, 0);
    probe_fail(probe, SLICE_NONE, "the UE asks for expiry 0 in its emergency registration");
}

static bool subscribes_to_reg_event(const Event *event)
{
    return event_is_ue_request(event, METHOD_SUBSCRIBE) &&
           request_concerns_reg_event(event->message);
}

static void check_no_subscription(Probe *probe)
{
    const Event *event = probe_event(probe);
    if (!event->call && emergency_registration(event) && subscribes_to_reg_event(event))
        probe_fail(probe, SLICE_NONE,
                   "the UE subscribes to the reg event in its emergency registration");
}

static void check_emergency_only(Probe *probe)
{
    const Event *event = probe_event(probe);
    const SipMessage *request = event->message;
    if (!emergency_registration(event) || !request || request->method == METHOD_REGISTER ||
        !event_is_ue_request(event, request->method) || subscribes_to_reg_event(event) ||
        (event->call && (!event_begins_call(event) || event->call->kind.dials_emergency)) ||
        request->method == METHOD_OPTIONS || request_is_emergency(event->content) ||
        settings_is_emergency_number(probe->situation->settings, request->request_uri))
        return;
    probe_fail(probe, SLICE_NONE, "the UE sends an ordinary %s in its emergency registration",
               request->method == METHOD_OTHER ? "request" : sip_method_name(request->method));
}

const Check REGISTRATION_CHECKS[] = {
    {"registers-first", "", CHECK_FLOW, check_registers_first},
    {"challenge-answered", "", CHECK_FLOW, check_challenge_answered},
    {"call-within", "", CHECK_FLOW, check_call_within},
    {"unexpired", "", CHECK_FLOW, check_unexpired},
    {"refreshed", "", CHECK_FLOW, check_refreshed},
    {"not-early", "", CHECK_FLOW, check_not_early},
    {"not-idle", "", CHECK_FLOW, check_not_idle},
    {"not-ended", "", CHECK_FLOW, check_not_ended},
    {"no-subscription", "", CHECK_FLOW, check_no_subscription},
    {"emergency-only", "", CHECK_FLOW, check_emergency_only},
    {NULL, NULL, 0, NULL},
};
