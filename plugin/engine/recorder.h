/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Makes the record of an event when the first reader has something to say of it. */
#ifndef IMSCONF_ENGINE_RECORDER_H
#define IMSCONF_ENGINE_RECORDER_H

#include "engine/record.h"
#include "timeline/event.h"

typedef struct {
    const Event *event;
    Store *store;
    Record *record; /* NULL until there is one */
} Recorder;

Record *recorder_record(Recorder *recorder);
Notice *recorder_add_notice(Recorder *recorder, NoticeKind kind, const char *text);
void recorder_add_decision(Recorder *recorder, Decision *decision);

#endif
