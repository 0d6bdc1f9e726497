/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The little that is kept of an event, so that any script can be held against it later. */
#ifndef IMSCONF_TESTCASE_OCCURRENCE_H
#define IMSCONF_TESTCASE_OCCURRENCE_H

#include "engine/record.h"
#include "testcase/pattern.h"
#include "timeline/event.h"

typedef struct {
    MessageSummary summary; /* its subject is SUBJECT_NONE where only time has passed */
    Time time;
    const Transaction *transaction;
    const Call *call;
    const Record *record;
    guint32 frame;
    guint32 granted_seconds : 25; /* by a 2xx to REGISTER; else 0 */
    bool from_ue : 1;
    bool is_repeat : 1;
    bool is_timed : 1;
    bool follows_gap : 1;            /* the capture missed a request of the UE in this call */
    bool follows_register : 1;       /* it shows that the UE has sent a REGISTER before */
    bool answers_first_register : 1; /* and the capture has that one */
    bool may_follow_hidden : 1;      /* the capture may hold a message that could not be read */
} Occurrence;

/* `record` may be NULL. */
Occurrence occurrence_of_event(const Event *event, const Settings *settings, const UrnList *urns,
                               const Record *record);
Occurrence occurrence_of_nas(const NasEvent *event);

static inline bool occurrence_has(const Occurrence *occurrence, Traits traits)
{
    return (occurrence->summary.traits & traits) == traits;
}

static inline bool occurrence_is_request(const Occurrence *occurrence, guint subject)
{
    return occurrence->summary.subject == subject && !occurrence->summary.status &&
           !occurrence->is_repeat;
}

/* The UE's INVITE that begins a call. */
static inline bool occurrence_is_invite(const Occurrence *occurrence)
{
    return occurrence->from_ue && occurrence_is_request(occurrence, METHOD_INVITE);
}

/* A flow rule that fails on this record, other than those of the steps. `record` may be NULL. */
const FlowFinding *next_flow_failure(const Record *record, const FlowFinding *previous);

#endif
