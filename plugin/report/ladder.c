/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/ladder.h"

#include "base/text.h"

enum { WIDTH = 640, TIME_X = 62, FRAME_X = 150, UE_X = 160, NETWORK_X = 530, ARROW_HEAD = 8 };
enum { TOP = 28, ROW = 26, TEXT_LINE = 16, TEXT_COLUMNS = 56 };

/* Of a long call, the start and the end are drawn, and between them only what has a finding. */
enum { FIRST_ROWS = 40, LAST_ROWS = 15 };

typedef struct {
    const AttemptRow *row;
    const Attempt *attempt;
} Rung;

typedef struct {
    const Writer *writer;
    GString *out;
    GArray *rungs;
    GHashTable *frames;
    Time start; /* of the attempt itself, so that a registration's times are negative */
    bool is_timed;
    guint y;
} Ladder;

static void add_rungs(Ladder *ladder, const Attempt *attempt)
{
    for (guint i = 0; attempt && i < attempt->row_count; i++) {
        Rung rung = {&attempt->rows[i], attempt};
        g_array_append_val(ladder->rungs, rung);
        g_hash_table_add(ladder->frames, GUINT_TO_POINTER(rung.row->frame));
    }
}

static gint compare_rungs(gconstpointer a, gconstpointer b)
{
    guint32 first = ((const Rung *)a)->row->frame;
    guint32 second = ((const Rung *)b)->row->frame;
    return (first > second) - (first < second);
}

static void write_centred(Ladder *ladder, const char *class, const char *text)
{
    ladder->y += TEXT_LINE;
    append_markup(ladder->out, "<text class=\"mid %s\" x=\"%d\" y=\"%u\">%s</text>\n", class,
                  (UE_X + NETWORK_X) / 2, ladder->y, text);
}

static void write_wrapped(Ladder *ladder, const char *class, const char *text)
{
    for (Slice rest = slice_of(text); rest.len;) {
        Slice line = slice_cut_word(&rest);
        for (Slice further = rest; further.len; rest = further) {
            Slice longer = slice_between(line.ptr, slice_end(slice_cut_word(&further)));
            if (longer.len > TEXT_COLUMNS)
                break;
            line = longer;
        }
        write_centred(ladder, class, arena_copy(ladder->writer->arena, line));
    }
}

/* When time runs out, one frame may carry the findings of several UEs. */
static bool is_own(const Ladder *ladder, const FlowFinding *finding)
{
    return !finding->about_frame ||
           g_hash_table_contains(ladder->frames, GUINT_TO_POINTER(finding->about_frame));
}

/* The worst result of a row's message, and of the flow findings on its frame. */
static Result worst_result(const Ladder *ladder, const AttemptRow *row)
{
    Result worst = g_strcmp0(row->verdict, verdict_name(VERDICT_FAIL)) ? RESULT_PASS : RESULT_FAIL;
    FOR_EACH_TAPPED (entry, ladder->writer->results, row->frame) {
        for (const FlowFinding *finding = entry->record->flow; finding; finding = finding->next) {
            if (is_own(ladder, finding))
                worst = MIN(worst, flow_finding_result(finding));
        }
    }
    return worst;
}

static void write_flow_findings(Ladder *ladder, guint32 frame)
{
    FOR_EACH_TAPPED (entry, ladder->writer->results, frame) {
        for (const FlowFinding *finding = entry->record->flow; finding; finding = finding->next) {
            if (!is_own(ladder, finding))
                continue;
            ShownFinding shown = flow_finding_show(ladder->writer->mask, finding);
            const char *result = result_name(shown.result);
            Arena *arena = ladder->writer->arena;
            write_centred(ladder, arena_printf(arena, "strong %s", result),
                          arena_printf(arena, "%s: %s", result, shown.rule->id));
            write_wrapped(ladder, result, shown.seen);
        }
    }
}

static void write_arrow(const Ladder *ladder, const AttemptRow *row)
{
    append_markup(ladder->out, "<path d=\"M%d %uH%d\"/>", UE_X, ladder->y, NETWORK_X);
    append_markup(ladder->out, "<path class=\"tip\" d=\"M%d %ul%d -4v8z\"/>",
                  row->from_ue ? NETWORK_X : UE_X, ladder->y,
                  row->from_ue ? -ARROW_HEAD : ARROW_HEAD);
    append_markup(ladder->out, "<text class=\"mid\" x=\"%d\" y=\"%u\">%s%s%s</text>",
                  (UE_X + NETWORK_X) / 2, ladder->y - 5,
                  mask_sentence(ladder->writer->mask, row->title), row->is_copy ? ", again" : "",
                  row->is_beside ? ", other call" : "");
}

