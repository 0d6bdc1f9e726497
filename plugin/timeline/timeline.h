/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The facts of a capture: devices, registrations, calls, dialogs and transactions.
 *
 * A message is first placed, then judged against what was known before it, and then learned from.
 * The timeline knows no rule and no test case. */
#ifndef IMSCONF_TIMELINE_TIMELINE_H
#define IMSCONF_TIMELINE_TIMELINE_H

#include "timeline/call_index.h"
#include "timeline/fragments.h"
#include "timeline/media.h"
#include "timeline/nas.h"
#include "timeline/timers.h"
#include "timeline/tunnel.h"

/* The ordinary calls that are followed from their start, besides those to an emergency number. */
typedef struct {
    bool invites;
    bool offers; /* from the UE's first re-INVITE or UPDATE on, and beside any emergency */
} Scope;

typedef struct {
    Arena *arena;
    const Settings *settings;
    Scope scope;
    Devices devices;
    Registrar registrar;
    CallIndex calls;
    Timers timers;
    Tunnels tunnels;
    MediaIndex media;
    Fragments fragments;
    Nas nas;
    bool saw_cut_headers;
} Timeline;

void timeline_init(Timeline *timeline, Arena *arena, const Settings *settings);
void timeline_clear(Timeline *timeline);

/* Finds what the event's message belongs to, and makes that if it is new. */
void timeline_place(Timeline *timeline, Event *event);
void timeline_learn(Timeline *timeline, Event *event);
/* Ends the step, and forgets an ordinary call that is over. */
void timeline_finish(Timeline *timeline, const Event *event);

/* True if the snap length or undecoded ESP may have hidden a message of the device. */
static inline bool timeline_may_hide(const Timeline *timeline, const Device *device)
{
    return timeline->saw_cut_headers || (device && device->hidden_frame);
}

/* Notes trouble below SIP; OBSTACLE_NONE says that a TCP connection is open. False if that makes
 * no event. */
bool timeline_note_obstacle(Timeline *timeline, const Envelope *envelope, Obstacle obstacle,
                            Event *event);
/* Takes the start of a message. NULL unless it is a UE's emergency request that is not whole yet.
 */
Fragment *timeline_note_fragment(Timeline *timeline, Event *event);
/* Notes that a packet between a UE's address and `peer` was lost or could not be decoded. */
void timeline_note_hidden(Timeline *timeline, const IpAddress *address, const IpAddress *peer,
                          guint32 frame);

#endif
