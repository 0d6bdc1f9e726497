/* SPDX-License-Identifier: GPL-2.0-or-later */
/* From the inputs to the report and the exit status. */
#ifndef IMSCONF_COMMAND_JUDGE_H
#define IMSCONF_COMMAND_JUDGE_H

#include "command/options.h"

int judge_inputs(const Options *options);

/* Replaces the report in a file with one that gives the mistake for each input, so that nobody
 * takes the last run's result for this one's. */
void judge_report_mistake(const Options *options, const char *mistake);

#endif
