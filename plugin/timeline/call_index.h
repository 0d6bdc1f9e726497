/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the call that a message belongs to, also where the UE got one identifier wrong. */
#ifndef IMSCONF_TIMELINE_CALL_INDEX_H
#define IMSCONF_TIMELINE_CALL_INDEX_H

#include "timeline/call.h"

typedef struct {
    GQueue all; /* owns the calls */
    GHashTable *tables[KEY_KINDS];
} CallIndex;

void call_index_init(CallIndex *index);
void call_index_clear(CallIndex *index);

/* Takes the call over. */
void call_index_add(CallIndex *index, Call *call);
/* Frees the call. */
void call_index_drop(CallIndex *index, Call *call);
/* Only a followed call is found by part of its identifiers. */
void call_index_follow(CallIndex *index, Call *call);
/* For a UE that has moved, or has chosen its tag. */
void call_index_rename(CallIndex *index, Call *call, const IpAddress *ue, Slice local_tag);

Call *call_index_get(const CallIndex *index, const IpAddress *ue, Slice call_id, Slice local_tag);
/* Sets `from_ue` to the direction of the message. */
Call *call_index_find(const CallIndex *index, const SipMessage *message, const Envelope *envelope,
                      bool *from_ue);
/* The same for a followed call at another address. */
Call *call_index_find_elsewhere(const CallIndex *index, const SipMessage *message, bool *from_ue);

#endif
