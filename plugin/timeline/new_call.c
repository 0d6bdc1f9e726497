/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/new_call.h"

#include "timeline/nas_evidence.h"
#include "timeline/placing.h"
#include "timeline/sender.h"

void classify_call(Timeline *timeline, Event *event)
{
    const Device *device =
        timeline->registrar.all->len
            ? devices_find(&timeline->devices, event->message, &event->envelope->source)
            : NULL;
    Caller caller = {
        event->content, event->envelope,
        device,         &timeline->settings->declared,
        event->time,    nas_find_sender(&timeline->nas.joins, device, &event->envelope->source)};
    event->call->kind = call_kind_infer(timeline->settings, &timeline->registrar, &caller);
}

void identify_caller(Timeline *timeline, Event *event)
{
    Call *call = event->call;
    const Envelope *envelope = event->envelope;
    const Registration *registration = call->kind.registration;
    /* A NAT would have shown in the REGISTER too. */
    call->addresses_real |= sender_addresses_are_real(event->content, envelope) ||
                            (registration && registration->addresses_real && !envelope->is_made_up);
    if (!call->device)
        call->device = devices_join(&timeline->devices, registration ? registration->device : NULL,
                                    event->message, &envelope->source);
    event->device = call->device;
    nas_join_request(&timeline->nas.joins, call->device, envelope, call->kind.emergency);
    nas_confirm_setup(call->device->nas, &call->kind);
}

void follow_call(Timeline *timeline, Event *event, Call *call)
{
    if (call->is_followed)
        return;
    call_index_follow(&timeline->calls, call);
    event->now_followed = call;
}

void follow_call_beside(Timeline *timeline, Event *event)
{
    Call *call = event->device->ordinary_call;
    if (!call || call == event->call || !call_is_live(call) ||
        !(call->on_hold || timeline->scope.offers))
        return;
    call->is_beside = true;
    follow_call(timeline, event, call);
}

static Call *add_call(Timeline *timeline, const Event *event, bool is_incoming)
{
    Call *call = call_new(event->message, event->envelope, is_incoming);
    call_index_add(&timeline->calls, call);
    return call;
}

static void begin_incoming_call(Timeline *timeline, Event *event)
{
    const Envelope *envelope = event->envelope;
    if (call_index_get(&timeline->calls, &envelope->destination, event->message->call_id,
                       SLICE_NONE))
        return;
    /* A call back may come on either registration. */
    Registration *registration = NULL;
    for (guint emergency = 0; emergency < 2; emergency++) {
        Registration *found = registrar_at(&timeline->registrar, &envelope->destination,
                                           envelope->destination_port, emergency);
        if (registration_holds(found, event->time) &&
            (!registration || association_has_port(&found->active, envelope->destination_port)))
            registration = found;
    }
    if (registration)
        registration->call_back_frame = event->frame;
    Call *call = event->call = add_call(timeline, event, true);
    call->kind = call_kind_incoming(timeline->settings, registration, envelope);
    call->addresses_real = !envelope->is_made_up;
}

static void begin_network_call(Timeline *timeline, Event *event, const char *sign)
{
    const Settings *settings = timeline->settings;
    const Envelope *envelope = event->envelope;
    const SipMessage *invite = event->message;
    const Host *callee = devices_find_host(&timeline->devices, &envelope->destination);
    bool emergency = request_is_emergency(event->content);
    if (emergency)
        place_as_skipped(event, sign);
    if (sender_is_known_ue(settings, &timeline->devices, &envelope->destination) ||
        (callee && callee->device && !ip_equal(&envelope->source, &envelope->destination))) {
        if (!emergency)
            begin_incoming_call(timeline, event);
    } else if ((emergency || settings->all_calls) &&
               !call_index_get(&timeline->calls, &envelope->source, invite->call_id,
                               invite->from_tag)) {
        /* Its ACK and BYE may show no sign of the network. */
        add_call(timeline, event, false)->is_foreign = true;
    }
}

static void succeed_previous(Timeline *timeline, Call *call, Call *previous)
{
    if (call_invite(previous)->final_status == 407) {
        call->challenge = previous->challenge;
        previous->challenge.header.text = NULL;
    }
    if (previous->is_followed) {
        call->previous = previous;
        return;
    }
    if (previous->device && previous->device->ordinary_call == previous)
        previous->device->ordinary_call = NULL;
    call_index_drop(&timeline->calls, previous);
}

void begin_call(Timeline *timeline, Event *event, Call *previous)
{
    const char *sign = sender_network_sign(timeline->settings, &timeline->devices, event);
    if (!sign && previous && previous->is_foreign)
        sign = "sent by the network: it belongs to a forwarded call";
    if (sign) {
        begin_network_call(timeline, event, sign);
        return;
    }
    Call *call = event->call = add_call(timeline, event, false);
    event->from_ue = true;
    if (previous)
        succeed_previous(timeline, call, previous);
    classify_call(timeline, event);
    if (!call_is_attempt(call) && !timeline->scope.invites)
        return;
    call_index_follow(&timeline->calls, call);
    identify_caller(timeline, event);
    if (call_is_attempt(call))
        follow_call_beside(timeline, event);
}

void adopt_call(Timeline *timeline, Event *event)
{
    const Settings *settings = timeline->settings;
    const SipMessage *request = event->message;
    bool emergency = request_is_emergency(event->content);
    bool may_hold =
        request->method == METHOD_INVITE || (request->method == METHOD_UPDATE && request->body.len);
    if (!emergency && !may_hold && !settings->all_calls)
        return;
    const char *sign = sender_network_sign(settings, &timeline->devices, event);
    if (sign && emergency)
        place_as_skipped(event, sign);
    bool looks_like_ue = request->headers[HEADER_P_ACCESS_NETWORK_INFO] ||
                         request->headers[HEADER_SECURITY_VERIFY] ||
                         sender_is_known_ue(settings, &timeline->devices, &event->envelope->source);
    if (sign || (!emergency && !looks_like_ue))
        return;

    event->call = add_call(timeline, event, false);
    event->from_ue = true;
    classify_call(timeline, event);
    if (emergency || settings->all_calls)
        call_index_follow(&timeline->calls, event->call);
}
