/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Runs tshark with the plugin on one input. Safe to call from several threads. */
#ifndef IMSCONF_COMMAND_TSHARK_H
#define IMSCONF_COMMAND_TSHARK_H

#include "command/options.h"

typedef struct {
    const char *input;
    char *body; /* of the report; NULL if there is none */
    Verdict verdict;
    char *problem; /* for the user, in one line; with a body, the file was read only in part */
} Job;

void tshark_run(const Options *options, Job *job);

#endif
