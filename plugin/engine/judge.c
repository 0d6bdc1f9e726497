/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/judge.h"

#include "base/limits.h"

typedef struct {
    const Situation *situation;
    const Plan *plan;
    guint16 positions[LIMIT_RULES_PER_TABLE]; /* in the plan, from 1, by the rule's index */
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

static const Probe *apply_rule(Judge *judge, guint position);

static bool is_reported_by(Judge *judge, const Rule *rule, const Rule *other)
{
    guint position = judge->positions[other->index];
    return position && apply_rule(judge, position - 1)->outcome >= broken_outcome(rule);
}

static const Probe *apply_rule(Judge *judge, guint position)
{
    const SipMessage *message = judge->situation->message;
    const Rule *rule = judge->plan->items[position].rule;
    Probe *probe = &judge->probes[position];
    if (probe->rule)
        return probe;
    probe->rule = rule;
    if (rule->header)
        probe->header = message->headers[rule->header];
    else if (rule->header_name)
        probe->header =
            sip_message_header_named(judge->situation->arena, message, rule->header_name);

    Truth applies = judge->plan->items[position].applies[probe->header != NULL];
    for (const Rule *const *other = rule->after; applies != TRUTH_NO && *other; other++) {
        if (is_reported_by(judge, rule, *other))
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

Plan *plan_make(Arena *arena, const RuleTable *table, const Conditions *conditions)
{
    Plan *plan = arena_alloc(arena, sizeof(Plan) + table->count * sizeof plan->items[0]);
    for (const Rule *rule = table->rules; rule < table->rules + table->count; rule++) {
        Truth *applies = plan->items[plan->count].applies;
        plan->items[plan->count].rule = rule;
        applies[false] = rule_applies(rule, conditions, false);
        applies[true] = rule_applies(rule, conditions, true);
        plan->count += rule->severity != SEVERITY_OFF &&
                       (applies[false] != TRUTH_NO || applies[true] != TRUTH_NO);
    }
    return plan;
}

const Probe *judge(const Plan *plan, const Situation *situation)
{
    Judge state = {.situation = situation,
                   .plan = plan,
                   .probes = arena_array(situation->arena, Probe, plan->count),
                   .missing = arena_array(situation->arena, const Probe *, plan->count)};
    for (guint i = 0; i < plan->count; i++)
        state.positions[plan->items[i].rule->index] = (guint16)(i + 1);
    for (guint i = 0; i < plan->count; i++)
        apply_rule(&state, i);
    return state.probes;
}
