/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report formats.
 * A document is an opening, a report for each capture, and a closing. A report is a head, a body
 * and a tail. tshark writes the body. Head and tail come from the Summary alone, so the imsconf
 * command can write them when it knows whether the file was read to its end. */
#ifndef IMSCONF_REPORT_FORMAT_H
#define IMSCONF_REPORT_FORMAT_H

#include "report/phrases.h"
#include "report/sink.h"
#include "report/tally.h"

/* The parts of a body that grow with the capture. */
typedef enum {
    SECTION_ATTEMPTS,
    SECTION_SKIPPED,
    SECTION_TEST_CASES,
    SECTION_FLOW_FINDINGS,
    SECTION_MESSAGES,
    SECTION_COUNT,
} ReportSection;

/* What a format has at hand for one entry of a section. */
typedef struct {
    GString *out;
    const Results *results;
    const Mask *mask;
    Arena *arena;      /* until the next entry */
    Phrases *phrases;  /* until the end of the section */
    GHashTable *names; /* for writer_count_name() */
} Writer;

/* How often a name has been given in the report, with this time. */
static inline guint writer_count_name(const Writer *writer, const char *name)
{
    guint count = GPOINTER_TO_UINT(g_hash_table_lookup(writer->names, name)) + 1;
    g_hash_table_insert(writer->names, g_strdup(name), GUINT_TO_POINTER(count));
    return count;
}

/* A body in the making. `write_section` puts the entries of a section between two texts, which
 * are left out if it has none. */
typedef struct Body {
    GString *out;
    const Tally *tally;
    void (*write_section)(struct Body *body, ReportSection section, const char *before,
                          const char *after);
} Body;

/* A line of the table of test cases over several captures. */
typedef struct {
    const char *id;
    const char *title;
    Verdicts runs;
} OverviewRow;

/* The worst of its runs, or "not run". */
static inline const char *overview_row_verdict(const OverviewRow *row)
{
    for (guint verdict = VERDICT_COUNT; verdict--;) {
        if (row->runs[verdict])
            return verdict_name(verdict);
    }
    return "not run";
}

typedef struct {
    Arena *arena;
    const Summary *summaries;
    guint count;
    bool several; /* the shape for several captures, even if there is one */
    Verdict verdict;
    GArray *rows; /* OverviewRow, with `several` */
} Overview;

typedef struct {
    const char *name;

    void (*opening)(GString *out, const Overview *overview);
    void (*head)(GString *out, Arena *arena, const Summary *summary);
    void (*body)(Body *body);
    void (*tail)(GString *out, Arena *arena, const Summary *summary);
    const char *between_reports;
    const char *closing;
    const char *closing_several;
    /* With several captures, the capture's name is put after each such text in a body. */
    const char *takes_title;

    /* NULL for a section that the format does not have. */
    void (*attempt)(const Writer *writer, const Attempt *attempt);
    void (*skipped)(const Writer *writer, const Tapped *entry);
    void (*test_case)(const Writer *writer, const TestCaseResult *test_case);
    void (*flow_finding)(const Writer *writer, const Record *record, const ShownFinding *finding);
    void (*message)(const Writer *writer, const Tapped *entry);
    const char *between_entries;
} ReportFormat;

extern const ReportFormat TEXT_FORMAT, JSON_FORMAT, JUNIT_FORMAT, HTML_FORMAT;

/* Ended by NULL. */
extern const ReportFormat *const REPORT_FORMATS[];

const ReportFormat *report_format_named(Slice name);

#endif
