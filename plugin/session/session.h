/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One capture: takes its frames in order, and keeps the result for each. */
#ifndef IMSCONF_SESSION_SESSION_H
#define IMSCONF_SESSION_SESSION_H

#include "testcase/catalog.h"
#include "testcase/result.h"
#include "timeline/timeline.h"

typedef struct Session Session;

/* Copies the settings. A NULL `ruleset` or `catalog` is loaded as they say. */
Session *session_new(const Settings *settings, const Ruleset *ruleset, const Catalog *catalog);
void session_free(Session *session);

/* Under a read filter, a frame takes the number of one that was dropped; that one's records go. */
void session_begin_frame(Session *session, guint32 frame);
/* Returns the message's record, or NULL if there is nothing to say about it. */
Record *session_feed(Session *session, Slice bytes, const Envelope *envelope);
/* The first IP fragment of a packet that is not whole yet, from the SIP start line on. */
void session_feed_fragment(Session *session, Slice bytes, const Envelope *envelope);
/* Trouble with the packet that the envelope describes, in either direction. */
void session_feed_obstacle(Session *session, const Envelope *envelope, Obstacle obstacle);
/* SIP between the envelope's addresses was lost or cannot be decoded. */
void session_feed_hidden(Session *session, const Envelope *envelope);
/* Lets time pass, after whatever the frame has brought. */
void session_feed_time(Session *session, guint32 frame, Time stamp, bool has_message);

/* The first record of a frame, or NULL. */
const Record *session_records(const Session *session, guint32 frame);

/* The results so far, in the capture's order: TestCaseResult and Attempt. The caller frees the
 * arrays; all else is in `arena`. */
GPtrArray *session_test_cases(const Session *session, Arena *arena);
GPtrArray *session_attempts(const Session *session, Arena *arena, const GPtrArray *test_cases);
/* The sentence on an attempt, as it stood on the frame that decided it. */
static inline const char *session_decision_text(Arena *arena, const Decision *decision)
{
    return decision->describe(arena, decision);
}

/* Memory for passing use between two messages. */
Arena *session_scratch(const Session *session);
const Settings *session_settings(const Session *session);
const Ruleset *session_ruleset(const Session *session);
const Tunnels *session_tunnels(const Session *session);
const MediaIndex *session_media(const Session *session);
/* A mistake in the preferences or in the rules file, or NULL. */
const char *session_mistake(const Session *session);

#endif
