/* SPDX-License-Identifier: GPL-2.0-or-later */
/* All that NAS shows in a capture. */
#ifndef IMSCONF_TIMELINE_NAS_H
#define IMSCONF_TIMELINE_NAS_H

#include "timeline/nas_join.h"

typedef struct {
    Arena *arena;
    NasDirectory directory;
    NasJoins joins;
} Nas;

void nas_init(Nas *nas, Arena *arena);
void nas_clear(Nas *nas);

/* Returns the first of the events that the message adds, and sets their UE; or NULL. */
const NasEvent *nas_take(Nas *nas, const NasMessage *message, NasUe **ue);

#endif
