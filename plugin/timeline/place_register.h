/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Follows REGISTER transactions, and other requests outside a call. */
#ifndef IMSCONF_TIMELINE_PLACE_REGISTER_H
#define IMSCONF_TIMELINE_PLACE_REGISTER_H

#include "timeline/timeline.h"

void place_register(Timeline *timeline, Event *event);
/* The reg event, and requests that the UE sends in its emergency registration. */
void place_outside_call(Timeline *timeline, Event *event);
void learn_in_registration(Timeline *timeline, Event *event);

#endif
