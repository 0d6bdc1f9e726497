/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/fragments.h"

void fragments_init(Fragments *fragments, Arena *arena)
{
    *fragments = (Fragments){arena, g_hash_table_new(g_str_hash, g_str_equal), g_ptr_array_new()};
}

void fragments_clear(Fragments *fragments)
{
    g_hash_table_unref(fragments->by_branch);
    g_ptr_array_unref(fragments->all);
}

static Fragment *find(const Fragments *fragments, Slice branch)
{
    g_autofree char *key = branch.len ? g_strndup(branch.ptr, branch.len) : NULL;
    return key ? g_hash_table_lookup(fragments->by_branch, key) : NULL;
}

Fragment *fragments_note_first(Fragments *fragments, const SipMessage *start, const IpAddress *ue,
                               guint32 frame, Time time)
{
    Slice branch = sip_message_branch(start);
    Fragment *fragment = find(fragments, branch);
    if (fragment) {
        sending_repeat(&fragment->sending, time);
    } else if (branch.len) {
        fragment = arena_array(fragments->arena, Fragment, 1);
        *fragment = (Fragment){
            .uri = arena_copy(fragments->arena, start->request_uri),
            .ue = *ue,
            .sending = {.time = time, .latest_time = time, .frame = frame, .count = 1},
            .method = start->method,
        };
        g_hash_table_insert(fragments->by_branch, arena_copy(fragments->arena, branch), fragment);
        g_ptr_array_add(fragments->all, fragment);
    }
    if (!fragment || fragment->is_whole)
        return NULL;
    fragment->latest_frame = frame;
    return fragment;
}

void fragments_note_message(Fragments *fragments, const SipMessage *message)
{
    Fragment *fragment = fragments->all->len ? find(fragments, sip_message_branch(message)) : NULL;
    if (fragment && message->method == fragment->method)
        *(message->status ? &fragment->is_answered : &fragment->is_whole) = true;
}
