/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Decides for each frame whether it can matter to the plugin. In doubt, it can. */
#ifndef IMSCONF_COMMAND_FIRST_PASS_SELECTION_H
#define IMSCONF_COMMAND_FIRST_PASS_SELECTION_H

#include "command/first_pass/endpoints.h"

typedef struct {
    Endpoints *endpoints;
    GHashTable *callers; /* the hosts that seem to have made an emergency call */
    gint64 first_microsecond;
    gint64 latest_second;
} Selection;

typedef enum { CHOICE_LEAVE_OUT, CHOICE_KEEP, CHOICE_READ_ALL } Choice;

/* For one reading of a capture. */
void selection_init(Selection *selection, Endpoints *endpoints);
void selection_clear(Selection *selection);

Choice selection_choose(Selection *selection, const Frame *frame, guint32 number);

#endif
