/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/report.h"

#define COPIED_BYTES (1 << 16)

struct Report {
    const ReportFormat *format;
    bool filtered;
    bool masked;
    Tally *tally;
    Results *results;            /* of the open session, or NULL */
    Spool *ended[SECTION_COUNT]; /* the entries of the sessions before it */
    GHashTable *names;
};

/* A section being written. */
typedef struct {
    const ReportFormat *format;
    Sink *sink;
    Writer writer;
    const char *due; /* before the next entry */
    bool has_entries;
} Sequence;

typedef struct {
    Body body;
    Report *report;
    Sink *sink;
} ReportBody;

Report *report_new(const ReportFormat *format, bool filtered)
{
    Report *report = g_new(Report, 1);
    *report = (Report){
        .format = format,
        .filtered = filtered,
        .tally = tally_new(),
        .names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
    };
    for (ReportSection section = 0; section < SECTION_COUNT; section++)
        report->ended[section] = spool_new();
    return report;
}

void report_free(Report *report)
{
    for (ReportSection section = 0; section < SECTION_COUNT; section++)
        spool_free(report->ended[section]);
    g_hash_table_unref(report->names);
    g_clear_pointer(&report->results, results_free);
    tally_free(report->tally);
    g_free(report);
}

const ReportFormat *report_format(const Report *report)
{
    return report->format;
}

bool report_is_masked(const Report *report)
{
    return report->masked;
}

static Results *results_of(Report *report, const Session *session)
{
    if (!report->results)
        report->results = results_new(session);
    return report->results;
}

void report_add(Report *report, const Session *session, const Record *record, Slice text)
{
    results_add(results_of(report, session), record, text);
}

void report_add_hidden(Report *report, const char *advice, bool is_signalling, guint32 frame)
{
    tally_add_hidden(report->tally, advice, is_signalling, frame);
}

/* Returns the writer, ready for the next entry. */
static const Writer *next_entry(Sequence *sequence)
{
    arena_reset(sequence->writer.arena);
    sink_pause(sequence->sink);
    g_string_append(sequence->sink->text, sequence->due);
    sequence->due = sequence->format->between_entries;
    sequence->has_entries = true;
    return &sequence->writer;
}

static void write_record(Sequence *sequence, ReportSection section, const Tapped *entry)
{
    const ReportFormat *format = sequence->format;
    const Record *record = entry->record;
    if (section == SECTION_SKIPPED && format->skipped && is_skipped_invite(record))
        format->skipped(next_entry(sequence), entry);
    if (section == SECTION_MESSAGES && format->message && record->kind == RECORD_JUDGED)
        format->message(next_entry(sequence), entry);
    if (section != SECTION_FLOW_FINDINGS || !format->flow_finding)
        return;
    for (const FlowFinding *finding = record->flow; finding; finding = finding->next) {
        const Writer *writer = next_entry(sequence);
        ShownFinding shown = flow_finding_show(writer->mask, finding);
        format->flow_finding(writer, record, &shown);
    }
}

/* The open session's entries, after those of the ended ones or else after `before`. Returns
 * whether the section has any. */
static bool write_entries(Report *report, ReportSection section, Sink *sink, const char *before)
{
    const ReportFormat *format = report->format;
    const Results *results = report->results;
    bool has_entries = spool_length(report->ended[section]);
    if (!results)
        return has_entries;
    g_autoptr(Phrases) phrases = phrases_new();
    Sequence sequence = {
        .format = format,
        .sink = sink,
        .writer = {sink->text, results, &results->mask, results->mask.arena, phrases,
                   report->names},
        .due = has_entries ? format->between_entries : before,
        .has_entries = has_entries,
    };
    if (section == SECTION_ATTEMPTS) {
        for (guint i = 0; i < results->attempts->len; i++)
            format->attempt(next_entry(&sequence), results->attempts->pdata[i]);
    } else if (section == SECTION_TEST_CASES) {
        for (guint i = 0; i < results->test_cases->len; i++)
            format->test_case(next_entry(&sequence), results->test_cases->pdata[i]);
    } else {
        for (guint i = 0; i < results->entries->len; i++)
            write_record(&sequence, section, &g_array_index(results->entries, Tapped, i));
    }
    return sequence.has_entries;
}

static void count_session(Report *report, const Session *session)
{
    Results *results = results_of(report, session);
    results_complete(results, report->filtered);
    tally_add(report->tally, results);
    report->masked |= results->mask.is_on;
}

void report_end_session(Report *report, const Session *session)
{
    count_session(report, session);
    for (ReportSection section = 0; section < SECTION_COUNT; section++) {
        Sink sink = sink_for_piece(NULL, report->ended[section]);
        write_entries(report, section, &sink, "");
        sink_close(&sink);
    }
    g_clear_pointer(&report->results, results_free);
}

const Summary *report_finish(Report *report, const Session *session)
{
    if (session)
        count_session(report, session);
    tally_finish(report->tally);
    return &report->tally->summary;
}

static void write_section(Body *body, ReportSection section, const char *before, const char *after)
{
    Report *report = ((ReportBody *)body)->report;
    Sink *sink = ((ReportBody *)body)->sink;
    guint64 length = spool_length(report->ended[section]);
    g_string_append(sink->text, length ? before : "");
    for (guint64 offset = 0; offset < length; offset += COPIED_BYTES) {
        spool_read(report->ended[section], offset, (size_t)MIN(COPIED_BYTES, length - offset),
                   sink->text);
        sink_pause(sink);
    }
    if (write_entries(report, section, sink, before))
        g_string_append(sink->text, after);
}

void report_write_body(Report *report, Sink *sink)
{
    ReportBody body = {{sink->text, report->tally, write_section}, report, sink};
    report->format->body(&body.body);
}
