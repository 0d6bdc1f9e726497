/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Runs jobs side by side, shows their progress, and stops them on Ctrl-C. */
#ifndef IMSCONF_COMMAND_BATCH_H
#define IMSCONF_COMMAND_BATCH_H

#include "command/job.h"

/* False if the user interrupted it; jobs may then still be running. For live traffic the first
 * interrupt is the usual end, and only a second one counts. */
bool batch_run(const Options *options, Job *jobs, guint count);

#endif
