/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the files of this folder share. */
#ifndef IMSCONF_SESSION_STATE_H
#define IMSCONF_SESSION_STATE_H

#include "flow/flow.h"
#include "outcome/bearer.h"
#include "outcome/course.h"
#include "session/nas_notices.h"
#include "session/notices.h"
#include "session/session.h"
#include "testcase/runs.h"

struct Session {
    Arena *scratch; /* emptied for each message */
    Store store;
    Settings settings;
    const char *mistake;
    const Ruleset *ruleset;

    Timeline timeline;
    Flow flow;
    Outcomes outcomes;
    BearerOutcomes bearers;
    Runs *runs;
    Notices notices;
    NasNotices nas_notices;

    GPtrArray *frames; /* the first record of each, in their order */
    guint32 latest_frame;
    bool is_timed;
};

#endif
