/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/timeline.h"

#include "timeline/learn_call.h"
#include "timeline/place_call.h"
#include "timeline/place_register.h"
#include "timeline/placing.h"
#include "timeline/sender.h"

void timeline_init(Timeline *timeline, Arena *arena, const Settings *settings)
{
    *timeline = (Timeline){
        .arena = arena,
        .settings = settings,
        .tunnels = {.arena = arena, .settings = settings},
    };
    devices_init(&timeline->devices, arena);
    registrar_init(&timeline->registrar);
    call_index_init(&timeline->calls);
    timers_init(&timeline->timers);
    media_index_init(&timeline->media, arena);
    fragments_init(&timeline->fragments, arena);
    nas_init(&timeline->nas, arena);
}

void timeline_clear(Timeline *timeline)
{
    nas_clear(&timeline->nas);
    fragments_clear(&timeline->fragments);
    media_index_clear(&timeline->media);
    tunnels_clear(&timeline->tunnels);
    timers_clear(&timeline->timers);
    call_index_clear(&timeline->calls);
    registrar_clear(&timeline->registrar);
    devices_clear(&timeline->devices);
}

static void place_quotation(Event *event)
{
    const SipMessage *message = event->message;
    if (!message->status &&
        (message->method == METHOD_REGISTER ? register_is_emergency(message)
                                            : request_is_emergency(event->content)))
        place_as_skipped(event, event->envelope->quoted_in);
}

void timeline_place(Timeline *timeline, Event *event)
{
    const SipMessage *message = event->message;
    if (event->envelope->quoted_in) {
        place_quotation(event);
        return;
    }
    timeline->saw_cut_headers |= message->headers_cut && !message->limit;
    fragments_note_message(&timeline->fragments, message);
    if (message->method == METHOD_REGISTER)
        place_register(timeline, event);
    else if (!place_in_call(timeline, event))
        place_outside_call(timeline, event);
    event->may_be_hidden = timeline_may_hide(timeline, event->device);
}

void timeline_learn(Timeline *timeline, Event *event)
{
    if (event->kind != EVENT_MESSAGE)
        return;
    if (event->message->status)
        transaction_learn_response(event->transaction, event->sending);
    if (event->call)
        learn_in_call(timeline, event);
    else
        learn_in_registration(timeline, event);

    const Transaction *transaction = event->transaction;
    bool opens_attempt = transaction->method == METHOD_REGISTER ||
                         (event->call && transaction == event->call->initial);
    if (event->is_followed && !event->is_repeat &&
        (event->sending == &transaction->request ||
         (event->sending == transaction->final && opens_attempt)))
        timers_watch(&timeline->timers, event);
}

/* The network refuses it for good, or the UE declines it. */
static bool is_given_up(const Call *call, const Event *event)
{
    const Transaction *first = call->initial;
    if (first)
        return first->is_acknowledged && first->final_status >= 300 && first->final_status != 407;
    return call->is_incoming && event->transaction && !event->transaction->previous &&
           event->transaction->final_status >= 300;
}

void timeline_finish(Timeline *timeline, const Event *event)
{
    Call *call = event->call;
    if (!call || event->kind != EVENT_MESSAGE || !(call->ended || is_given_up(call, event)))
        return;
    if (call->device && call->device->ordinary_call == call)
        call->device->ordinary_call = NULL;
    if (call->media)
        media_stop(&timeline->media, call->media);
    if (!call->is_followed)
        call_index_drop(&timeline->calls, call);
}

/* The emergency registration or call in which a device at `ue` talks to `network`. */
static bool find_victim(const Timeline *timeline, const IpAddress *ue, const IpAddress *network,
                        Event *event)
{
    const Host *host = devices_find_host(&timeline->devices, ue);
    Device *device = event->device = host ? host->device : NULL;
    if (!device)
        return false;
    Registration *sos = device_registration(device, true);
    Call *call = device->call;
    if (call && call_is_live(call) && ip_equal(&call->key.ue, ue) && ip_equal(&call->peer, network))
        event->call = call;
    else if (sos && ip_equal(&sos->ue, ue) && ip_equal(&sos->pcscf, network))
        event->registration = sos;
    return event->call || event->registration;
}

bool timeline_note_obstacle(Timeline *timeline, const Envelope *envelope, Obstacle obstacle,
                            Event *event)
{
    bool is_tcp = envelope->transport == TRANSPORT_TCP;
    bool is_up = find_victim(timeline, &envelope->source, &envelope->destination, event);
    /* Of the network's packets, only the answer to the UE's SYN and a reset matter. */
    if (!is_up && (!is_tcp || obstacle.kind == OBSTACLE_TCP_UNANSWERED ||
                   !find_victim(timeline, &envelope->destination, &envelope->source, event)))
        return false;
    Device *device = event->device;
    obstacle.frame = event->frame;
    if (is_tcp)
        obstacle.detail = is_up ? envelope->destination_port : envelope->source_port;
    Obstacle *known = &device->obstacle;
    bool was_connecting =
        known->kind == OBSTACLE_TCP_UNANSWERED && known->detail == obstacle.detail;
    if (obstacle.kind == OBSTACLE_NONE) {
        *known = was_connecting ? obstacle : *known;
        return false;
    }
    if (obstacle.kind == OBSTACLE_TCP_RESET && was_connecting)
        obstacle.kind = OBSTACLE_TCP_REFUSED;
    obstacle.count = known->kind == obstacle.kind ? (guint8)MIN(known->count + 1, G_MAXUINT8) : 1;
    *known = obstacle;
    event->kind = EVENT_OBSTACLE;
    event->is_followed = true;
    return true;
}

Fragment *timeline_note_fragment(Timeline *timeline, Event *event)
{
    const SipMessage *start = event->message;
    const IpAddress *ue = &event->envelope->source;
    bool emergency = start->method == METHOD_REGISTER ? register_is_emergency(start)
                                                      : urn_means_emergency(start->request_uri);
    if (start->status || !emergency ||
        sender_network_sign(timeline->settings, &timeline->devices, event))
        return NULL;
    const Call *call = call_index_get(&timeline->calls, ue, start->call_id, start->from_tag);
    const Registration *registration = registrar_find(&timeline->registrar, ue, start->call_id);
    if ((call && transaction_of_request(call->transactions, start, true)) ||
        (registration && transaction_of_request(registration->transactions, start, true)))
        return NULL;
    event->device = devices_find(&timeline->devices, start, ue);
    return fragments_note_first(&timeline->fragments, start, ue, event->frame, event->time);
}

static bool sends_sip_to(const Device *device, const IpAddress *peer)
{
    for (guint emergency = 0; emergency < 2; emergency++) {
        const Registration *latest = device_registration(device, emergency);
        if (latest && ip_equal(&latest->pcscf, peer))
            return true;
    }
    return device->call && ip_equal(&device->call->peer, peer);
}

void timeline_note_hidden(Timeline *timeline, const IpAddress *address, const IpAddress *peer,
                          guint32 frame)
{
    const Host *host = devices_find_host(&timeline->devices, address);
    if (host && host->device && sends_sip_to(host->device, peer))
        host->device->hidden_frame = frame;
}
