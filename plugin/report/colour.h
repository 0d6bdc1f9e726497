/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Colours for a terminal. The text format always writes them, and its Sink may take them out. */
#ifndef IMSCONF_REPORT_COLOUR_H
#define IMSCONF_REPORT_COLOUR_H

#include "outcome/attempt.h"

/* All of one length. */
#define COLOUR_RED "\033[31m"
#define COLOUR_GREEN "\033[32m"
#define COLOUR_YELLOW "\033[33m"
#define COLOUR_BOLD "\033[01m"
#define COLOUR_OFF "\033[00m"

/* For the name of a verdict, a finding's result or a step's. */
static inline const char *result_colour(const char *name)
{
    Slice result = slice_of(name);
    if (slice_is(result, "pass"))
        return COLOUR_GREEN;
    if (slice_is(result, "fail"))
        return COLOUR_RED;
    return slice_is(result, "warn") || slice_is(result, "inconclusive") ? COLOUR_YELLOW
                                                                        : COLOUR_OFF;
}

/* Red is kept for faults of the UE. */
static inline const char *ending_colour(Ending ending)
{
    return ending == ENDING_SUCCEEDED ? COLOUR_GREEN : COLOUR_YELLOW;
}

#endif
