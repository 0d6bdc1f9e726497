/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Counts the packets at the address and port that a UE gave for its audio. */
#ifndef IMSCONF_TIMELINE_MEDIA_H
#define IMSCONF_TIMELINE_MEDIA_H

#include "base/ip.h"
#include "content/sdp.h"

typedef struct Media {
    IpAddress address;
    guint16 port;
    guint32 packets_up; /* from the UE */
    guint32 packets_down;
} Media;

typedef struct {
    Arena *arena;
    GHashTable *streams;
} MediaIndex;

void media_index_init(MediaIndex *index, Arena *arena);
void media_index_clear(MediaIndex *index);

/* Moves `media` to the audio of the UE's SDP. Makes it if it is NULL, and returns it. */
Media *media_listen(MediaIndex *index, Media *media, const Sdp *sdp);
void media_stop(MediaIndex *index, const Media *media);
/* NULL if no call has its audio there. */
Media *media_at(const MediaIndex *index, const IpAddress *address, guint port);

static inline bool media_index_is_empty(const MediaIndex *index)
{
    return !g_hash_table_size(index->streams);
}

#endif
