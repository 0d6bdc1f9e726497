/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Judges what the UE owes over time, by the rules in rules/flow*.ini. */
#ifndef IMSCONF_FLOW_FLOW_H
#define IMSCONF_FLOW_FLOW_H

#include "engine/recorder.h"

typedef struct {
    const Ruleset *ruleset;
    const Settings *settings;
    GHashTable *reported; /* so that a duty is reported once */
} Flow;

void flow_init(Flow *flow, const Ruleset *ruleset, const Settings *settings);
void flow_clear(Flow *flow);
/* Runs every flow rule on a followed event, which the timeline has learned from. */
void flow_judge(Flow *flow, Recorder *recorder);

#endif
