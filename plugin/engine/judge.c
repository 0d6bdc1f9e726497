/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/judge.h"

#include "base/limits.h"

typedef struct {
    const Situation *situation;
    const Plan *plan;
    Observation *observations;
    GSList *missing; /* the positions of the rules that have reported a missing header */
} Judge;

static bool has_flag(const Rule *rule, guint flag)
{
    return (rule->check->flags & flag) == flag;
}

/* One missing header is one fault, however many rows describe it. */
static void report_missing(Judge *judge, Probe *probe, guint position)
{
    const Rule *rule = probe->rule;
    for (const GSList *entry = judge->missing; entry; entry = entry->next) {
        const PlanItem *reporter = &judge->plan->items[GPOINTER_TO_UINT(entry->data)];
        if (strcmp(reporter->rule->header_name, rule->header_name) == 0 &&
            reporter->broken >= judge->plan->items[position].broken) {
            probe_stay_silent(probe);
            return;
        }
    }
    judge->missing = g_slist_prepend(judge->missing, GUINT_TO_POINTER(position));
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

static void run_check(Judge *judge, Probe *probe, guint position)
{
    const Rule *rule = probe->rule;
    const char *reason = obstacle(probe);
    probe->outcome = OUTCOME_PASS;
    if (reason)
        probe_lack(probe, reason);
    else if (!probe->header && has_flag(rule, CHECK_NEEDS_HEADER))
        report_missing(judge, probe, position);
    else if (!probe->header && has_flag(rule, CHECK_IF_PRESENT))
        probe_stay_silent(probe);
    else
        rule->check->run(probe);

    /* A rule that can only warn cannot hide a failure. */
    Outcome broken = judge->plan->items[position].broken;
    if (probe->outcome == OUTCOME_FAIL)
        probe->outcome = broken;
    else if (probe->outcome == OUTCOME_LACKING && broken == OUTCOME_WARN)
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

static const SipHeader *header_of(const Situation *situation, const Rule *rule)
{
    if (rule->header)
        return situation->message->headers[rule->header];
    return rule->header_name
               ? sip_message_header_named(situation->arena, situation->message, rule->header_name)
               : NULL;
}

static void apply_rule(Judge *judge, guint position)
{
    const Situation *situation = judge->situation;
    const PlanItem *item = &judge->plan->items[position];
    const Rule *rule = item->rule;
    const SipHeader *header = header_of(situation, rule);
    Truth applies = item->applies[header != NULL];
    judge->observations[position].is_done = true;
    if (applies == TRUTH_NO)
        return;
    for (guint i = 0; i < MAX_AFTER && item->after[i]; i++) {
        const Observation *other = &judge->observations[item->after[i] - 1];
        if (!other->is_done)
            apply_rule(judge, item->after[i] - 1U);
        if (other->outcome >= item->broken)
            return;
    }

    Probe probe = {.situation = situation,
                   .message = situation->message,
                   .rule = rule,
                   .arguments = rule->arguments,
                   .header = header,
                   .truths = judge->plan->truths,
                   .outcome = OUTCOME_UNDECIDED};
    probe.span = default_span(&probe);
    if (applies == TRUTH_YES)
        run_check(judge, &probe, position);
    judge->observations[position] =
        (Observation){probe.span, probe.seen, probe.expected, probe.outcome, true};
}

Plan *plan_make(Arena *arena, const RuleTable *table, const Conditions *conditions)
{
    Plan *plan = arena_alloc(arena, sizeof(Plan) + table->count * sizeof(PlanItem));
    guint16 positions[LIMIT_RULES_PER_TABLE] = {0};
    for (Fact fact = 0; fact < FACT_COUNT; fact++)
        plan->truths[fact] = (guint8)conditions->of[fact].truth;
    for (const Rule *rule = table->rules; rule < table->rules + table->count; rule++) {
        Truth without = rule_applies(rule, conditions, false);
        Truth with = rule_applies(rule, conditions, true);
        if (rule->severity == SEVERITY_OFF || (without == TRUTH_NO && with == TRUTH_NO))
            continue;
        plan->items[plan->count++] =
            (PlanItem){.rule = rule,
                       .applies = {(guint8)without, (guint8)with},
                       .broken = rule_severity(rule, conditions) == SEVERITY_FAIL ? OUTCOME_FAIL
                                                                                  : OUTCOME_WARN};
        positions[rule->index] = (guint16)plan->count;
    }
    for (PlanItem *item = plan->items; item < plan->items + plan->count; item++) {
        guint count = 0;
        for (const Rule *const *other = item->rule->after; *other; other++) {
            if (positions[(*other)->index])
                item->after[count++] = positions[(*other)->index];
        }
    }
    return plan;
}

const Observation *judge(const Plan *plan, const Situation *situation)
{
    Judge state = {situation, plan, arena_array(situation->arena, Observation, plan->count), NULL};
    for (guint i = 0; i < plan->count; i++) {
        if (!state.observations[i].is_done)
            apply_rule(&state, i);
    }
    g_slist_free(state.missing);
    return state.observations;
}
