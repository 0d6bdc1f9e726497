/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Draws a message's place in its test case. */
#include "wireshark/canvas.h"

/* The run as it stood when this message came, so that every pass draws the same verdict. */
static Run run_until(const Record *record)
{
    Run run = *record->run;
    while (run.count && run.records[run.count - 1] != record)
        run.count--;
    return run;
}

static void draw_verdict(const Canvas *canvas, proto_tree *tree, const Record *record)
{
    Run run = run_until(record);
    Evaluation evaluation;
    run_evaluate(&run, &evaluation);
    const char *sentence = evaluation_sentence(canvas->arena, &run, &evaluation);
    proto_item *item =
        canvas_add_text(canvas, tree, hf.tc_verdict, verdict_name(evaluation.verdict));
    proto_item_set_text(item, "Test case verdict: %s", sentence);
    if (evaluation.at &&
        evaluation.steps[evaluation.at - run.test_case->steps].state == STEP_SKIPPED)
        expert_add_info_format(canvas->pinfo, item, &ei.test_case_failed, "Test case %s: %s",
                               run.test_case->id, sentence);
    for (guint i = 0; i < run.test_case->purpose_count; i++) {
        const char *verdict = verdict_name(evaluation.purposes[i]);
        proto_item_set_text(
            canvas_add_text(canvas, tree, hf.tc_purpose, verdict), "Test purpose %u%s: %s (%s)",
            i + 1, evaluation.complete ? "" : " so far", verdict, run.test_case->purposes[i]);
    }
}

static void draw_other_steps(const Canvas *canvas, proto_tree *tree, const Record *record)
{
    const TestCase *test_case = record->run->test_case;
    Evaluation evaluation;
    run_evaluate(record->run, &evaluation);
    for (guint i = 0; i < test_case->step_count; i++) {
        const Record *other = evaluation.steps[i].record;
        if (other && other != record)
            proto_item_set_text(canvas_add_frame(canvas, tree, hf.tc_frame, other->frame),
                                "Step %s in frame %u: %s (%s)", test_case->steps[i].label,
                                other->frame, test_case->steps[i].text,
                                step_result_name(evaluation.steps[i].state));
    }
}

void draw_test_case(const Canvas *canvas, proto_tree *tree, const Record *record)
{
    const TestCase *test_case = record->test_case;
    if (!test_case)
        return;
    const Step *step = record->step ? &test_case->steps[record->step - 1] : NULL;
    proto_item *item = canvas_add_text(canvas, tree, hf.tc_id, test_case->id);
    proto_tree *subtree = proto_item_add_subtree(item, ett.test_case);
    if (step && canvas->visible)
        proto_item_append_text(item, ", step %s: %s", step->label, step->text);
    if (step)
        canvas_add_text(canvas, subtree, hf.tc_step, step->label);
    if (canvas_wants(canvas, hf.tc_frame) && record->run->test_case == test_case)
        draw_other_steps(canvas, subtree, record);
    if (record->decides)
        draw_verdict(canvas, tree, record);
}
