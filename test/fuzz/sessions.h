/* SPDX-License-Identifier: GPL-2.0-or-later */
/* For the targets that run a session. Rules and test cases load once, since that takes longer than
 * most inputs. */
#ifndef IMSCONF_TEST_FUZZ_SESSIONS_H
#define IMSCONF_TEST_FUZZ_SESSIONS_H

#include "fuzz.h"

#include "report/document.h"
#include "session/session.h"

static inline Arena *lasting_arena(void)
{
    static Arena *arena;
    if (!arena)
        arena = arena_new();
    return arena;
}

static inline const Ruleset *built_in_rules(guint edition)
{
    static const Ruleset *editions[NEWEST_EDITION + 1];
    if (!editions[edition])
        editions[edition] = ruleset_load(lasting_arena(), edition, NULL);
    return editions[edition];
}

static inline const Catalog *built_in_test_cases(void)
{
    static const Catalog *catalog;
    if (!catalog)
        catalog = catalog_load(lasting_arena(), NULL, NULL);
    return catalog;
}

/* Writes the report, and frees both. */
static inline void finish(Session *session, Report *report)
{
    report_end_session(report, session);
    session_free(session);
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    report_write_document(out, report, NULL);
    g_assert(fclose(out) == 0);
    assert_printable(text);
    free(text);
    report_free(report);
}

#endif
