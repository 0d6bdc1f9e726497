/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the records of a frame. A frame without any takes no memory. */
#ifndef IMSCONF_SESSION_FRAMES_H
#define IMSCONF_SESSION_FRAMES_H

#include "engine/record.h"

Record *frames_get(const GPtrArray *frames, guint32 frame);
void frames_add(GPtrArray *frames, Record *record);
void frames_drop(GPtrArray *frames, guint32 frame);

#endif
