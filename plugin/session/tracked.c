/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The life of a tracked call, and what both kinds of its messages need. */
#include "session/internal.h"

TrackedCall *tracked_call_new(Session *session)
{
    TrackedCall *tracked = g_new0(TrackedCall, 1);
    tracked->link.data = tracked;
    g_queue_push_tail_link(&session->tracked, &tracked->link);
    return tracked;
}

void tracked_call_free(Session *session, TrackedCall *tracked)
{
    g_queue_unlink(&session->tracked, &tracked->link);
    call_index_remove(&session->calls, &tracked->call);
    voice_forget(session, tracked);
    exchange_free(tracked->exchange);
    call_clear(&tracked->call);
    g_free(tracked->held);
    g_free(tracked);
}

void tracked_call_begin(Arrival *arrival, TrackedCall *tracked, bool incoming)
{
    call_begin(&tracked->call, arrival->session->scratch, &arrival->message, &arrival->envelope,
               incoming);
    call_index_update(&arrival->session->calls, &tracked->call);
}

bool named_test_case_has(const Session *session, Traits trait)
{
    return session->named_test_case && session->named_test_case->traits & trait;
}

CallKind arrival_classify(Arrival *arrival)
{
    Session *session = arrival->session;
    CallKind kind = call_kind_infer(&session->settings, &session->declared, &session->registrar,
                                    &arrival->content, &arrival->envelope);
    if (named_test_case_has(session, TRAIT_ORDINARY))
        kind.declared = &session->declared;
    return kind;
}

Situation situation_in_call(const Call *call)
{
    return (Situation){.declared = call->kind.declared,
                       .call = call,
                       .registration = call->kind.registration,
                       .addresses_real = call->addresses_real};
}

void arrival_teach_call(Arrival *arrival, Call *call, bool judged)
{
    bool lacked_tag = !call->local_tag;
    call_learn_from_ue(call, &arrival->content, &arrival->envelope);
    if (lacked_tag && call->local_tag)
        call_index_update(&arrival->session->calls, call);
    if (judged && content_cell(&arrival->content)->access) {
        call->access = content_cell(&arrival->content)->access;
        call->access_frame = arrival->envelope.frame;
    }
}

/* The first call of an emergency registration continues its run; later ones start from a copy. */
Run *run_for_call(Session *session, const Call *call)
{
    const Registration *registration =
        call->kind.registration ? call->kind.registration : call->kind.refusal;
    Run *earlier = registration ? registration->run : NULL;
    Run *run = earlier && !earlier->has_call ? earlier : session_add_run(session, &call->ue);
    for (guint i = 0; earlier && run != earlier && i < earlier->count; i++) {
        if (earlier->records[i]->traits & TRAIT_REGISTRATION)
            run_insert(run, run->count, earlier->records[i]);
    }
    run->has_call = true;
    return run;
}
