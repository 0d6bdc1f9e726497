/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The attempts that NAS shows: emergency bearers, and emergency calls in the CS domain. */
#ifndef IMSCONF_OUTCOME_BEARER_H
#define IMSCONF_OUTCOME_BEARER_H

#include "engine/recorder.h"
#include "outcome/bearer_course.h"

typedef struct {
    GPtrArray *courses;
    GHashTable *by_request; /* of its attach, its bearer or its call */
    GHashTable *latest;     /* of each UE */
} BearerOutcomes;

void bearer_outcomes_init(BearerOutcomes *outcomes);
void bearer_outcomes_clear(BearerOutcomes *outcomes);

/* Takes the recorder's NAS event, once the timeline has all of its message. */
void bearer_outcomes_follow(BearerOutcomes *outcomes, Recorder *recorder, const NasUe *ue);

/* Adds each Attempt as it stands if the capture ends at `now`. */
void bearer_outcomes_list(const BearerOutcomes *outcomes, Arena *arena, Time now,
                          GPtrArray *attempts);

#endif
