/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/index.h"

struct IndexSlot {
    guint64 key;
    void *value;
};

/* The slot that holds `key`, or the free one where it belongs. */
static struct IndexSlot *find_slot(const Index *index, guint64 key)
{
    gsize mask = index->capacity - 1;
    gsize position = key & mask;
    while (index->slots[position].value && index->slots[position].key != key)
        position = (position + 1) & mask;
    return &index->slots[position];
}

static void grow(Index *index)
{
    Index old = *index;
    index->capacity = MAX(old.capacity * 2, 64);
    index->slots = g_new0(struct IndexSlot, index->capacity);
    for (gsize i = 0; i < old.capacity; i++) {
        if (old.slots[i].value)
            *find_slot(index, old.slots[i].key) = old.slots[i];
    }
    g_free(old.slots);
}

void *index_get(const Index *index, guint64 key)
{
    return index->count ? find_slot(index, key)->value : NULL;
}

void index_set(Index *index, guint64 key, void *value)
{
    if (index->count >= index->capacity / 4 * 3)
        grow(index);
    struct IndexSlot *slot = find_slot(index, key);
    index->count += !slot->value;
    *slot = (struct IndexSlot){key, value};
}

void index_remove(Index *index, guint64 key, const void *value)
{
    if (!value || index_get(index, key) != value)
        return;
    struct IndexSlot *slot = find_slot(index, key);
    slot->value = NULL;
    index->count--;

    /* Entries behind the gap may have been pushed past it, so they are placed again. */
    gsize mask = index->capacity - 1;
    for (gsize i = ((gsize)(slot - index->slots) + 1) & mask; index->slots[i].value;
         i = (i + 1) & mask) {
        struct IndexSlot moved = index->slots[i];
        index->slots[i].value = NULL;
        *find_slot(index, moved.key) = moved;
    }
}

void index_clear(Index *index)
{
    g_free(index->slots);
    *index = (Index){0};
}
