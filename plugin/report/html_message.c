/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/html_message.h"

#include "base/text.h"

#define OPEN_FOLDS 5

const char *html_fold_state(const Writer *writer, const char *kind)
{
    return writer_count_name(writer, kind) <= OPEN_FOLDS ? " open" : "";
}

static void write_escaped(GString *out, Slice text)
{
    g_autoptr(GString) plain = g_string_new(NULL);
    while (text.len) {
        Slice line = slice_cut_line(&text);
        while (line.len) {
            text_append_escaped(plain, slice_cut(&line, '\t'));
            g_string_append(plain, line.ptr ? "\t" : "");
        }
        g_string_append(plain, text.ptr ? "\n" : "");
    }
    append_markup(out, "%s", plain->str);
}

/* Spans overlap, so each byte gets the worst result that covers it. */
static guint8 *mark_bytes(Arena *arena, const Judgement *judgement, const MaskedMessage *message)
{
    Slice text = message->text;
    guint8 *marks = memset(arena_alloc(arena, text.len + 1), RESULT_PASS, text.len);
    for (guint i = 0; i < judgement->finding_count; i++) {
        Finding finding = judgement->findings[i];
        Result result = finding_result(finding);
        for (size_t at = finding.offset;
             result <= RESULT_WARN && at < MIN(text.len, (size_t)finding.offset + finding.length);
             at++)
            marks[at] = (guint8)MIN(marks[at], result);
    }
    /* A stand-in is marked as a whole. */
    for (guint i = 0; i < message->cover_count; i++) {
        Slice span = message->covers[i].span;
        guint8 *covered = marks + (span.ptr - text.ptr);
        guint8 worst = RESULT_PASS;
        for (size_t at = 0; at < span.len; at++)
            worst = MIN(worst, covered[at]);
        memset(covered, worst, span.len);
    }
    return marks;
}

static void write_marked_text(const Writer *writer, const Tapped *entry)
{
    GString *out = writer->out;
    MaskedMessage message = mask_message(writer->mask, results_text(writer->results, entry));
    const guint8 *marks = mark_bytes(writer->arena, &entry->record->judgement, &message);
    g_string_append(out, "<pre>");
    for (size_t start = 0, end = 0; start < message.text.len; start = end) {
        while (end < message.text.len && marks[end] == marks[start])
            end++;
        if (marks[start] != RESULT_PASS)
            append_markup(out, "<mark class=\"%s\">", result_name(marks[start]));
        write_escaped(out, masked_span(writer->mask, &message,
                                       (Slice){message.text.ptr + start, end - start}));
        g_string_append(out, marks[start] != RESULT_PASS ? "</mark>" : "");
    }
    g_string_append(out, "</pre>\n");
}

static void write_finding(GString *out, const ShownFinding *finding, const char *label,
                          const char *text)
{
    const char *result = result_name(finding->result);
    append_markup(out,
                  "<dl class=\"finding %s\"><dt>%s</dt><dd><b><code>%s</code></b></dd>"
                  "<dt>%s</dt><dd>%s</dd><dt>Expected</dt><dd>%s</dd><dt>Clause</dt><dd>%s</dd>"
                  "<dt>%s</dt><dd>%s</dd>",
                  result, result, finding->rule->id,
                  finding->result == RESULT_UNCHECKED ? "Why" : "Seen", finding->seen,
                  finding->expected, finding->rule->clause, label, text);
    if (finding->line)
        append_markup(out, "<dt>Line</dt><dd>%u</dd>", finding->line);
    if (finding->note)
        append_markup(out, "<dt>Note</dt><dd>%s</dd>", finding->note);
    g_string_append(out, "</dl>\n");
}

void html_write_flow_finding(const Writer *writer, const Record *record,
                             const ShownFinding *finding)
{
    const char *place = record_place(writer->arena, record);
    const char *result = result_name(finding->result);
    append_markup(writer->out,
                  "<details%s><summary><span class=\"tag %s\">%s</span> %s: %s</summary>\n",
                  html_fold_state(writer, "flow"), result, result, place, finding->rule->id);
    write_finding(writer->out, finding, "Proof", place);
    g_string_append(writer->out, "</details>\n");
}

void html_write_message(const Writer *writer, const Tapped *entry)
{
    const Record *record = entry->record;
    const Judgement *judgement = &record->judgement;
    Arena *arena = writer->arena;
    if (judgement->verdict == VERDICT_PASS && !judgement->has_objection)
        return;
    const char *result =
        judgement->verdict == VERDICT_PASS ? "warn" : verdict_name(judgement->verdict);
    if (writer_count_name(writer, "messages") == 1)
        g_string_append(writer->out, "<h2>Messages with findings</h2>\n");
    append_markup(writer->out,
                  "<details%s><summary><span class=\"tag %s\">%s</span> %s: %s, %s</summary>\n"
                  "<div class=\"pair\">\n",
                  html_fold_state(writer, result), result, result, record_place(arena, record),
                  record_title(arena, record), judgement->label);
    write_marked_text(writer, entry);
    g_string_append(writer->out, "<div>\n");
    for (Outcome outcome = OUTCOME_FAIL; outcome >= OUTCOME_LACKING; outcome--) {
        for (guint i = 0; i < judgement->finding_count; i++) {
            Finding finding = judgement->findings[i];
            if (finding.outcome != outcome)
                continue;
            ShownFinding shown = finding_show(writer->mask, judgement, finding);
            write_finding(writer->out, &shown, "Applies",
                          finding_condition(arena, judgement, finding));
        }
    }
    append_markup(writer->out, "<p class=\"basis\">%s</p></div></div></details>\n",
                  judgement_counts(arena, judgement));
}
