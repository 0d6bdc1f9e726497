/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The course of one attempt in NAS, and the words for it. */
#ifndef IMSCONF_OUTCOME_BEARER_COURSE_H
#define IMSCONF_OUTCOME_BEARER_COURSE_H

#include "engine/record.h"
#include "timeline/nas_ue.h"

typedef struct BearerCourse {
    Decision decision; /* ENDING_OPEN until something decides it */
    const NasUe *ue;
    const NasEvent *first;
    const NasEvent *request;  /* for the bearer that an attach asks for; else NULL or `first` */
    const NasEvent *accept;   /* of an attach */
    const NasEvent *end;      /* that decides it, or NULL */
    const NasEvent *release;  /* after it has succeeded, or NULL */
    guint32 no_support_frame; /* where the network had announced no emergency bearers, or 0 */
    bool is_hidden;           /* a cipher may hide its outcome */
    IpAddress address;        /* that the bearer was given */
} BearerCourse;

/* For the `describe` of a course's decision. */
const char *bearer_sentence(Arena *arena, const Decision *decision);
Attempt *bearer_summary(Arena *arena, const BearerCourse *course);

/* Such as "IMEI not accepted (cause 5)"; NULL if the event gives none. */
const char *nas_cause_text(Arena *arena, const NasEvent *event);

#endif
