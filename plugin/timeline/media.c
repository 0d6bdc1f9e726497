/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/media.h"

static guint hash_media(gconstpointer key)
{
    const Media *media = key;
    return (guint)slice_hash(ip_bytes(&media->address), media->port);
}

static gboolean equal_media(gconstpointer first, gconstpointer second)
{
    const Media *a = first;
    const Media *b = second;
    return a->port == b->port && ip_equal(&a->address, &b->address);
}

void media_index_init(MediaIndex *index, Arena *arena)
{
    *index = (MediaIndex){arena, g_hash_table_new(hash_media, equal_media)};
}

void media_index_clear(MediaIndex *index)
{
    g_hash_table_unref(index->streams);
}

Media *media_at(const MediaIndex *index, const IpAddress *address, guint port)
{
    return g_hash_table_lookup(index->streams,
                               &(Media){.address = *address, .port = (guint16)port});
}

void media_stop(MediaIndex *index, const Media *media)
{
    if (g_hash_table_lookup(index->streams, media) == media)
        g_hash_table_remove(index->streams, media);
}

Media *media_listen(MediaIndex *index, Media *media, const Sdp *sdp)
{
    Slice words = sdp->audio;
    slice_cut_word(&words);
    Slice ports = slice_cut_word(&words);
    guint32 port = slice_to_uint(slice_cut(&ports, '/'), 0);
    IpAddress address;
    if (!port || port > G_MAXUINT16 || !ip_parse(sdp_address(sdp->connection), &address))
        return media;
    if (media)
        media_stop(index, media);
    else
        media = arena_array(index->arena, Media, 1);
    media->address = address;
    media->port = (guint16)port;
    g_hash_table_add(index->streams, media);
    return media;
}
