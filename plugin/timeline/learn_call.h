/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a call learns from each of its messages. */
#ifndef IMSCONF_TIMELINE_LEARN_CALL_H
#define IMSCONF_TIMELINE_LEARN_CALL_H

#include "timeline/timeline.h"

void learn_in_call(Timeline *timeline, Event *event);
/* For a deferred message of a call that is followed now. Call it before the message is judged. */
void recall_in_call(Timeline *timeline, Event *event);

#endif
