/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/tree.h"

#include "testcase/mark.h"
#include "wireshark/canvas.h"
#include "wireshark/decoded.h"
#include "wireshark/hook.h"

/* An exception may leave the drawing early, so the arena is never the stack's to free. */
static Canvas open_canvas(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree)
{
    Arena *arena = session_scratch(current_session());
    arena_reset(arena);
    return (Canvas){arena, pinfo, tree, tvb, NULL, tree && PTREE_DATA(tree)->visible};
}

static proto_tree *open_subtree(const Canvas *canvas, const char *summary)
{
    proto_item *item =
        proto_tree_add_item(canvas->root, proto_imsconf, canvas->frame, 0, 0, ENC_NA);
    if (canvas->visible)
        proto_item_append_text(item, ": %s", summary);
    return proto_item_add_subtree(item, ett.message);
}

static const char *summarise(const Canvas *canvas, const Record *record)
{
    static const char *const VERDICTS[] = {"PASS", "INCONCLUSIVE", "FAIL"};
    const Judgement *judgement = &record->judgement;
    if (!canvas->visible)
        return "";
    switch ((RecordKind)record->kind) {
    case RECORD_JUDGED:
        return arena_printf(canvas->arena, "%s, %s (%s)", VERDICTS[judgement->verdict],
                            judgement->label, judgement_counts(canvas->arena, judgement));
    case RECORD_SKIPPED:
        return arena_printf(canvas->arena, "not judged, %s", record->skip_reason);
    case RECORD_COPY:
        return arena_printf(canvas->arena, "copy of frame %u", record->other_frame);
    case RECORD_EVENT:
        return "what this frame shows of an emergency attempt";
    default:
        return record->from_ue ? "no rules for this message" : "from the network, not judged";
    }
}

static void mark_column(const Canvas *canvas, const Record *record)
{
    column_info *columns = canvas->pinfo->cinfo;
    const Judgement *judgement = &record->judgement;
    if (!columns)
        return;
    if (record->kind == RECORD_JUDGED && judgement->verdict == VERDICT_FAIL)
        col_append_fstr(columns, COL_INFO, "[imsconf: %u failed] ",
                        judgement_count(judgement, RESULT_FAIL));
    else if (record->kind == RECORD_JUDGED)
        col_append_lstr(columns, COL_INFO, "[imsconf: ", verdict_name(judgement->verdict),
                        judgement->has_objection ? ", warning] " : "] ", COL_ADD_LSTR_TERMINATOR);
    for (const FlowFinding *finding = record->flow; finding; finding = finding->next) {
        if (finding->outcome == OUTCOME_FAIL)
            col_append_fstr(columns, COL_INFO, "[imsconf: %s failed] ", finding->rule->id);
    }
    for (const Decision *decision = record->decisions; decision; decision = decision->next)
        col_append_fstr(columns, COL_INFO, "[%s %s] ", attempt_kind_name(decision->kind),
                        ending_name(decision->ending));
    const char *verdict = mark_verdict_text(canvas->arena, record->mark);
    if (verdict)
        col_append_fstr(columns, COL_INFO, "[%s] ", verdict);
}

static void draw_notice(const Canvas *canvas, proto_tree *tree, const Notice *notice)
{
    static const char *const ACKS[NOTICE_KEYS + 1] = {[NOTICE_MSD_RECEIVED] = "received",
                                                      [NOTICE_MSD_NOT_RECEIVED] = "not-received",
                                                      [NOTICE_MSD_UNACKNOWLEDGED] = "none"};
    proto_item *item = canvas_add_text(canvas, tree, hf.note, notice->text);
    proto_tree *subtree = proto_item_add_subtree(item, ett.note);
    if (ACKS[notice->kind])
        canvas_add_text(canvas, subtree, hf.msd_ack, ACKS[notice->kind]);
    if (notice->question)
        canvas_add_frame(canvas, subtree, hf.refers_to, notice->question->frame);
    if (notice->kind == NOTICE_MSD_NOT_RECEIVED || notice->kind == NOTICE_MSD_UNACKNOWLEDGED)
        expert_add_info_format(canvas->pinfo, item, &ei.unanswered, "%s", notice->text);

    if (notice->answer) {
        proto_item_append_text(item, "; %s", notice->answer->text);
        canvas_add_frame(canvas, subtree, hf.answered_in, notice->answer->frame);
    } else if (notice->if_unanswered && PINFO_FD_VISITED(canvas->pinfo)) {
        proto_item_append_text(item, "; %s", notice->if_unanswered);
    }
}

static void draw_decision(const Canvas *canvas, proto_tree *tree, const Decision *decision)
{
    proto_item *item = canvas_add_text(canvas, tree, hf.outcome, ending_name(decision->ending));
    canvas_add_text(canvas, proto_item_add_subtree(item, ett.outcome), hf.attempt,
                    attempt_kind_name(decision->kind));
    const char *text = session_decision_text(canvas->arena, decision);
    proto_item_append_text(item, ". %s", text);
    if (decision->ending != ENDING_SUCCEEDED)
        expert_add_info_format(canvas->pinfo, item, &ei.outcome, "%s", text);
}

