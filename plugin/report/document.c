/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/document.h"

#include "base/text.h"
#include "testcase/catalog.h"

#include <glib/gstdio.h>

#define OPENING_MARK "imsconf-summary: "
#define CLOSING_MARK "\nimsconf-end\n"
#define COPIED_BYTES (1 << 16)

void report_write_document(FILE *out, Report *report, const Session *session)
{
    const ReportFormat *format = report_format(report);
    const Summary *summary = report_finish(report, session);
    g_autoptr(Arena) arena = arena_new();
    Sink sink = sink_for_document(out, report_is_masked(report), false);
    Overview overview = {arena, summary, 1, false, summary_verdict(summary), NULL};
    format->opening(sink.text, &overview);
    format->head(sink.text, arena, summary);
    report_write_body(report, &sink);
    format->tail(sink.text, arena, summary);
    g_string_append(sink.text, format->closing);
    sink_close(&sink);
}

void report_write_marked_body(FILE *out, Report *report, const Session *session)
{
    g_autofree char *summary = summary_pack(report_finish(report, session));
    Sink sink = sink_for_piece(out, NULL);
    g_string_append_printf(sink.text, "\n" OPENING_MARK "%s\n", summary);
    report_write_body(report, &sink);
    g_string_append(sink.text, CLOSING_MARK);
    sink_close(&sink);
}

/* Reads up to the opening mark, and returns the rest of its line; NULL if there is none. */
static char *read_summary_line(GIOChannel *file)
{
    g_autoptr(GString) line = g_string_new(NULL);
    while (g_io_channel_read_line_string(file, line, NULL, NULL) == G_IO_STATUS_NORMAL) {
        if (g_str_has_prefix(line->str, OPENING_MARK))
            return g_strdup(line->str + strlen(OPENING_MARK));
    }
    return NULL;
}

static GIOChannel *open_bytes(const char *path)
{
    GIOChannel *file = path ? g_io_channel_new_file(path, "r", NULL) : NULL;
    if (file) {
        g_io_channel_set_encoding(file, NULL, NULL);
        g_io_channel_set_buffer_size(file, COPIED_BYTES);
    }
    return file;
}

/* Appends the next piece. False at the end of the file. */
static bool read_piece(GIOChannel *file, GString *out)
{
    gsize start = out->len;
    gsize count = 0;
    g_string_set_size(out, start + COPIED_BYTES);
    g_io_channel_read_chars(file, out->str + start, COPIED_BYTES, &count, NULL);
    g_string_truncate(out, start + count);
    return count;
}

/* Another plugin may print something after the mark. */
bool report_body_is_whole(const char *body_path)
{
    g_autoptr(GIOChannel) file = open_bytes(body_path);
    g_autoptr(GString) end = g_string_new(NULL);
    GStatBuf status;
    if (!file || g_stat(body_path, &status) != 0)
        return false;
    g_io_channel_seek_position(file, MAX(0, status.st_size - COPIED_BYTES), G_SEEK_SET, NULL);
    return read_piece(file, end) && strstr(end->str, CLOSING_MARK);
}

static bool read_summary(Arena *arena, const char *body_path, Summary *summary)
{
    g_autoptr(GIOChannel) file = report_body_is_whole(body_path) ? open_bytes(body_path) : NULL;
    g_autofree char *line = file ? read_summary_line(file) : NULL;
    return line && summary_unpack(arena, line, summary);
}

/* Takes the whole lines off `pending`, up to the closing mark. False once it has met that. */
static bool move_lines(GString *pending, GString *lines)
{
    const char *mark = strstr(pending->str, CLOSING_MARK);
    const char *end = mark ? mark : strrchr(pending->str, '\n');
    gssize length = end ? end - pending->str : 0;
    g_string_truncate(lines, 0);
    g_string_append_len(lines, pending->str, length);
    g_string_erase(pending, 0, length);
    return !mark;
}

