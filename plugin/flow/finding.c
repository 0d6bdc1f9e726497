/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "flow/finding.h"

static void set(Conditions *conditions, Fact fact, bool holds)
{
    conditions->of[fact].truth = holds ? TRUTH_YES : TRUTH_NO;
}

/* A duty spans messages, so its conditions are those of its call or registration. */
static void find_conditions(const Event *event, Conditions *conditions)
{
    const Call *call = event->call;
    const Registration *registration = event->registration;
    Security security = registration ? registration->security : SECURITY_NONE;
    Access access = registration ? registration->access : ACCESS_UNKNOWN;
    Transport transport = event->transaction ? event->transaction->transport : TRANSPORT_UNKNOWN;
    conditions_fill(conditions, TRUTH_NO);
    if (call) {
        security = call->kind.security;
        access = call->access ? call->access : access;
        set(conditions, FACT_A6, call->kind.setup == SETUP_UNREGISTERED);
        set(conditions, FACT_REFUSED, call->kind.refusal);
        set(conditions, FACT_MARKED, call->marked_frame);
        set(conditions, FACT_MARKED_EARLY, call->marked_early);
    }
    set(conditions, FACT_EMERGENCY, !call || call->kind.emergency);
    set(conditions, FACT_A1, security == SECURITY_IPSEC);
    set(conditions, FACT_A2, security == SECURITY_GIBA);
    set(conditions, FACT_A27, access == ACCESS_EUTRAN);
    set(conditions, FACT_A28, access == ACCESS_NR);
    set(conditions, FACT_WLAN, access == ACCESS_WLAN);
    set(conditions, FACT_UDP, transport == TRANSPORT_UDP);
    set(conditions, FACT_TCP, transport == TRANSPORT_TCP);
}

static bool applies(const Rule *rule, const Event *event)
{
    Conditions conditions;
    if (!rule->when && !rule->unless)
        return true;
    find_conditions(event, &conditions);
    return rule_applies(rule, &conditions, true) == TRUTH_YES;
}

Outcome flow_finding_add(Recorder *recorder, const Rule *rule, Outcome outcome, const char *seen,
                         guint32 about_frame)
{
    /* A rule that can only warn cannot hide a failure, so its want of proof is not worth a word. */
    if (!rule || rule->severity == SEVERITY_OFF ||
        (rule->severity == SEVERITY_WARN && outcome == OUTCOME_LACKING) ||
        !applies(rule, recorder->event))
        return OUTCOME_SILENT;
    FlowFinding *finding = arena_array(recorder->store->arena, FlowFinding, 1);
    *finding = (FlowFinding){
        .rule = rule,
        .seen = store_text(recorder->store, seen),
        .about_frame = about_frame == recorder->event->frame ? 0 : about_frame,
        .outcome = rule->severity == SEVERITY_WARN ? OUTCOME_WARN : outcome,
    };
    record_take_over(recorder_record(recorder), &(Record){.flow = finding});
    return finding->outcome;
}

void probe_fail_unless_hidden(Probe *probe, const char *seen)
{
    if (probe_event(probe)->may_be_hidden)
        probe_lack(probe, arena_printf(probe->situation->arena,
                                       "%s, but part of the UE's traffic could not be read", seen));
    else
        probe_fail(probe, SLICE_NONE, "%s", seen);
}
