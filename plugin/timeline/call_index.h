/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the call that a message belongs to, also where the UE got one identifier wrong. */
#ifndef IMSCONF_CONTEXT_CALL_INDEX_H
#define IMSCONF_CONTEXT_CALL_INDEX_H

#include "base/index.h"
#include "timeline/call.h"

/* Enters the call under its current identifiers. */
void call_index_update(Index *index, Call *call);
void call_index_remove(Index *index, const Call *call);

/* Sets `from_ue` to the direction of the message. */
Call *call_index_find(const Index *index, const SipMessage *message, const Envelope *envelope,
                      bool *from_ue);

/* Only the call with exactly this Call-ID and tag of the UE. */
Call *call_index_find_exact(const Index *index, const IpAddress *ue, Slice call_id,
                            Slice local_tag);

#endif
