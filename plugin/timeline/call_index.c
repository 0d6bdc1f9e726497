/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/call_index.h"

enum { KEY_EXACT, KEY_CALL_ID, KEY_TAG, KEY_COUNT };

static void make_keys(const IpAddress *ue, Slice call_id, Slice local_tag, guint64 keys[KEY_COUNT])
{
    guint64 address = slice_hash(ip_bytes(ue), 0);
    keys[KEY_CALL_ID] = slice_hash(call_id, address);
    keys[KEY_TAG] = slice_hash(local_tag, ~address);
    keys[KEY_EXACT] = keys[KEY_CALL_ID] + keys[KEY_TAG];
}

void call_index_remove(Index *index, const Call *call)
{
    for (guint i = 0; i < KEY_COUNT; i++)
        index_remove(index, call->keys[i], call);
}

void call_index_update(Index *index, Call *call)
{
    if (call->keys[KEY_EXACT])
        call_index_remove(index, call);
    make_keys(&call->ue, slice_of(call->call_id), slice_of(call->local_tag), call->keys);
    for (guint i = 0; i < KEY_COUNT; i++)
        index_set(index, call->keys[i], call);
}

Call *call_index_find_exact(const Index *index, const IpAddress *ue, Slice call_id, Slice local_tag)
{
    guint64 keys[KEY_COUNT];
    make_keys(ue, call_id, local_tag, keys);
    return index_get(index, keys[KEY_EXACT]);
}

Call *call_index_find(const Index *index, const SipMessage *message, const Envelope *envelope,
                      bool *from_ue)
{
    /* The UE's tag is in From where the UE began the transaction, else in To. */
    const struct {
        bool from_ue;
        const IpAddress *ue;
        Slice local_tag;
        Slice remote_tag;
    } sides[] = {
        {!message->status, message->status ? &envelope->destination : &envelope->source,
         message->from_tag, message->to_tag},
        {message->status != 0, message->status ? &envelope->source : &envelope->destination,
         message->to_tag, message->from_tag},
    };
    guint64 keys[G_N_ELEMENTS(sides)][KEY_COUNT];
    for (guint key = KEY_EXACT; index->count && key < KEY_COUNT; key++) {
        for (size_t i = 0; i < G_N_ELEMENTS(sides); i++) {
            if (key == KEY_EXACT)
                make_keys(sides[i].ue, message->call_id, sides[i].local_tag, keys[i]);
            else if (!sides[i].remote_tag.len)
                continue;
            Call *call = index_get(index, keys[i][key]);
            if (call && (key == KEY_EXACT || call_dialog(call, sides[i].remote_tag))) {
                *from_ue = sides[i].from_ue;
                return call;
            }
        }
    }
    return NULL;
}
