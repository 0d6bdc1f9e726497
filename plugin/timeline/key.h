/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tables of calls and registrations, by the identifiers that their messages carry. */
#ifndef IMSCONF_TIMELINE_KEY_H
#define IMSCONF_TIMELINE_KEY_H

#include "base/ip.h"

/* The first member of whatever a table holds. The owner keeps the texts alive. */
typedef struct {
    Slice call_id;
    Slice tag; /* the UE's */
    IpAddress ue;
} Key;

/* Which members count. */
typedef enum { KEY_WHOLE, KEY_WITHOUT_TAG, KEY_WITHOUT_CALL_ID, KEY_WITHOUT_UE, KEY_KINDS } KeyKind;

/* A set of Key pointers. Of equal keys it holds the one added last. */
GHashTable *key_table_new(KeyKind kind);
/* Leaves an equal key alone that has taken this one's place. */
void key_table_remove(GHashTable *table, const Key *key);

#endif
