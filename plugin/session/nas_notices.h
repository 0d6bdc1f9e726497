/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What NAS shows that is no attempt: fallbacks, and networks without emergency support. */
#ifndef IMSCONF_SESSION_NAS_NOTICES_H
#define IMSCONF_SESSION_NAS_NOTICES_H

#include "engine/recorder.h"
#include "timeline/nas_event.h"

typedef struct {
    GHashTable *fallbacks; /* the latest of each UE, until a call, a bearer or a refusal follows */
    bool said_no_support[NAS_CS];
} NasNotices;

void nas_notices_init(NasNotices *notices);
void nas_notices_clear(NasNotices *notices);

/* Takes the recorder's NAS event. */
void nas_notices_follow(NasNotices *notices, Recorder *recorder, NasUe *ue);

#endif
