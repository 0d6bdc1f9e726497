/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "session/frames.h"

static guint32 frame_at(const GPtrArray *frames, guint position)
{
    return ((const Record *)frames->pdata[position])->frame;
}

/* Where the frame is, or belongs. On the first pass that is nearly always the end. */
static guint find_position(const GPtrArray *frames, guint32 frame)
{
    if (!frames->len || frame_at(frames, frames->len - 1) < frame)
        return frames->len;
    guint high = frames->len - 1;
    guint low = frame_at(frames, high) == frame ? high : 0;
    while (low < high) {
        guint middle = low + (high - low) / 2;
        if (frame_at(frames, middle) < frame)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

Record *frames_get(const GPtrArray *frames, guint32 frame)
{
    guint position = find_position(frames, frame);
    return position < frames->len && frame_at(frames, position) == frame ? frames->pdata[position]
                                                                         : NULL;
}

void frames_add(GPtrArray *frames, Record *record)
{
    Record *last = frames_get(frames, record->frame);
    while (last && last->next)
        last = last->next;
    if (last)
        last->next = record;
    else
        g_ptr_array_insert(frames, (gint)find_position(frames, record->frame), record);
}

void frames_drop(GPtrArray *frames, guint32 frame)
{
    if (frames_get(frames, frame))
        g_ptr_array_remove_index(frames, find_position(frames, frame));
}
