/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/key.h"

static inline guint hash_of(const Key *key, KeyKind kind)
{
    guint64 hash = kind == KEY_WITHOUT_UE ? 0 : slice_hash(ip_bytes(&key->ue), 0);
    if (kind != KEY_WITHOUT_CALL_ID)
        hash = slice_hash(key->call_id, hash);
    return (guint)(kind == KEY_WITHOUT_TAG ? hash : slice_hash(key->tag, hash));
}

static inline bool are_equal(const Key *a, const Key *b, KeyKind kind)
{
    return (kind == KEY_WITHOUT_UE || ip_equal(&a->ue, &b->ue)) &&
           (kind == KEY_WITHOUT_CALL_ID || slice_equal(a->call_id, b->call_id)) &&
           (kind == KEY_WITHOUT_TAG || slice_equal(a->tag, b->tag));
}

/* A GHashTable passes nothing to its functions but the keys, so each kind needs its own. */
#define DEFINE_FUNCTIONS(name, kind)                                                               \
    static guint hash_##name(gconstpointer key)                                                    \
    {                                                                                              \
        return hash_of(key, kind);                                                                 \
    }                                                                                              \
    static gboolean equal_##name(gconstpointer a, gconstpointer b)                                 \
    {                                                                                              \
        return a == b || are_equal(a, b, kind);                                                    \
    }

DEFINE_FUNCTIONS(whole, KEY_WHOLE)
DEFINE_FUNCTIONS(without_tag, KEY_WITHOUT_TAG)
DEFINE_FUNCTIONS(without_call_id, KEY_WITHOUT_CALL_ID)
DEFINE_FUNCTIONS(without_ue, KEY_WITHOUT_UE)

GHashTable *key_table_new(KeyKind kind)
{
    static const GHashFunc HASHES[KEY_KINDS] = {hash_whole, hash_without_tag, hash_without_call_id,
                                                hash_without_ue};
    static const GEqualFunc EQUALS[KEY_KINDS] = {equal_whole, equal_without_tag,
                                                 equal_without_call_id, equal_without_ue};
    return g_hash_table_new(HASHES[kind], EQUALS[kind]);
}

void key_table_remove(GHashTable *table, const Key *key)
{
    if (g_hash_table_lookup(table, key) == key)
        g_hash_table_remove(table, key);
}
