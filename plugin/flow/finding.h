/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How the check of a flow rule reads its event, and reports what it found. */
#ifndef IMSCONF_FLOW_FINDING_H
#define IMSCONF_FLOW_FINDING_H

#include "engine/recorder.h"

/* A check with the flag CHECK_FLOW is given the first member of this. It runs on every followed
 * event, and says nothing unless it objects, with probe_fail(), probe_doubt() or probe_lack(). */
typedef struct {
    Probe probe;
    const Event *event;
    const Settings *settings;
    const void *duty;
    guint32 about_frame;
} FlowProbe;

static inline const Event *probe_event(const Probe *probe)
{
    return ((const FlowProbe *)probe)->event;
}

/* Names what the finding is about. A rule reports each `duty` once; NULL leaves that to the
 * check. `frame` is that of the message that made the duty, or 0. */
static inline void probe_about(Probe *probe, const void *duty, guint32 frame)
{
    ((FlowProbe *)probe)->duty = duty;
    ((FlowProbe *)probe)->about_frame = frame;
}

/* For a message that is missing: it may be in what the capture cut off or could not decode. */
void probe_fail_unless_hidden(Probe *probe, const char *seen);

/* Adds a finding to the event's record, if the rule is on and its condition holds. The rule's
 * severity may turn OUTCOME_FAIL into a warning. Returns the outcome that stands, or
 * OUTCOME_SILENT. */
Outcome flow_finding_add(Recorder *recorder, const Rule *rule, Outcome outcome, const char *seen,
                         guint32 about_frame);

#endif
