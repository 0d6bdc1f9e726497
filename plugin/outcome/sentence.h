/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Puts an outcome into plain words. */
#ifndef IMSCONF_OUTCOME_SENTENCE_H
#define IMSCONF_OUTCOME_SENTENCE_H

#include "outcome/course.h"

const char *sentence_of(Arena *arena, const Conclusion *conclusion);
/* The same for the `describe` of a Conclusion's decision. */
const char *sentence_of_decision(Arena *arena, const Decision *decision);
/* Such as "0.2 s". */
const char *seconds_text(Arena *arena, Time span);
/* Such as "the TCP connection to port 5060 was refused (frame 4)"; NULL for no obstacle. */
const char *obstacle_text(Arena *arena, const Obstacle *obstacle);
/* A call's Request-URI, safe to show; NULL for a registration. */
const char *course_target(Arena *arena, const Course *course);

#endif
