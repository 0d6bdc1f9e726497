/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the call, dialog and transaction of a message. */
#ifndef IMSCONF_TIMELINE_PLACE_CALL_H
#define IMSCONF_TIMELINE_PLACE_CALL_H

#include "timeline/timeline.h"

/* False if the message belongs to no call. */
bool place_in_call(Timeline *timeline, Event *event);

#endif
