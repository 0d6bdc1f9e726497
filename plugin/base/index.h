/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A table from 64-bit digests to objects that it does not own.
 *
 * Lookups run for every SIP message of a capture and entries stay for its length, so the digest
 * is stored in place; a GHashTable would need an allocation for each key on 32-bit systems. */
#ifndef IMSCONF_BASE_INDEX_H
#define IMSCONF_BASE_INDEX_H

#include <glib.h>

typedef struct {
    struct IndexSlot *slots;
    gsize capacity;
    gsize count;
} Index;

void *index_get(const Index *index, guint64 key);

/* Adds or replaces. `value` is not NULL. */
void index_set(Index *index, guint64 key, void *value);

/* Removes the key only if it still leads to `value`. */
void index_remove(Index *index, guint64 key, const void *value);

void index_clear(Index *index);

#endif
