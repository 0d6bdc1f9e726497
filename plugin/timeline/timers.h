/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The capture's clock, and the moments at which silence has come to mean something. */
#ifndef IMSCONF_TIMELINE_TIMERS_H
#define IMSCONF_TIMELINE_TIMERS_H

#include "timeline/event.h"

/* Longer than a UE takes to go on with what it has begun. */
#define SHORT_WAIT SECONDS(10)

/* A followed transaction gets a timer event SHORT_WAIT and SHORTEST_TIMEOUT after its request.
 * A REGISTER and an initial INVITE get them after their final response too. */
typedef struct {
    GSequence *waiting;
    Time first_due;
    Time offset; /* that undoes the clock's jumps */
    Time latest;
    bool is_running;
} Timers;

void timers_init(Timers *timers);
void timers_clear(Timers *timers);
/* The time of a frame, on a clock that is never set by more than a year. */
Time timers_read_clock(Timers *timers, Time stamp);
/* Asks for an EVENT_TIMER after the first frame from `due` on. `transaction` may be NULL. */
void timers_set(Timers *timers, Time due, Device *device, Transaction *transaction);
/* The two timers that a transaction gets. */
void timers_watch(Timers *timers, const Event *event);

static inline bool timers_are_due(const Timers *timers, Time now)
{
    return now >= timers->first_due;
}

/* Makes the event that of the first timer, which must be due. */
void timers_take(Timers *timers, Event *event);

#endif
