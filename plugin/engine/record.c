/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/record.h"

#include "base/limits.h"

G_STATIC_ASSERT(LIMIT_MESSAGE_BYTES < 1 << 20 && LIMIT_RULES_PER_TABLE < 1 << 10);

static const void *store_bytes(Store *store, const void *bytes, size_t length)
{
    Slice content = {bytes, length};
    guint64 key = slice_hash(content, 0);
    void *kept = index_get(&store->shared, key);
    if (!kept) {
        kept = arena_copy(store->arena, content);
        index_set(&store->shared, key, kept);
    }
    return kept;
}

const char *store_text(Store *store, const char *text)
{
    return text ? store_bytes(store, text, strlen(text)) : NULL;
}

static const Condition *store_conditions(Store *store, ConditionNames names,
                                         const Conditions *conditions)
{
    Condition own[FACT_A32];
    for (guint i = 0; i < names.count; i++)
        own[i] = conditions->of[names.items[i].fact];
    return store_bytes(store, own, names.count * sizeof own[0]);
}

static const Plan *stored_plan(Store *store, const Ruleset *ruleset, Table table,
                               const Conditions *conditions)
{
    char truths[FACT_COUNT];
    for (Fact fact = 0; fact < FACT_COUNT; fact++)
        truths[fact] = (char)conditions->of[fact].truth;
    guint64 key = slice_hash((Slice){truths, sizeof truths}, table + 1);
    Plan *plan = index_get(&store->shared, key);
    if (!plan) {
        plan = plan_make(store->arena, &ruleset->tables[table], conditions);
        index_set(&store->shared, key, plan);
    }
    return plan;
}

/* A span outside the captured bytes lies in an unpacked body. */
static Finding pack(const Rule *rule, const Observation *observation, const SipMessage *message)
{
    Finding finding = {.rule = rule->index, .outcome = observation->outcome};
    Slice text = slice_take(message->text, LIMIT_MESSAGE_BYTES);
    Slice span = observation->span;
    if (span.ptr && !slice_encloses(text, span))
        span = message->body;
    if (slice_encloses(text, span)) {
        finding.offset = (guint64)(span.ptr - text.ptr);
        finding.length = span.len;
    }
    return finding;
}

Judgement judgement_make(Store *store, Store *own, const Ruleset *ruleset, Table table,
                         const Situation *situation, const Conditions *conditions)
{
    const Plan *plan = stored_plan(store, ruleset, table, conditions);
    const Observation *observations = judge(plan, situation);
    Finding findings[LIMIT_RULES_PER_TABLE];
    Wording wordings[LIMIT_RULES_PER_TABLE];
    guint finding_count = 0;
    guint wording_count = 0;
    bool has_objection = false;
    Verdict verdict = situation->message->body_cut ? VERDICT_INCONCLUSIVE : VERDICT_PASS;
    for (guint i = 0; i < plan->count; i++) {
        const Observation *observation = &observations[i];
        if (observation->outcome == OUTCOME_SILENT)
            continue;
        Finding *finding = &findings[finding_count++];
        *finding = pack(plan->items[i].rule, observation, situation->message);
        if (observation->outcome > OUTCOME_UNDECIDED) {
            finding->wording = wording_count;
            wordings[wording_count++] = (Wording){store_text(own, observation->seen),
                                                  store_text(own, observation->expected)};
        }
        has_objection |= observation->outcome >= OUTCOME_WARN;
        if (observation->outcome == OUTCOME_FAIL)
            verdict = VERDICT_FAIL;
        else if (observation->outcome == OUTCOME_LACKING)
            verdict = MAX(verdict, VERDICT_INCONCLUSIVE);
    }
    return (Judgement){
        .ruleset = ruleset,
        .findings = store_bytes(own, findings, finding_count * sizeof *findings),
        .wordings = store_bytes(own, wordings, wording_count * sizeof *wordings),
        .conditions =
            store_conditions(store, table_conditions(table, ruleset->edition), conditions),
        .label =
            situation->call ? call_kind_label(&situation->call->kind) : "emergency registration",
        .finding_count = (guint16)finding_count,
        .table = (guint8)table,
        .has_objection = has_objection,
        .verdict = (guint8)verdict,
    };
}

const char *flow_finding_seen(Arena *arena, const FlowFinding *finding)
{
    return finding->about_frame
               ? arena_printf(arena, "%s (see frame %u)", finding->seen, finding->about_frame)
               : finding->seen;
}

const char *verdict_name(Verdict verdict)
{
    static const char *const NAMES[] = {"pass", "inconclusive", "fail"};
    return NAMES[verdict];
}

const char *record_title(Arena *arena, const Record *record)
{
    const char *method = sip_method_name(record->method);
    return record->status ? arena_printf(arena, "%u (%s)", record->status, method) : method;
}
