/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Writes frames as pcapng, each with its number in the whole capture as its packet id. */
#ifndef IMSCONF_COMMAND_FIRST_PASS_PCAPNG_H
#define IMSCONF_COMMAND_FIRST_PASS_PCAPNG_H

#include "command/capture_file.h"

#include <stdio.h>

typedef struct {
    FILE *file;
    GArray *link_types; /* of the interfaces written so far */
    gint64 frame_bytes;
} PcapngWriter;

bool pcapng_open(PcapngWriter *writer, const char *path);
void pcapng_write(PcapngWriter *writer, const Frame *frame, guint32 number);

/* False if any write failed. */
bool pcapng_close(PcapngWriter *writer);

#endif
