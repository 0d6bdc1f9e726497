/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A message from a UE together with all that was known just before it. */
#ifndef IMSCONF_CONTEXT_SITUATION_H
#define IMSCONF_CONTEXT_SITUATION_H

#include "timeline/call.h"

typedef struct {
    Arena *arena;
    const Settings *settings;
    const Declarations *declared; /* the user's, and those of a named test case */
    const SipMessage *message;
    const Envelope *envelope;
    Content *content;
    bool addresses_real;
    bool creates_dialog;
    const Device *device;
    const Registration *registration; /* each of these is NULL where the capture lacks it */
    const Registration *ordinary;     /* of the same phone, beside an emergency registration */
    const Association *association;
    const Call *call;
    const Dialog *dialog;
    const Transaction *transaction;
    const SipMessage *request; /* that a response answers */
    guint32 request_frame;
} Situation;

/* The UE's INVITE that the message refers to: its latest, or the one whose late 2xx an ACK answers.
 * Without one, all of it is zero. Needs a call. */
const Transaction *situation_invite(const Situation *situation);

/* Fills in every condition, with its evidence. */
void situation_infer(const Situation *situation, Conditions *conditions);

#endif
