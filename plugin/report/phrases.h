/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Pieces of a report that come again and again, kept under the objects that they were made from. */
#ifndef IMSCONF_REPORT_PHRASES_H
#define IMSCONF_REPORT_PHRASES_H

#include "base/arena.h"

#define PHRASE_KEY_LENGTH 3

typedef struct Phrases Phrases;

Phrases *phrases_new(void);
void phrases_free(Phrases *phrases);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Phrases, phrases_free)

/* SLICE_NONE if there is none. */
Slice phrases_find(const Phrases *phrases, const void *const key[PHRASE_KEY_LENGTH]);

/* It may forget the others, so that its size is bounded. */
void phrases_keep(Phrases *phrases, const void *const key[PHRASE_KEY_LENGTH], Slice text);

#endif
