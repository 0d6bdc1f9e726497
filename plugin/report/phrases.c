/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/phrases.h"

#define MOST_PHRASES 8192

typedef struct {
    const void *key[PHRASE_KEY_LENGTH];
    Slice text;
} Phrase;

struct Phrases {
    GHashTable *set;
    Arena *arena;
};

static guint hash_key(gconstpointer key)
{
    guint hash = 0;
    for (guint i = 0; i < PHRASE_KEY_LENGTH; i++)
        hash = hash * 31 + GPOINTER_TO_UINT(((const void *const *)key)[i]);
    return hash;
}

static gboolean keys_equal(gconstpointer a, gconstpointer b)
{
    return memcmp(a, b, PHRASE_KEY_LENGTH * sizeof(void *)) == 0;
}

Phrases *phrases_new(void)
{
    Phrases *phrases = g_new(Phrases, 1);
    *phrases = (Phrases){g_hash_table_new(hash_key, keys_equal), arena_new_small()};
    return phrases;
}

void phrases_free(Phrases *phrases)
{
    g_hash_table_unref(phrases->set);
    arena_free(phrases->arena);
    g_free(phrases);
}

Slice phrases_find(const Phrases *phrases, const void *const key[PHRASE_KEY_LENGTH])
{
    const Phrase *phrase = g_hash_table_lookup(phrases->set, key);
    return phrase ? phrase->text : SLICE_NONE;
}

void phrases_keep(Phrases *phrases, const void *const key[PHRASE_KEY_LENGTH], Slice text)
{
    if (g_hash_table_size(phrases->set) == MOST_PHRASES) {
        g_hash_table_remove_all(phrases->set);
        arena_reset(phrases->arena);
    }
    Phrase *phrase = arena_array(phrases->arena, Phrase, 1);
    memcpy(phrase->key, key, sizeof phrase->key);
    phrase->text = (Slice){arena_copy(phrases->arena, text), text.len};
    g_hash_table_add(phrases->set, phrase);
}
