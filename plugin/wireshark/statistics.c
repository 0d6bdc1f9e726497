/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Statistics > IMS Emergency Conformance, and -z imsconf,tree. */
#include "wireshark/tap.h"

#include "engine/wording.h"

#include <epan/stats_tree.h>

enum { NODE_TEST_CASES, NODE_MESSAGES, NODE_FAILURES, NODE_WARNINGS, NODE_COUNT };

static const char *const NODE_NAMES[NODE_COUNT] = {"Verdicts by test case", "Verdicts by message",
                                                   "Failures by rule", "Warnings by rule"};
static int nodes[NODE_COUNT];

static void on_init(stats_tree *tree)
{
    for (guint node = 0; node < NODE_COUNT; node++)
        nodes[node] = stats_tree_create_node(tree, NODE_NAMES[node], 0, STAT_DT_INT, true);
}

static void count(stats_tree *tree, guint node, const char *name, const char *verdict)
{
    tick_stat_node(tree, NODE_NAMES[node], 0, true);
    int child = tick_stat_node(tree, name, nodes[node], verdict != NULL);
    if (verdict)
        tick_stat_node(tree, verdict, child, false);
}

static void count_judgement(stats_tree *tree, const Record *record)
{
    const Judgement *judgement = &record->judgement;
    if (record->kind != RECORD_JUDGED)
        return;
    count(tree, NODE_MESSAGES, record->status ? "200 OK" : sip_method_name(record->method),
          verdict_name(judgement->verdict));
    for (guint i = 0; i < judgement->finding_count; i++) {
        Result result = finding_result(judgement->findings[i]);
        if (result <= RESULT_WARN)
            count(tree, result == RESULT_FAIL ? NODE_FAILURES : NODE_WARNINGS,
                  finding_rule(judgement, judgement->findings[i])->id, NULL);
    }
}

/* Only a second pass can tell that the capture ends before the test case does. */
static bool ends_undecided(const TapFrame *frame, const Record *record)
{
    const Run *run = record->run;
    return frame->revisited && run && run->test_case && !run->decided &&
           run->records[run->count - 1] == record;
}

static tap_packet_status on_frame(stats_tree *tree, packet_info *pinfo _U_, epan_dissect_t *edt _U_,
                                  const void *tapped, tap_flags_t flags _U_)
{
    for (const Record *record = ((const TapFrame *)tapped)->records; record;
         record = record->next) {
        if (record->text)
            continue;
        for (const Record *each = record; each; each = each->earlier)
            count_judgement(tree, each);
        if (record->decides || ends_undecided(tapped, record))
            count(tree, NODE_TEST_CASES, record->run->test_case->id,
                  verdict_name(record->decides ? record->run->verdict : VERDICT_INCONCLUSIVE));
    }
    return TAP_PACKET_REDRAW;
}

void statistics_register(void)
{
    stats_tree_register_plugin(TAP_NAME, "imsconf", "IMS Emergency Conformance", 0, on_frame,
                               on_init, NULL);
}