/* `titled` is what takes the place of the format's takes_title, or NULL. */
static void copy_body(Sink *sink, const ReportFormat *format, const char *path, const char *titled)
{
    g_autoptr(GIOChannel) file = open_bytes(path);
    g_autofree char *summary = file ? read_summary_line(file) : NULL;
    g_autoptr(GString) pending = g_string_new(NULL);
    g_autoptr(GString) lines = g_string_new(NULL);
    for (bool more = summary; more && read_piece(file, pending);) {
        more = move_lines(pending, lines);
        if (titled)
            g_string_replace(lines, format->takes_title, titled, 0);
        g_string_append_len(sink->text, lines->str, (gssize)lines->len);
        sink_pause(sink);
    }
}

static void write_empty_body(Sink *sink, const ReportFormat *format)
{
    g_autoptr(Report) report = report_new(format, false);
    report_finish(report, NULL);
    report_write_body(report, sink);
}

static OverviewRow *row_of(GArray *rows, const char *id, const char *title)
{
    guint i = 0;
    while (i < rows->len && strcmp(g_array_index(rows, OverviewRow, i).id, id) != 0)
        i++;
    if (i == rows->len) {
        OverviewRow first = {.id = id, .title = title};
        g_array_append_val(rows, first);
    }
    return &g_array_index(rows, OverviewRow, i);
}

static void add_rows(Overview *overview, const Mask *mask, const Settings *settings)
{
    const Catalog *catalog = catalog_load(overview->arena, NULL, settings->text[TEXT_TEST_CASES]);
    for (const TestCase *known = catalog->test_cases; known < catalog->test_cases + catalog->count;
         known++)
        row_of(overview->rows, known->id, mask_unless_built_in(mask, known->title));
    for (guint i = 0; i < overview->count; i++) {
        const GArray *counts = overview->summaries[i].test_cases;
        for (guint j = 0; j < counts->len; j++) {
            const TestCaseCount *count = &g_array_index(counts, TestCaseCount, j);
            OverviewRow *row = row_of(overview->rows, count->id, "");
            for (Verdict verdict = 0; verdict < VERDICT_COUNT; verdict++)
                row->runs[verdict] += count->runs[verdict];
        }
    }
}

/* Returns whether the input has a body. */
static bool summarise(const Mask *mask, const ReportInput *input, Summary *summary)
{
    *summary = summary_empty();
    bool has_body = read_summary(mask->arena, input->body_path, summary);
    const char *problem = input->problem || has_body ? input->problem : "tshark gave no report";
    summary->title = mask_value(mask, STAND_IN_FILE, slice_of(input->name));
    if (problem)
        summary->problem = mask_sentence(mask, text_show(mask->arena, slice_of(problem)));
    return has_body;
}

Verdict report_document_write(FILE *out, const ReportFormat *format, const ReportInput *inputs,
                              guint count, const DocumentOptions *options)
{
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(OverviewRow));
    Mask mask = {arena, options->settings->mask_reports};
    Summary *summaries = arena_array(arena, Summary, count);
    bool *has_body = arena_array(arena, bool, count);
    Overview overview = {arena, summaries, count, options->several, VERDICT_PASS, rows};
    for (guint i = 0; i < count; i++) {
        has_body[i] = summarise(&mask, &inputs[i], &summaries[i]);
        overview.verdict = MAX(overview.verdict, summary_verdict(&summaries[i]));
    }
    if (options->several)
        add_rows(&overview, &mask, options->settings);

    Sink sink = sink_for_document(out, mask.is_on, options->colour);
    format->opening(sink.text, &overview);
    for (guint i = 0; i < count; i++) {
        g_autoptr(GString) titled = g_string_new(format->takes_title);
        append_markup(titled, "%s: ", summaries[i].title ? summaries[i].title : "");
        g_string_append(sink.text, i ? format->between_reports : "");
        format->head(sink.text, arena, &summaries[i]);
        if (has_body[i])
            copy_body(&sink, format, inputs[i].body_path,
                      options->several && format->takes_title ? titled->str : NULL);
        else
            write_empty_body(&sink, format);
        format->tail(sink.text, arena, &summaries[i]);
        summary_clear(&summaries[i]);
    }
    g_string_append(sink.text, options->several ? format->closing_several : format->closing);
    sink_close(&sink);
    return overview.verdict;
}
