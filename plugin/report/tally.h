/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a report says of a capture as a whole. It is all copied, so it outlives the sessions. */
#ifndef IMSCONF_REPORT_TALLY_H
#define IMSCONF_REPORT_TALLY_H

#include "report/finding.h"
#include "report/results.h"
#include "report/summary.h"

#define SHOWN_OCCURRENCES 10

/* The findings of one rule with one result. */
typedef struct {
    const char *id;
    const char *clause;
    guint count;
    const char *first[SHOWN_OCCURRENCES]; /* "frame 5: SENTENCE" */
} RuleGroup;

typedef struct {
    Summary summary;
    const char *test_case;
    GPtrArray *basis; /* what the results rest on, in a few lines */
    GPtrArray *notes;
    GPtrArray *groups[RESULT_PASS]; /* unchecked: only what is inconclusive */
    Arena *arena;

    /* Private. */
    GArray *hidden;
    guint sessions;
} Tally;

Tally *tally_new(void);
void tally_free(Tally *tally);

void tally_add(Tally *tally, const Results *results);

/* A frame that could not be read. `is_signalling` is false if it may well hold no SIP or NAS. */
void tally_add_hidden(Tally *tally, const char *advice, bool is_signalling, guint32 frame);

/* Adds the notes that depend on the whole capture. */
void tally_finish(Tally *tally);

#endif
