/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/call_index.h"

void call_index_init(CallIndex *index)
{
    g_queue_init(&index->all);
    for (KeyKind kind = 0; kind < KEY_KINDS; kind++)
        index->tables[kind] = key_table_new(kind);
}

void call_index_clear(CallIndex *index)
{
    for (KeyKind kind = 0; kind < KEY_KINDS; kind++)
        g_hash_table_unref(index->tables[kind]);
    while (index->all.head)
        call_free(g_queue_pop_head_link(&index->all)->data);
}

static KeyKind count_tables(const Call *call)
{
    return call->is_followed ? KEY_KINDS : KEY_WHOLE + 1;
}

static void enter(CallIndex *index, Call *call)
{
    for (KeyKind kind = 0; kind < count_tables(call); kind++)
        g_hash_table_add(index->tables[kind], call);
}

static void leave(CallIndex *index, const Call *call)
{
    for (KeyKind kind = 0; kind < count_tables(call); kind++)
        key_table_remove(index->tables[kind], &call->key);
}

void call_index_add(CallIndex *index, Call *call)
{
    g_queue_push_tail_link(&index->all, &call->link);
    enter(index, call);
}

void call_index_drop(CallIndex *index, Call *call)
{
    leave(index, call);
    g_queue_unlink(&index->all, &call->link);
    call_free(call);
}

void call_index_follow(CallIndex *index, Call *call)
{
    call->is_followed = true;
    for (KeyKind kind = KEY_WHOLE + 1; kind < KEY_KINDS; kind++)
        g_hash_table_add(index->tables[kind], call);
}

void call_index_rename(CallIndex *index, Call *call, const IpAddress *ue, Slice local_tag)
{
    leave(index, call);
    if (!call->local_tag)
        slice_keep(&call->local_tag, local_tag);
    call->key.ue = *ue;
    call->key.tag = slice_of(call->local_tag);
    enter(index, call);
}

static Call *look_up(const CallIndex *index, KeyKind kind, const Key *key)
{
    GHashTable *table = index->tables[kind];
    return g_hash_table_size(table) ? g_hash_table_lookup(table, key) : NULL;
}

Call *call_index_get(const CallIndex *index, const IpAddress *ue, Slice call_id, Slice local_tag)
{
    return look_up(index, KEY_WHOLE, &(Key){call_id, local_tag, *ue});
}

/* The UE's tag is in From where the UE began the transaction, else in To. */
static Call *find_by(const CallIndex *index, KeyKind kind, const SipMessage *message,
                     const Envelope *envelope, bool *from_ue)
{
    for (guint side = 0; side < 2; side++) {
        bool began_by_ue = side == 0;
        bool sent_by_ue = began_by_ue == !message->status;
        Slice remote_tag = began_by_ue ? message->to_tag : message->from_tag;
        Key key = {message->call_id, began_by_ue ? message->from_tag : message->to_tag,
                   sent_by_ue ? envelope->source : envelope->destination};
        bool is_partial = kind == KEY_WITHOUT_TAG || kind == KEY_WITHOUT_CALL_ID;
        Call *call = look_up(index, kind, &key);
        /* A CANCEL has no remote tag, and is known by the branch of its INVITE. */
        bool cancels = call && call->invite && began_by_ue && message->method == METHOD_CANCEL &&
                       slice_equal(sip_message_branch(message), slice_of(call->invite->branch));
        if (call && (!is_partial || cancels || dialog_find(call->dialogs, remote_tag))) {
            *from_ue = sent_by_ue;
            return call;
        }
    }
    return NULL;
}

Call *call_index_find(const CallIndex *index, const SipMessage *message, const Envelope *envelope,
                      bool *from_ue)
{
    Call *call = NULL;
    for (KeyKind kind = KEY_WHOLE; !call && kind < KEY_WITHOUT_UE; kind++)
        call = find_by(index, kind, message, envelope, from_ue);
    if (call || !message->status)
        return call;
    /* The first response to an incoming call brings the UE's tag. */
    call = call_index_get(index, &envelope->source, message->call_id, SLICE_NONE);
    *from_ue = true;
    return call && call->is_incoming ? call : NULL;
}

Call *call_index_find_elsewhere(const CallIndex *index, const SipMessage *message, bool *from_ue)
{
    return find_by(index, KEY_WITHOUT_UE, message, &(Envelope){0}, from_ue);
}
