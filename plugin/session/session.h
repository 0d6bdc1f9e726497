/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One capture: takes its SIP messages in order, and keeps the result for each frame. */
#ifndef IMSCONF_SESSION_SESSION_H
#define IMSCONF_SESSION_SESSION_H

#include "testcase/result.h"
#include "testcase/run.h"
#include "timeline/tunnel.h"

typedef struct Session Session;

/* Copies the settings. A NULL `ruleset` is loaded as they say; `install` may be NULL too. */
Session *session_new(const Settings *settings, const Ruleset *ruleset, KeyInstaller install);
void session_free(Session *session);

/* Under a read filter, a frame takes the number of one that was dropped; that one's records go. */
void session_begin_frame(Session *session, guint32 frame);

/* Returns the message's record, or NULL if there is nothing to say about it. */
Record *session_feed(Session *session, Slice bytes, const Envelope *envelope);

/* The first record of a frame, or NULL. */
const Record *session_records(const Session *session, guint32 frame);

/* The results so far, in the capture's order: TestCaseResult and Attempt. The caller frees the
 * arrays; all else is in `arena`. */
GPtrArray *session_test_cases(const Session *session, Arena *arena);
GPtrArray *session_attempts(const Session *session, Arena *arena, const GPtrArray *test_cases);
/* The sentence on an attempt, as it stood on the frame that decided it. */
const char *session_decision_text(Arena *arena, const Decision *decision);

/* Memory for passing use between two messages. */
Arena *session_scratch(const Session *session);

const Settings *session_settings(const Session *session);
const Ruleset *session_ruleset(const Session *session);
const Tunnels *session_tunnels(const Session *session);

/* A mistake in the preferences or in the rules file, or NULL. */
const char *session_mistake(const Session *session);

#endif
