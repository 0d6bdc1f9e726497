/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Statistics > IMS Emergency Conformance, and -z imsconf,tree. */
#include "wireshark/tap.h"

#include <epan/stats_tree_priv.h>
#include <wsutil/report_message.h>

enum { NODE_ATTEMPTS, NODE_TEST_CASES, NODE_MESSAGES, NODE_FAILURES, NODE_WARNINGS, NODE_COUNT };

static const char *const NODE_NAMES[NODE_COUNT] = {"Attempts", "Verdicts by test case",
                                                   "Verdicts by message", "Failures by rule",
                                                   "Warnings by rule"};
static int nodes[NODE_COUNT];

/* One count in the tree. */
typedef struct {
    guint node;
    const char *name;
    const char *leaf; /* below `name`, or NULL */
} Tick;

/* Attempts and test cases have no frame on which they are sure to be final, and a stats tree is
 * not told when it is drawn. So each tree has a listener of its own that counts them anew. */
typedef struct {
    stats_tree *tree;
    Results *results; /* of the open session, or NULL */
    GArray *ticks;    /* that these have added so far */
    Arena *names;
} Recount;

static GHashTable *recounts; /* by tree */

static void add(stats_tree *tree, Tick tick, int amount)
{
    increase_stat_node(tree, NODE_NAMES[tick.node], 0, true, amount);
    int child = increase_stat_node(tree, tick.name, nodes[tick.node], tick.leaf != NULL, amount);
    if (tick.leaf)
        increase_stat_node(tree, tick.leaf, child, false, amount);
}

static void count_finding(stats_tree *tree, const Rule *rule, Result result)
{
    if (result <= RESULT_WARN)
        add(tree, (Tick){result == RESULT_FAIL ? NODE_FAILURES : NODE_WARNINGS, rule->id, NULL}, 1);
}

static void count_record(stats_tree *tree, const Record *record)
{
    const Judgement *judgement = &record->judgement;
    for (const FlowFinding *finding = record->flow; finding; finding = finding->next)
        count_finding(tree, finding->rule, flow_finding_result(finding));
    if (record->kind != RECORD_JUDGED)
        return;
    add(tree,
        (Tick){NODE_MESSAGES, record->status ? "200 OK" : sip_method_name(record->method),
               verdict_name(judgement->verdict)},
        1);
    for (guint i = 0; i < judgement->finding_count; i++)
        count_finding(tree, finding_rule(judgement, judgement->findings[i]),
                      finding_result(judgement->findings[i]));
}

static tap_packet_status on_frame(stats_tree *tree, packet_info *pinfo _U_, epan_dissect_t *edt _U_,
                                  const void *tapped, tap_flags_t flags _U_)
{
    Recount *recount = g_hash_table_lookup(recounts, tree);
    if (!recount->results)
        recount->results = results_new(current_session());
    for (const Record *record = ((const TapFrame *)tapped)->records; record;
         record = record->next) {
        if (record->text)
            continue;
        results_add(recount->results, record, SLICE_NONE);
        for (const Record *each = record; each; each = each->earlier)
            count_record(tree, each);
    }
    return TAP_PACKET_REDRAW;
}

static void tick(Recount *recount, guint node, const char *name, const char *leaf)
{
    Tick kept = {node, arena_copy(recount->names, slice_of(name)),
                 arena_copy(recount->names, slice_of(leaf))};
    g_array_append_val(recount->ticks, kept);
    add(recount->tree, kept, 1);
}

static void tick_attempt(Recount *recount, const Attempt *attempt)
{
    Mask keys_only = {recount->results->mask.arena, false};
    tick(recount, NODE_ATTEMPTS,
         arena_printf(keys_only.arena, "%s %s", attempt_kind_name(attempt->kind),
                      ending_name(attempt->ending)),
         arena_printf(keys_only.arena, "Frame %u, UE %s: %s", attempt->frame, attempt->ue,
                      mask_sentence(&keys_only, attempt->text)));
    arena_reset(keys_only.arena);
}

static void forget_ticks(Recount *recount)
{
    g_array_set_size(recount->ticks, 0);
    arena_reset(recount->names);
}

static void on_draw(void *data)
{
    Recount *recount = data;
    if (!current_session())
        return;
    if (!recount->results)
        recount->results = results_new(current_session());
    for (guint i = 0; i < recount->ticks->len; i++)
        add(recount->tree, g_array_index(recount->ticks, Tick, i), -1);
    forget_ticks(recount);
    results_complete(recount->results, recount->tree->filter && recount->tree->filter[0]);
    for (guint i = 0; i < recount->results->attempts->len; i++)
        tick_attempt(recount, recount->results->attempts->pdata[i]);
    for (guint i = 0; i < recount->results->test_cases->len; i++) {
        const TestCaseResult *test_case = recount->results->test_cases->pdata[i];
        tick(recount, NODE_TEST_CASES, test_case->id, verdict_name(test_case->verdict));
    }
}

static void on_session_end(void *data)
{
    Recount *recount = data;
    if (recount->results)
        on_draw(recount);
    forget_ticks(recount);
    g_clear_pointer(&recount->results, results_free);
}

static tap_packet_status ask_for_draw(void *data _U_, packet_info *pinfo _U_,
                                      epan_dissect_t *edt _U_, const void *tapped _U_,
                                      tap_flags_t flags _U_)
{
    return TAP_PACKET_REDRAW;
}

static void on_finish(void *data)
{
    Recount *recount = data;
    g_hash_table_remove(recounts, recount->tree);
    tap_unwatch_session_end(recount);
    g_clear_pointer(&recount->results, results_free);
    g_array_unref(recount->ticks);
    arena_free(recount->names);
    g_free(recount);
}

/* This also runs when the tree has been emptied for a new pass. Listeners are drawn from the
 * newest to the oldest, so ours is before the tree's. */
static void on_init(stats_tree *tree)
{
    for (guint node = 0; node < NODE_COUNT; node++)
        nodes[node] = stats_tree_create_node(tree, NODE_NAMES[node], 0, STAT_DT_INT, true);
    stat_node_set_flags(tree, NODE_NAMES[NODE_ATTEMPTS], 0, true, ST_FLG_SORT_TOP);
    Recount *recount = g_hash_table_lookup(recounts, tree);
    if (recount) {
        forget_ticks(recount);
        g_clear_pointer(&recount->results, results_free);
        return;
    }
    recount = g_new(Recount, 1);
    *recount = (Recount){tree, NULL, g_array_new(FALSE, FALSE, sizeof(Tick)), arena_new_small()};
    g_hash_table_insert(recounts, tree, recount);
    tap_watch_session_end(on_session_end, recount);
    g_autoptr(GString) error =
        register_tap_listener(TAP_NAME, recount, NULL, 0, NULL, ask_for_draw, on_draw, on_finish);
    if (error)
        report_failure("imsconf: %s", error->str);
}

static void on_cleanup(stats_tree *tree)
{
    Recount *recount = g_hash_table_lookup(recounts, tree);
    if (recount)
        remove_tap_listener(recount);
}

void statistics_register(void)
{
    recounts = g_hash_table_new(NULL, NULL);
    stats_tree_register_plugin(TAP_NAME, "imsconf", "IMS Emergency Conformance", 0, on_frame,
                               on_init, on_cleanup);
}
