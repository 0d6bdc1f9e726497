/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/record.h"

#include "base/limits.h"

G_STATIC_ASSERT(LIMIT_MESSAGE_BYTES < 1 << 20 && LIMIT_RULES_PER_TABLE < 1 << 10);

static guint hash_bytes(gconstpointer key)
{
    return (guint)slice_hash(*(const Slice *)key, 0);
}

static gboolean equal_bytes(gconstpointer a, gconstpointer b)
{
    return slice_equal(*(const Slice *)a, *(const Slice *)b);
}

void store_init(Store *store)
{
    *store = (Store){arena_new(), g_hash_table_new(hash_bytes, equal_bytes),
                     g_hash_table_new(hash_bytes, equal_bytes)};
}

void store_clear(Store *store)
{
    g_hash_table_unref(store->plans);
    g_hash_table_unref(store->shared);
    arena_free(store->arena);
}

static Slice *copy_key(Arena *arena, Slice bytes)
{
    Slice *key = arena_array(arena, Slice, 1);
    *key = (Slice){arena_copy(arena, bytes), bytes.len};
    return key;
}

static const void *store_bytes(Store *store, const void *bytes, size_t length)
{
    Slice content = {bytes, length};
    if (!store->shared)
        return arena_copy(store->arena, content);
    Slice *kept = g_hash_table_lookup(store->shared, &content);
    if (!kept) {
        kept = copy_key(store->arena, content);
        g_hash_table_add(store->shared, kept);
    }
    return kept->ptr;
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
    const RuleTable *rules = &ruleset->tables[table];
    char bytes[sizeof rules + FACT_COUNT];
    memcpy(bytes, &rules, sizeof rules);
    for (Fact fact = 0; fact < FACT_COUNT; fact++)
        bytes[sizeof rules + fact] = (char)conditions->of[fact].truth;
    Slice key = {bytes, sizeof bytes};
    Plan *plan = g_hash_table_lookup(store->plans, &key);
    if (!plan) {
        plan = plan_make(store->arena, rules, conditions);
        g_hash_table_insert(store->plans, copy_key(store->arena, key), plan);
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
            wordings[wording_count++] = (Wording){
                store_text(own, observation->seen), store_text(own, observation->expected),
                envelope_line_at(situation->envelope, finding->offset)};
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

void record_take_over(Record *record, Record *other)
{
    FlowFinding **finding = &record->flow;
    Decision **decision = &record->decisions;
    while (*finding)
        finding = &(*finding)->next;
    while (*decision)
        decision = &(*decision)->next;
    *finding = g_steal_pointer(&other->flow);
    *decision = g_steal_pointer(&other->decisions);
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
    const char *method = record->is_reinvite && record->method == METHOD_INVITE
                             ? "re-INVITE"
                             : sip_method_name(record->method);
    return record->status ? arena_printf(arena, "%u (%s)", record->status, method) : method;
}
