/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What one session has found, as the formats read it. It points into that session, so a report
 * writes it out or copies it before the session ends. */
#ifndef IMSCONF_REPORT_RESULTS_H
#define IMSCONF_REPORT_RESULTS_H

#include "report/mask.h"
#include "report/spool.h"
#include "session/session.h"

/* A record that the tap has passed on. */
typedef struct {
    const Record *record;
    guint64 offset; /* of its bytes in the spool */
    guint32 length;
} Tapped;

typedef struct {
    const Session *session;
    Mask mask;       /* its arena is reset after each entry of a report */
    GArray *entries; /* Tapped; by frame once the results are complete */
    GPtrArray *attempts;
    GPtrArray *test_cases;

    /* Private. */
    Arena *arena;
    Spool *texts;
    GString *text;
    GHashTable *called_in;
} Results;

Results *results_new(const Session *session);
void results_free(Results *results);

/* `text` is the message. The records that this one brought into scope are added with it. */
void results_add(Results *results, const Record *record, Slice text);

/* Fetches the attempts and test cases anew; if `filtered`, only those that an entry belongs to. */
void results_complete(Results *results, bool filtered);

/* The entries of a frame, one by one. Start with NULL. */
const Tapped *results_next_in_frame(const Results *results, guint32 frame, const Tapped *previous);

#define FOR_EACH_TAPPED(entry, results, frame)                                                     \
    for (const Tapped *(entry) = NULL; ((entry) = results_next_in_frame(results, frame, entry));)

/* The message as it was captured, until the next call. */
Slice results_text(const Results *results, const Tapped *entry);

/* True for a registration that one of the calls was made in or after. */
bool results_has_call_in(const Results *results, const Attempt *registration);

static inline bool is_skipped_invite(const Record *record)
{
    return record->kind == RECORD_SKIPPED && record->method == METHOD_INVITE && !record->status;
}

#endif