/* Shown here and not on its own frame, so that one pass gives the same results as two. */
static void draw_earlier(const Canvas *canvas, proto_tree *tree, const Record *earlier)
{
    Canvas without_bytes = *canvas;
    const Judgement *judgement = &earlier->judgement;
    without_bytes.message = NULL;
    proto_item *item = canvas_add_frame(canvas, tree, hf.earlier, earlier->frame);
    proto_tree *subtree = proto_item_add_subtree(item, ett.earlier);
    proto_item_set_text(item, "%s of frame %u, judged now: %s",
                        record_title(canvas->arena, earlier), earlier->frame,
                        summarise(canvas, earlier));
    canvas_add_text(canvas, subtree, hf.earlier_verdict, verdict_name(judgement->verdict));
    draw_findings(&without_bytes, subtree, judgement, RESULT_FAIL);
    draw_findings(&without_bytes, subtree, judgement, RESULT_WARN);
    if (judgement->verdict == VERDICT_FAIL)
        col_append_fstr(canvas->pinfo->cinfo, COL_INFO, "[imsconf: frame %u failed] ",
                        earlier->frame);
}

static void draw_judgement(const Canvas *canvas, proto_tree *tree, const Judgement *judgement)
{
    const char *mistake = session_mistake(current_session());
    guint off = judgement->ruleset->tables[judgement->table].off;
    canvas_add_text(canvas, tree, hf.verdict, verdict_name(judgement->verdict));
    if (mistake)
        expert_add_info_format(canvas->pinfo, canvas_add_text(canvas, tree, hf.error, mistake),
                               &ei.error, "%s", mistake);
    for (Result result = RESULT_FAIL; result <= RESULT_UNCHECKED; result++)
        draw_findings(canvas, tree, judgement, result);
    draw_conditions(canvas, tree, judgement);
    draw_findings(canvas, tree, judgement, RESULT_PASS);
    if (off)
        generated(proto_tree_add_uint(tree, hf.rules_off, canvas->frame, 0, 0, off));
}

void tree_draw_record(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, const Record *record)
{
    Canvas canvas = open_canvas(tvb, pinfo, tree);
    if (record->text) {
        if (record->kind == RECORD_JUDGED)
            canvas_add_frame(&canvas, open_subtree(&canvas, "judged in a later frame"),
                             hf.judged_in, record->other_frame);
        return;
    }
    if ((record->kind == RECORD_CONTEXT || record->kind == RECORD_EVENT) && !record->mark &&
        !record->notice && !record->earlier && !record->flow && !record->decisions)
        return;

    canvas.message = tree && record->place.length ? hook_message_tvb(pinfo, record) : NULL;
    proto_tree *subtree = open_subtree(&canvas, summarise(&canvas, record));
    mark_column(&canvas, record);
    if (record->line)
        generated(proto_tree_add_uint(subtree, hf.line, tvb, 0, 0, record->line));
    for (const Decision *decision = record->decisions; decision; decision = decision->next)
        draw_decision(&canvas, subtree, decision);
    for (const FlowFinding *finding = record->flow; finding; finding = finding->next)
        draw_flow_finding(&canvas, subtree, finding);
    if (record->kind == RECORD_JUDGED)
        draw_judgement(&canvas, subtree, &record->judgement);
    else if (record->kind == RECORD_SKIPPED)
        canvas_add_text(&canvas, subtree, hf.skipped, record->skip_reason);
    else if (record->kind == RECORD_COPY)
        canvas_add_frame(&canvas, subtree, hf.copy_of, record->other_frame);
    for (const Record *earlier = record->earlier; earlier; earlier = earlier->earlier) {
        if (earlier->kind == RECORD_JUDGED)
            draw_earlier(&canvas, subtree, earlier);
    }
    draw_test_case(&canvas, subtree, record);
    if (record->notice)
        draw_notice(&canvas, subtree, record->notice);
    if (canvas.message && (record->kind == RECORD_JUDGED || record->kind == RECORD_SKIPPED))
        decoded_draw(&canvas, subtree);
}

void tree_draw_hidden(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, Hidden hidden)
{
    Canvas canvas = open_canvas(tvb, pinfo, tree);
    proto_tree *subtree = open_subtree(&canvas, "SIP is hidden in this frame");
    expert_add_info_format(pinfo, canvas_add_text(&canvas, subtree, hf.hidden, hidden.advice),
                           &ei.hidden, "%s", hidden.advice);
    canvas_add_frame(&canvas, subtree, hf.evidence, hidden.tunnel->frame);
    col_append_str(pinfo->cinfo, COL_INFO, " [imsconf: not decoded]");
}
