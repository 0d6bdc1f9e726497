/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The course of one attempt in SIP, and how it ends. */
#ifndef IMSCONF_OUTCOME_COURSE_H
#define IMSCONF_OUTCOME_COURSE_H

#include "engine/recorder.h"
#include "timeline/fragments.h"

/* All that the sentence on an outcome says, so that later frames do not change it. */
typedef struct {
    Decision decision;
    const struct Course *course;
    const Transaction *transaction; /* that it ended in; NULL if the capture lacks it */
    const char *status_text;        /* such as "403 Forbidden", if a response decides it */
    const char *cause;              /* in the words of the message, or NULL */
    Time time;
    guint32 frame;
    guint16 status;
    guint16 sendings; /* of the request */
    guint16 provisional_status;
    Obstacle obstacle;
} Conclusion;

typedef struct Course {
    const Device *device;
    const Call *call;                  /* its latest try; NULL for a registration */
    const Fragment *fragment;          /* in place of all else, if only that was captured */
    const Transaction *latest;         /* INVITE or REGISTER; NULL if the capture began later */
    const struct Course *registration; /* that a call was made in or after */
    const Conclusion *conclusion;      /* NULL while it is open */
    const char *release_cause;         /* from the UE's CANCEL, or either side's BYE */
    Time time;
    guint32 frame;
    guint32 cancel_frame; /* of the UE's CANCEL, or of its BYE in an early dialog */
    bool cancels_one_fork;
    bool began_as_fragment;
    bool is_timed;
} Course;

typedef struct {
    GPtrArray *courses;
    GPtrArray *of_fragments; /* those of them that no call has taken over */
} Outcomes;

void outcomes_init(Outcomes *outcomes);
void outcomes_clear(Outcomes *outcomes);

/* Takes a followed event, after the timeline has. Returns its attempt, or NULL. */
Course *outcomes_follow(Outcomes *outcomes, Recorder *recorder);
/* The same for the first fragment of a request, which the event stands for. */
Course *outcomes_follow_fragment(Outcomes *outcomes, Recorder *recorder, Fragment *fragment);
/* How the attempt stands if the capture ends at `now`. */
Conclusion course_conclude(const Course *course, Time now);

#endif
