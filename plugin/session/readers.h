/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Hands an event to those who judge it: message rules, flow rules, outcomes, test cases. */
#ifndef IMSCONF_SESSION_READERS_H
#define IMSCONF_SESSION_READERS_H

#include "session/state.h"

/* Runs the message rules, if a table has the UE's message. They see the timeline as it was just
 * before it. */
void judge_message(Session *session, Recorder *recorder);
/* The other readers, which see the timeline as the event has left it. */
void read_event(Session *session, Recorder *recorder);

#endif
