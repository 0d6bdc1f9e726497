/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a followed call learns from bodies: location, MSD, preconditions, media, a 380. */
#ifndef IMSCONF_TIMELINE_PAYLOAD_H
#define IMSCONF_TIMELINE_PAYLOAD_H

#include "timeline/timeline.h"

void payload_learn(Timeline *timeline, Event *event);
/* True for an INFO of the UE that brings an MSD, or says why it brings none. */
bool payload_concerns_msd(const Event *event);

#endif
