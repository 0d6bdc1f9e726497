/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Notes what the two sides ask of each other in a call, and links each answer to it. */
#ifndef IMSCONF_SESSION_NOTICES_H
#define IMSCONF_SESSION_NOTICES_H

#include "engine/recorder.h"

typedef struct {
    GHashTable *questions; /* the open ones of each call that has had any */
} Notices;

void notices_init(Notices *notices);
void notices_clear(Notices *notices);
void notices_follow(Notices *notices, Recorder *recorder);

#endif
