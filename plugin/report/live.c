/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/live.h"

#include "report/colour.h"
#include "report/finding.h"

#define FAILURE "fail"

static void write_failure(GString *out, Arena *arena, const Record *record, ShownFinding finding)
{
    g_string_append_printf(out, REPORT_LIVE_MARK "%-10s %s: %s: %s\n", FAILURE,
                           finding_place(arena, record, &finding), finding.rule->id,
                           shown_sentence(arena, &finding));
}

static void write_record(GString *out, const Mask *mask, const Record *record)
{
    const Judgement *judgement = &record->judgement;
    for (guint i = 0; record->kind == RECORD_JUDGED && i < judgement->finding_count; i++) {
        if (judgement->findings[i].outcome == OUTCOME_FAIL)
            write_failure(out, mask->arena, record,
                          finding_show(mask, judgement, judgement->findings[i]));
    }
    for (const FlowFinding *finding = record->flow; finding; finding = finding->next) {
        if (finding->outcome == OUTCOME_FAIL)
            write_failure(out, mask->arena, record, flow_finding_show(mask, finding));
    }
    for (const Decision *decision = record->decisions; decision; decision = decision->next)
        g_string_append_printf(out, REPORT_LIVE_MARK "%-10s %s\n", ending_name(decision->ending),
                               mask_sentence(mask, session_decision_text(mask->arena, decision)));
}

void report_live_write(Sink *sink, const Session *session, const Record *record)
{
    g_autoptr(Arena) arena = arena_new_small();
    Mask mask = {arena, session_settings(session)->mask_reports};
    for (const Record *earlier = record->earlier; earlier; earlier = earlier->earlier)
        write_record(sink->text, &mask, earlier);
    write_record(sink->text, &mask, record);
    if (sink->text->len)
        sink_flush(sink);
}

void report_live_line(GString *out, Slice line, bool colour)
{
    Slice rest = slice_trim(line);
    Slice word = slice_cut(&rest, ' ');
    const char *code = ending_colour(
        slice_is(word, ending_name(ENDING_SUCCEEDED)) ? ENDING_SUCCEEDED : ENDING_OPEN);
    if (colour)
        g_string_append(out, slice_is(word, FAILURE) ? COLOUR_RED : code);
    g_string_append_printf(out, "%.*s%s %.*s\n", (int)word.len, word.ptr, colour ? COLOUR_OFF : "",
                           (int)rest.len, rest.len ? rest.ptr : "");
}
