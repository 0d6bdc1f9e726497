/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/place_register.h"

#include "timeline/new_call.h"
#include "timeline/placing.h"
#include "timeline/sender.h"

static void enter(Event *event, Registration *registration)
{
    event->registration = registration;
    event->device = registration->device;
    event->is_followed = registration->emergency;
}

static void place_in(Event *event, Registration *registration, guint64 digest)
{
    const SipMessage *message = event->message;
    bool began_by_ue = event->from_ue == !message->status;
    Transaction *found =
        message->status ? transaction_of_response(registration->transactions, message, began_by_ue)
                        : transaction_of_request(registration->transactions, message, began_by_ue);
    if (found && !message->status && found->final)
        found = NULL;
    if (!found) {
        found = transaction_new(&registration->transactions, message, began_by_ue);
        found->registration = registration;
        found->is_refresh =
            message->method == METHOD_REGISTER && registration->state == REGISTRATION_ACCEPTED;
    }
    event->transaction = found;
    enter(event, registration);
    place_as_message(event, digest);
}

static bool place_copy(const Timeline *timeline, Event *event, const IpAddress *ue, guint64 digest)
{
    Registration *here = registrar_find(&timeline->registrar, ue, event->message->call_id);
    Registration *found =
        here ? here : registrar_find(&timeline->registrar, NULL, event->message->call_id);
    if (!found || !(here ? place_as_copy : place_as_duplicate)(event, found->transactions, digest))
        return false;
    enter(event, found);
    return true;
}

static void place_request(Timeline *timeline, Event *event, guint64 digest)
{
    const SipMessage *request = event->message;
    const Envelope *envelope = event->envelope;
    bool emergency = register_is_emergency(request);
    const char *sign = sender_network_sign(timeline->settings, &timeline->devices, event);
    if (sign && emergency)
        place_as_skipped(event, sign);
    if (sign || place_copy(timeline, event, &envelope->source, digest))
        return;

    Registration *registration =
        registrar_continued(&timeline->registrar, request, envelope, event->time);
    Device *device = devices_join(&timeline->devices, registration ? registration->device : NULL,
                                  request, &envelope->source);
    if (!registration)
        registration = registrar_add(&timeline->registrar, device, envelope, emergency);
    if (emergency && !registration->emergency && device_registration(device, false) == registration)
        device->latest_registration[false] = NULL;
    registration->emergency |= emergency;
    nas_join_request(&timeline->nas.joins, device, envelope, emergency);
    registration->addresses_real = sender_addresses_are_real(event->content, envelope);
    registration_expect_request(registration, request, envelope);
    devices_host(&timeline->devices, &envelope->source)->has_registered = true;
    devices_host(&timeline->devices, &envelope->destination)->is_pcscf = true;

    event->from_ue = true;
    place_in(event, registration, digest);
    Access access = content_cell(event->content)->access;
    event->transaction->changes_access =
        access != registration->access || !ip_equal(&envelope->destination, &registration->pcscf);
    if (registration->emergency)
        follow_call_beside(timeline, event);
}

static void place_response(Timeline *timeline, Event *event, guint64 digest)
{
    const SipMessage *response = event->message;
    const IpAddress *ue = &event->envelope->destination;
    /* The keys are in the challenge only until it reaches the P-CSCF. */
    if (response->status == 401)
        event->tunnel = tunnels_learn_keys(&timeline->tunnels, response);
    if (sender_has_several_vias(response) || place_copy(timeline, event, ue, digest))
        return;
    Registration *registration = registrar_find(&timeline->registrar, ue, response->call_id);
    if (registration)
        place_in(event, registration, digest);
    else
        devices_host(&timeline->devices, ue)->missed_register = true;
}

void place_register(Timeline *timeline, Event *event)
{
    (event->message->status ? place_response : place_request)(timeline, event,
                                                              sending_digest(event->message));
}

static Registration *find_for_ue_request(const Timeline *timeline, const Event *event)
{
    Caller caller = {
        event->content, event->envelope, NULL, &timeline->settings->declared, event->time, NULL};
    Origin origin = origin_find(&timeline->registrar, &caller);
    return origin_is_emergency_registration(&origin, &caller) ? origin.sos : NULL;
}

static Registration *find_outside_call(const Timeline *timeline, Event *event)
{
    const SipMessage *message = event->message;
    const Envelope *envelope = event->envelope;
    const Registrar *registrar = &timeline->registrar;
    event->from_ue = (message->method == METHOD_NOTIFY) == (message->status != 0);
    if (message->method != METHOD_NOTIFY) {
        bool is_standalone = !message->status && !message->to_tag.len &&
                             (message->method > METHOD_NOTIFY || message->method == METHOD_OTHER);
        return is_standalone ? find_for_ue_request(timeline, event) : NULL;
    }
    /* Only an ordinary registration is subscribed to. */
    if (!message->status)
        return request_concerns_reg_event(message) ? registrar_at(registrar, &envelope->destination,
                                                                  envelope->destination_port, false)
                                                   : NULL;
    Registration *found = registrar_at(registrar, &envelope->source, envelope->source_port, false);
    return found && transaction_of_response(found->transactions, message, false) ? found : NULL;
}

void place_outside_call(Timeline *timeline, Event *event)
{
    Registration *registration =
        timeline->registrar.all->len ? find_outside_call(timeline, event) : NULL;
    if (!registration)
        return;
    guint64 digest = sending_digest(event->message);
    if (place_as_copy(event, registration->transactions, digest))
        enter(event, registration);
    else
        place_in(event, registration, digest);
    event->is_followed |= event->device->call && call_is_live(event->device->call);
}

void learn_in_registration(Timeline *timeline, Event *event)
{
    Registration *registration = event->registration;
    const SipMessage *message = event->message;
    if (message->method == METHOD_NOTIFY && !message->status && !message->body_cut)
        registration_learn_notify(registration, event->arena, message, event->frame);
    if (message->method != METHOD_REGISTER)
        return;
    if (!message->status) {
        registrar_learn_request(&timeline->registrar, registration, event->arena, message,
                                event->envelope);
        return;
    }
    guint32 proposed_frame = registration->proposed.server.frame;
    if (event->sending == event->transaction->final)
        registration_learn_response(registration, event->arena, message, event->frame, event->time);
    if (registration->proposed.server.frame > proposed_frame)
        event->tunnel = tunnels_add(&timeline->tunnels, registration);
}
