/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The model that every report format is written from. */
#ifndef IMSCONF_REPORT_REPORT_H
#define IMSCONF_REPORT_REPORT_H

#include "engine/wording.h"
#include "report/mask.h"
#include "session/session.h"

typedef struct {
    const Record *record;
    Slice text; /* masked */
} ReportMessage;

typedef struct {
    const ReportMessage *message;
    Finding finding;
} Occurrence;

/* The findings of one rule with one result. */
typedef struct {
    const Rule *rule;
    GArray *occurrences;
} RuleGroup;

/* Frames whose SIP is hidden, for one reason. */
typedef struct {
    const char *advice;
    bool negotiated; /* by a sec-agree in the capture; otherwise they may well not be SIP */
    guint32 first_frame;
    guint count;
} HiddenFrames;

typedef struct {
    Arena *arena;
    Arena *scratch; /* for a format's passing texts */
    const Session *session;
    MaskLevel mask;
    GPtrArray *messages; /* the judged ones */
    GPtrArray *runs;
    GHashTable *known_runs;
    GPtrArray *notices;
    GArray *hidden;
    GPtrArray *groups[RESULT_PASS]; /* unchecked: only what made a message inconclusive */
    guint verdicts[VERDICT_FAIL + 1];
    guint skipped;
    guint copies;
} Report;

Report *report_new(const Session *session);
void report_free(Report *report);

/* `text` is the message; the records that this one brought into scope are added with it. */
void report_add(Report *report, const Record *record, Slice text);
void report_add_hidden(Report *report, const char *advice, bool negotiated, guint32 frame);

/* Finding nothing is inconclusive, never a pass. */
Verdict report_verdict(const Report *report);

/* The verdict with its counts, in a sentence. */
const char *report_conclusion(const Report *report);

/* What the results rest on, as NULL-ended lists. */
const char *const *report_declared(const Report *report);
const char *const *report_rules_off(const Report *report);

/* The same and the version in a few lines, then notes on hidden traffic and on the calls. */
const char *const *report_basis(const Report *report);
const char *const *report_notes(const Report *report);

const char *report_title(const Report *report);

/* A finding's texts, masked. For a pass, `seen` is the text that met the rule. */
const char *report_seen(const Report *report, Occurrence occurrence);
const char *report_expected(const Report *report, Occurrence occurrence);

/* "SEEN; expected EXPECTED", with the rule's note. */
const char *report_sentence(const Report *report, Occurrence occurrence);

#define REPORT_DISCLAIMER "A pass is no certification: it covers only what the capture shows."

#endif
