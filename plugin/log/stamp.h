/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads the time in a line of a log. Time zones are ignored, since only differences count. */
#ifndef IMSCONF_LOG_STAMP_H
#define IMSCONF_LOG_STAMP_H

#include "context/envelope.h"

typedef struct {
    Time time; /* since 1970, since the year's start, or since midnight or some start */
    bool has_date;
    bool has_year;
    bool has_fraction;
} Stamp;

bool stamp_find(Slice line, Stamp *stamp);

/* True if a time stands near the start of a line that is no SIP or XML, as in a logger's own. */
bool stamp_leads(Slice line);

/* The time of a stamp that follows one at `previous`, across midnight or a new year. */
Time stamp_after(const Stamp *stamp, Time previous);

#endif