static void write_rung(Ladder *ladder, const Rung *rung, bool decides)
{
    const AttemptRow *row = rung->row;
    GString *out = ladder->out;
    ladder->y += row->title ? ROW : TEXT_LINE;
    if (decides)
        append_markup(out, "<rect class=\"decides\" y=\"%u\" width=\"%d\" height=\"%d\"/>",
                      ladder->y - ROW + 7, WIDTH, ROW + TEXT_LINE - 2);
    append_markup(out, "<g class=\"%s%s\">", row->verdict ? row->verdict : "plain",
                  row->is_copy || row->is_beside ? " aside" : "");
    if (row->title)
        write_arrow(ladder, row);
    if (ladder->is_timed)
        append_markup(out, "<text class=\"end plain\" x=\"%d\" y=\"%u\">%s s</text>", TIME_X,
                      ladder->y + 4,
                      text_number(ladder->writer->arena,
                                  (double)(row->time - ladder->start) / G_USEC_PER_SEC, 3));
    append_markup(out, "<text class=\"end plain\" x=\"%d\" y=\"%u\">frame %u</text>", FRAME_X,
                  ladder->y + 4, row->frame);
    append_markup(out, "<text x=\"%d\" y=\"%u\">%s</text></g>\n", NETWORK_X + 10, ladder->y + 4,
                  row->verdict ? row->verdict : "");
    if (decides)
        write_centred(ladder, "strong",
                      arena_printf(ladder->writer->arena, "%s %s",
                                   attempt_kind_name(rung->attempt->kind),
                                   ending_name(rung->attempt->ending)));
}

static void write_rungs(Ladder *ladder)
{
    guint count = ladder->rungs->len;
    guint left_out = 0;
    for (guint i = 0; i < count; i++) {
        const Rung *rung = &g_array_index(ladder->rungs, Rung, i);
        guint32 frame = rung->row->frame;
        bool ends_frame = i + 1 == count || rung[1].row->frame != frame;
        bool decides =
            frame == rung->attempt->end_frame && (ends_frame || rung[1].attempt != rung->attempt);
        if (i >= FIRST_ROWS && i + LAST_ROWS < count && !decides &&
            worst_result(ladder, rung->row) == RESULT_PASS) {
            left_out++;
            continue;
        }
        if (left_out)
            write_centred(ladder, "plain",
                          arena_printf(ladder->writer->arena, "%u message%s left out", left_out,
                                       text_plural(left_out)));
        left_out = 0;
        write_rung(ladder, rung, decides);
        if (ends_frame)
            write_flow_findings(ladder, frame);
    }
}

bool ladder_has_failure(const Writer *writer, const Attempt *attempt)
{
    g_autoptr(GArray) rungs = g_array_new(FALSE, FALSE, sizeof(Rung));
    g_autoptr(GHashTable) frames = g_hash_table_new(NULL, NULL);
    Ladder ladder = {.writer = writer, .rungs = rungs, .frames = frames};
    add_rungs(&ladder, attempt);
    for (guint i = 0; i < attempt->row_count; i++) {
        if (worst_result(&ladder, &attempt->rows[i]) == RESULT_FAIL)
            return true;
    }
    return false;
}

void ladder_write(const Writer *writer, const Attempt *attempt)
{
    g_autoptr(GString) drawn = g_string_new(NULL);
    g_autoptr(GArray) rungs = g_array_new(FALSE, FALSE, sizeof(Rung));
    g_autoptr(GHashTable) frames = g_hash_table_new(NULL, NULL);
    if (!attempt->row_count)
        return;
    Ladder ladder = {writer, drawn, rungs, frames, attempt->rows[0].time, attempt->is_timed, TOP};
    add_rungs(&ladder, attempt->registration);
    add_rungs(&ladder, attempt);
    g_array_sort(rungs, compare_rungs);
    write_rungs(&ladder);

    guint height = ladder.y + TEXT_LINE;
    append_markup(writer->out,
                  "<svg class=\"ladder\" role=\"img\" aria-label=\"Ladder diagram\" "
                  "viewBox=\"0 0 %d %u\" width=\"%d\">\n",
                  WIDTH, height, WIDTH);
    g_string_append(writer->out, drawn->str);
    append_markup(writer->out,
                  "<g class=\"plain\"><text class=\"mid\" x=\"%d\" y=\"16\">UE</text>"
                  "<text class=\"mid\" x=\"%d\" y=\"16\">Network</text>"
                  "<path d=\"M%d 24V%uM%d 24V%u\"/></g></svg>\n",
                  UE_X, NETWORK_X, UE_X, height, NETWORK_X, height);
}
