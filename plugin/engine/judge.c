/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/judge.h"

typedef struct {
    const Situation *situation;
    const Conditions *conditions;
    Probe *probes;
    const Probe **missing; /* the findings that report a missing header */
    guint missing_count;
} Judge;

static bool has_flag(const Rule *rule, guint flag)
{
    return (rule->check->flags & flag) == flag;
}

static Outcome broken_outcome(const Rule *rule)
{
    return rule->severity == SEVERITY_FAIL ? OUTCOME_FAIL : OUTCOME_WARN;
}

/* One missing header is one fault, however many rows describe it. */
static void report_missing(Judge *judge, Probe *probe)
{
    const Rule *rule = probe->rule;
    for (guint i = 0; i < judge->missing_count; i++) {
        const Rule *reporter = judge->missing[i]->rule;
        if (strcmp(reporter->header_name, rule->header_name) == 0 &&
            broken_outcome(reporter) >= broken_outcome(rule)) {
            probe_stay_silent(probe);
            return;
        }
    }
    judge->missing[judge->missing_count++] = probe;
    probe_fail(probe, probe->message->start_line, "%s is missing", rule->header_name);
}

/* Why the part of the message that the rule reads is incomplete, or NULL. */
static const char *obstacle(const Probe *probe)
{
    const SipMessage *message = probe->message;
    const Rule *rule = probe->rule;
    bool reads_body = has_flag(rule, CHECK_BODY);
    bool needs_more = has_flag(rule, CHECK_ALL_LINES) || (rule->header_name && !probe->header);
    if (!(reads_body && message->body_cut) && !(needs_more && message->headers_cut)) {
        const char *limit = reads_body ? content_body(probe->situation->content)->limit : NULL;
        return limit ? arena_printf(probe->situation->arena, "the body is past the limit of %s",
                                    limit)
                     : NULL;
    }
    if (message->limit)
        return arena_printf(probe->situation->arena, "the message is past the limit of %s",
                            message->limit);
    return "the capture holds only the start of the message";
}

static void run_check(Judge *judge, Probe *probe)
{
    const Rule *rule = probe->rule;
    const char *reason = obstacle(probe);
    probe->outcome = OUTCOME_PASS;
    if (reason)
        probe_lack(probe, reason);
    else if (!probe->header && has_flag(rule, CHECK_NEEDS_HEADER))
        report_missing(judge, probe);
    else if (!probe->header && has_flag(rule, CHECK_IF_PRESENT))
        probe_stay_silent(probe);
    else
        rule->check->run(probe);

    /* A rule that can only warn cannot hide a failure. */
    if (probe->outcome == OUTCOME_FAIL)
        probe->outcome = broken_outcome(rule);
    else if (probe->outcome == OUTCOME_LACKING && rule->severity == SEVERITY_WARN)
        probe->outcome = OUTCOME_OPEN;
}

static Slice default_span(const Probe *probe)
{
    if (probe->header)
        return probe->header->line;
    if (probe->rule->header_name)
        return SLICE_NONE;
    return has_flag(probe->rule, CHECK_BODY) ? probe->message->body : probe->message->start_line;
}

static const Probe *apply_rule(Judge *judge, const Rule *rule)
{
    const SipMessage *message = judge->situation->message;
    Probe *probe = &judge->probes[rule->index];
    if (probe->rule)
        return probe;
    probe->rule = rule;
    if (rule->header)
        probe->header = message->headers[rule->header];
    else if (rule->header_name)
        probe->header =
            sip_message_header_named(judge->situation->arena, message, rule->header_name);

    Truth applies = rule->severity == SEVERITY_OFF
                        ? TRUTH_NO
                        : rule_applies(rule, judge->conditions, probe->header != NULL);
    for (const Rule *const *other = rule->after; applies != TRUTH_NO && *other; other++) {
        if (apply_rule(judge, *other)->outcome >= broken_outcome(rule))
            applies = TRUTH_NO;
    }
    if (applies == TRUTH_NO)
        return probe;
    probe->situation = judge->situation;
    probe->message = message;
    probe->arguments = rule->arguments;
    probe->span = default_span(probe);
    if (applies == TRUTH_YES)
        run_check(judge, probe);
    else
        probe->outcome = OUTCOME_UNDECIDED;
    return probe;
}

const Probe *judge(const RuleTable *table, const Situation *situation, const Conditions *conditions)
{
    Judge state = {situation, conditions, arena_array(situation->arena, Probe, table->count),
                   arena_array(situation->arena, const Probe *, table->count), 0};
    for (guint i = 0; i < table->count; i++)
        apply_rule(&state, &table->rules[i]);
    return state.probes;
}
