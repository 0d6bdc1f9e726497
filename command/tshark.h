/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Runs tshark with the plugin, and says in plain words what went wrong. */
#ifndef IMSCONF_COMMAND_TSHARK_H
#define IMSCONF_COMMAND_TSHARK_H

#include "command/first_pass/endpoints.h"
#include "command/job.h"

#define TEMPORARY_FILE_PROBLEM "cannot write a temporary file in %s: %s"

/* Writes the job's body from the file at `path`, or without one from the live traffic. For an
 * excerpt, `endpoints` learns what the plugin needs; otherwise it is NULL. */
void tshark_run(Job *job, const char *path, Endpoints *endpoints);

#endif
