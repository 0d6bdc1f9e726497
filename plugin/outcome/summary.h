/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Sums up the course of an attempt for the reports. */
#ifndef IMSCONF_OUTCOME_SUMMARY_H
#define IMSCONF_OUTCOME_SUMMARY_H

#include "outcome/course.h"

/* Without its rows, and without what only other attempts show. NULL if it proved to be none. */
Attempt *summarise_course(Arena *arena, const Course *course, Time now);
/* Says of a registration that no call follows it. */
void remark_no_call(Arena *arena, Attempt *attempt, const Course *course);

#endif
