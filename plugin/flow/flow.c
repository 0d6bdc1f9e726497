/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "flow/flow.h"

#include "flow/checks.h"
#include "flow/finding.h"

typedef struct {
    const Rule *rule;
    const void *duty;
} Reported;

static guint hash_reported(gconstpointer key)
{
    const Reported *reported = key;
    return g_direct_hash(reported->duty) + reported->rule->index;
}

static gboolean equal_reported(gconstpointer first, gconstpointer second)
{
    const Reported *a = first;
    const Reported *b = second;
    return a->rule == b->rule && a->duty == b->duty;
}

void flow_init(Flow *flow, const Ruleset *ruleset, const Settings *settings)
{
    *flow = (Flow){ruleset, settings,
                   g_hash_table_new_full(hash_reported, equal_reported, g_free, NULL)};
}

void flow_clear(Flow *flow)
{
    g_hash_table_unref(flow->reported);
}

static bool is_new(Flow *flow, const Rule *rule, const void *duty)
{
    return !duty ||
           g_hash_table_add(flow->reported, g_memdup2(&(Reported){rule, duty}, sizeof(Reported)));
}

/* True if one of the rules in its `after` has reported as much on this event. */
static bool is_outdone(const Recorder *recorder, const Rule *rule, Outcome outcome)
{
    for (const FlowFinding *found = recorder->record ? recorder->record->flow : NULL; found;
         found = found->next) {
        for (const Rule *const *other = rule->after; *other; other++) {
            if (found->rule == *other && found->outcome >= MIN(outcome, OUTCOME_WARN))
                return true;
        }
    }
    return false;
}

void flow_judge(Flow *flow, Recorder *recorder)
{
    const Event *event = recorder->event;
    const Call *call = event->call;
    if (event->is_recalled || (call && !call_is_attempt(call) && !call->is_beside))
        return;
    const RuleTable *table = &flow->ruleset->tables[TABLE_FLOW];
    Situation situation = {.arena = event->arena, .settings = flow->settings};
    FlowProbe state = {.probe.situation = &situation, .event = event, .settings = flow->settings};
    Probe *probe = &state.probe;
    for (const Rule *rule = table->rules; rule < table->rules + table->count; rule++) {
        if (event->nas && !check_reads_nas(rule->check))
            continue;
        probe->rule = rule;
        probe->arguments = rule->arguments;
        probe->outcome = OUTCOME_SILENT;
        probe_about(probe, NULL, 0);
        rule->check->run(probe);
        if (probe->outcome >= OUTCOME_LACKING && is_new(flow, rule, state.duty) &&
            !is_outdone(recorder, rule, probe->outcome))
            flow_finding_add(recorder, rule, probe->outcome, probe->seen, state.about_frame);
    }
}
