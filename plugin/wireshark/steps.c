/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Draws a message's place in its test case. */
#include "testcase/mark.h"
#include "wireshark/canvas.h"

static void draw_verdict(const Canvas *canvas, proto_tree *tree, const TestCaseMark *mark)
{
    const TestCase *test_case = mark->test_case;
    const RunDecision *decision = mark->decision;
    const Conclusion *conclusion = &decision->conclusion;
    proto_item *item =
        canvas_add_text(canvas, tree, hf.tc_verdict, verdict_name(conclusion->verdict));
    proto_item_set_text(item, "Test case verdict: %s%s%s", decision->sentence,
                        decision->remark ? ". " : "", decision->remark ? decision->remark : "");
    if (decision->is_own_failure)
        expert_add_info_format(canvas->pinfo, item, &ei.test_case_failed, "Test case %s: %s",
                               test_case->id, decision->sentence);
    for (guint i = 0; i < test_case->purpose_count; i++) {
        const char *verdict = verdict_name(conclusion->purposes[i]);
        proto_item_set_text(canvas_add_text(canvas, tree, hf.tc_purpose, verdict),
                            "Test purpose %u%s: %s (%s)", i + 1,
                            conclusion->verdict == VERDICT_FAIL ? " so far" : "", verdict,
                            test_case->purposes[i]);
    }
}

static void draw_other_steps(const Canvas *canvas, proto_tree *tree, const TestCaseMark *mark)
{
    const TestCaseResult *result = mark_current_result(canvas->arena, mark);
    for (guint i = 0; result && i < result->step_count; i++) {
        const ResultStep *step = &result->steps[i];
        if (step->frame && &mark->test_case->steps[i] != mark->step)
            proto_item_set_text(canvas_add_frame(canvas, tree, hf.tc_frame, step->frame),
                                "Step %s in frame %u: %s (%s)", step->label, step->frame,
                                step->text, step->result);
    }
}

void draw_test_case(const Canvas *canvas, proto_tree *tree, const Record *record)
{
    const TestCaseMark *mark = record->mark;
    if (!mark)
        return;
    proto_item *item = canvas_add_text(canvas, tree, hf.tc_id, mark->test_case->id);
    proto_tree *subtree = proto_item_add_subtree(item, ett.test_case);
    if (mark->step && canvas->visible)
        proto_item_append_text(item, ", step %s: %s", mark->step->label, mark->step->text);
    if (mark->step)
        canvas_add_text(canvas, subtree, hf.tc_step, mark->step->label);
    if (canvas_wants(canvas, hf.tc_frame))
        draw_other_steps(canvas, subtree, mark);
    if (mark->decision)
        draw_verdict(canvas, tree, mark);
}
