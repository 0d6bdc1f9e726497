/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The work on one capture, or on the live traffic. */
#ifndef IMSCONF_COMMAND_JOB_H
#define IMSCONF_COMMAND_JOB_H

#include "command/options.h"
#include "command/progress.h"

#include <gio/gio.h>

typedef struct {
    const Options *options;
    GCancellable *cancellable;
    const char *input; /* NULL: the live traffic */
    const char *name;  /* for the user */

    /* Temporary files. */
    const char *copy_path; /* of an input that can be read only once */
    const char *excerpt_path;
    const char *body_path; /* tshark's part of the report */

    Progress progress;
    char *problem;          /* in one line, without the name */
    bool problem_is_shared; /* it is no fault of this input, such as a missing tshark */
} Job;

/* Writes the body, or sets the problem, or both. Several jobs may run at a time. */
void job_run(Job *job);

#endif
