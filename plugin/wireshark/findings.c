/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Draws a judgement's findings and conditions. */
#include "wireshark/canvas.h"

static void draw_details(const Canvas *canvas, proto_item *item, const Judgement *judgement,
                         Finding finding)
{
    const Rule *rule = finding_rule(judgement, finding);
    proto_tree *tree = proto_item_add_subtree(item, ett.finding);
    bool broken = finding_result(finding) <= RESULT_WARN;
    if (broken)
        canvas_add_text(canvas, tree, hf.seen, finding_seen(canvas->arena, judgement, finding));
    canvas_add_text(canvas, tree, hf.expected, finding_expected(judgement, finding));
    canvas_add_text(canvas, tree, hf.clause, rule->clause);
    if (canvas_wants(canvas, hf.applies))
        canvas_add_text(canvas, tree, hf.applies,
                        finding_condition(canvas->arena, judgement, finding));
}

static void draw_finding(const Canvas *canvas, proto_tree *tree, const Judgement *judgement,
                         Finding finding)
{
    const Rule *rule = finding_rule(judgement, finding);
    Result result = finding_result(finding);
    bool has_bytes = canvas->message && finding.length;
    proto_item *item = generated(proto_tree_add_string(
        tree, hf.results[result], has_bytes ? canvas->message : canvas->frame,
        has_bytes ? (int)finding.offset : 0, has_bytes ? (int)finding.length : 0, rule->id));
    const char *sentence = canvas->visible || result <= RESULT_WARN
                               ? finding_sentence(canvas->arena, judgement, finding)
                               : NULL;
    if (result == RESULT_PASS) {
        if (canvas->visible)
            proto_item_set_text(item, "%s: %s (%s; applies: %s)", rule->id, sentence, rule->clause,
                                rule->when_text ? rule->when_text : "always");
        return;
    }
    if (canvas->visible && result == RESULT_UNCHECKED)
        proto_item_set_text(item, "%s: %s", rule->id, sentence);
    else if (canvas->visible)
        proto_item_append_text(item, ": %s", sentence);
    draw_details(canvas, item, judgement, finding);
    if (result <= RESULT_WARN)
        expert_add_info_format(canvas->pinfo, item,
                               result == RESULT_FAIL ? &ei.failure : &ei.warning, "%s: %s",
                               rule->id, sentence);
}

void draw_findings(const Canvas *canvas, proto_tree *tree, const Judgement *judgement,
                   Result result)
{
    if (result <= RESULT_WARN && !judgement->has_objection)
        return;
    if (result > RESULT_WARN) {
        bool wanted = canvas_wants(canvas, hf.results[result]) ||
                      (result == RESULT_UNCHECKED &&
                       (canvas_wants(canvas, hf.expected) || canvas_wants(canvas, hf.clause) ||
                        canvas_wants(canvas, hf.applies)));
        guint count = wanted ? judgement_count(judgement, result) : 0;
        if (!count)
            return;
        tree = proto_tree_add_subtree_format(
            tree, canvas->frame, 0, 0, result == RESULT_PASS ? ett.passed : ett.unchecked, NULL,
            "%s: %u", result == RESULT_PASS ? "Passed" : "Unchecked", count);
    }
    /* Worse outcomes first: among the unchecked, those that make the message inconclusive. */
    for (Outcome outcome = OUTCOME_FAIL; outcome > OUTCOME_SILENT; outcome--) {
        for (guint i = 0; finding_result((Finding){.outcome = outcome}) == result &&
                          i < judgement->finding_count;
             i++) {
            if (judgement->findings[i].outcome == outcome)
                draw_finding(canvas, tree, judgement, judgement->findings[i]);
        }
    }
}

void draw_flow_finding(const Canvas *canvas, proto_tree *tree, const FlowFinding *finding)
{
    const Rule *rule = finding->rule;
    Result result = finding_result((Finding){.outcome = finding->outcome});
    bool is_broken = result <= RESULT_WARN;
    const char *seen = flow_finding_seen(canvas->arena, finding);
    const char *sentence = is_broken ? finding_join(canvas->arena, rule, seen, rule->expect) : seen;
    proto_item *item = canvas_add_text(canvas, tree, hf.results[result], rule->id);
    proto_tree *details = proto_item_add_subtree(item, ett.finding);
    proto_item_append_text(item, ": %s", sentence);
    if (is_broken)
        canvas_add_text(canvas, details, hf.seen, seen);
    canvas_add_text(canvas, details, hf.expected, rule->expect);
    canvas_add_text(canvas, details, hf.clause, rule->clause);
    if (finding->about_frame)
        canvas_add_frame(canvas, details, hf.evidence, finding->about_frame);
    if (is_broken)
        expert_add_info_format(canvas->pinfo, item,
                               result == RESULT_FAIL ? &ei.failure : &ei.warning, "%s: %s",
                               rule->id, sentence);
}

static void draw_condition(const Canvas *canvas, proto_tree *tree, const ConditionName *name,
                           const Condition *condition)
{
    bool holds = condition->truth == TRUTH_YES;
    proto_item *item = canvas_add_text(canvas, tree, holds ? hf.cond : hf.cond_false, name->name);
    proto_item_set_text(item, "%s%s: %s (%s)", holds ? "" : "NOT ", name->name, name->meaning,
                        condition_evidence(canvas->arena, condition));
    if (condition->frame)
        canvas_add_frame(canvas, proto_item_add_subtree(item, ett.condition), hf.evidence,
                         condition->frame);
}

/* A condition that does not hold gets a line of its own only where the user may want to object. */
static bool has_own_line(const ConditionName *name, const Condition *condition)
{
    bool declared = condition->source == SOURCE_TEST_CASE ||
                    (condition->source == SOURCE_DECLARED && !condition->reason);
    return condition->truth == TRUTH_YES ||
           (condition->truth == TRUTH_NO &&
            (declared || name->fact == FACT_A8 || name->fact == FACT_UPDATE_LOCATION));
}

void draw_conditions(const Canvas *canvas, proto_tree *tree, const Judgement *judgement)
{
    ConditionNames names = judgement_condition_names(judgement);
    if (!names.count ||
        !(canvas_wants(canvas, hf.cond) || canvas_wants(canvas, hf.cond_false) ||
          canvas_wants(canvas, hf.cond_unknown) || canvas_wants(canvas, hf.evidence)))
        return;
    proto_item *item = NULL;
    proto_tree *subtree =
        proto_tree_add_subtree(tree, canvas->frame, 0, 0, ett.conditions, &item, "Conditions:");
    const char *lists[TRUTH_YES + 1] = {NULL};
    for (guint i = 0; i < names.count; i++) {
        const Condition *condition = &judgement->conditions[i];
        const char **list = &lists[condition->truth];
        bool own_line = has_own_line(&names.items[i], condition);
        if (own_line)
            draw_condition(canvas, subtree, &names.items[i], condition);
        if (!own_line || condition->truth == TRUTH_YES)
            *list = *list ? arena_printf(canvas->arena, "%s, %s", *list, names.items[i].name)
                          : names.items[i].name;
    }
    proto_item_append_text(item, " %s", lists[TRUTH_YES] ? lists[TRUTH_YES] : "none");
    if (lists[TRUTH_NO])
        canvas_add_text(canvas, subtree, hf.cond_false, lists[TRUTH_NO]);
    if (lists[TRUTH_UNKNOWN])
        canvas_add_text(canvas, subtree, hf.cond_unknown, lists[TRUTH_UNKNOWN]);
}
