/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How far the work on one capture has come. One thread writes it, and another shows it. */
#ifndef IMSCONF_COMMAND_PROGRESS_H
#define IMSCONF_COMMAND_PROGRESS_H

#include <glib.h>

typedef enum { STAGE_IDLE, STAGE_RECEIVING, STAGE_SEARCHING, STAGE_JUDGING } Stage;

typedef struct {
    int stage;
    int done_kib;
    int size_kib; /* 0: not known */
} Progress;

void progress_begin(Progress *progress, Stage stage, gint64 size);
void progress_set(Progress *progress, gint64 done);

/* Appends such as ", judging 40%", or nothing while idle. */
void progress_describe(Progress *progress, GString *out);

#endif
