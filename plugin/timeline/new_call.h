/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Makes a call from its first captured request, and decides whether it is followed. */
#ifndef IMSCONF_TIMELINE_NEW_CALL_H
#define IMSCONF_TIMELINE_NEW_CALL_H

#include "timeline/timeline.h"

/* `previous` is the call that has the same identifiers, or NULL. */
void begin_call(Timeline *timeline, Event *event, Call *previous);
/* For a request in a dialog that began before the capture. Sets no call if it does not matter. */
void adopt_call(Timeline *timeline, Event *event);
/* Finds the call's kind from the UE's request. */
void classify_call(Timeline *timeline, Event *event);
/* Ties the call to its device, by a request of the UE. */
void identify_caller(Timeline *timeline, Event *event);
/* Makes an ordinary call followed from this event on. */
void follow_call(Timeline *timeline, Event *event, Call *call);
/* Does so for the ordinary call of a device that begins an emergency, if it has one. */
void follow_call_beside(Timeline *timeline, Event *event);

#endif
