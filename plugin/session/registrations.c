/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Follows REGISTER transactions, and judges the emergency ones. */
#include "session/internal.h"
#include "timeline/sender.h"

/* Once the call has begun, a REGISTER is a refresh and no step of the test case. */
static void add_to_run(Arrival *arrival, Run *run, Traits traits)
{
    arrival_record(arrival)->traits = run->has_call ? traits & (TRAIT_UE | TRAIT_NETWORK) : traits;
    run_add(run, arrival->record);
}

static void judge_register(Arrival *arrival, Registration *registration)
{
    Session *session = arrival->session;
    Conditions conditions;
    Situation situation = {
        .declared = &session->declared,
        .registration = registration,
        .addresses_real = sender_addresses_are_real(&arrival->content, &arrival->envelope),
    };
    arrival_judge(arrival, TABLE_REGISTER, &situation, &conditions);
    bool is_protected = conditions_hold(&conditions, FACT_REGISTER_PROTECTED);
    Traits traits = traits_of_message(&arrival->message, true) |
                    (is_protected ? TRAIT_PROTECTED : TRAIT_UNPROTECTED);

    if (!registration->run)
        registration->run = session_add_run(session, &registration->ue);
    if (!registration->run->has_call) {
        /* Until its INVITE comes, the call is taken to be the plainest that this registration
         * allows. */
        Condition ipsec = conditions.of[FACT_A1];
        Condition access = conditions.of[FACT_A27];
        conditions_fill(&conditions, TRUTH_NO);
        conditions.of[FACT_A7] = ipsec;
        conditions.of[FACT_A27] = access;
        recognise(arrival, registration->run, registration, &conditions);
    }
    add_to_run(arrival, registration->run, traits);
}

static void follow_request(Arrival *arrival)
{
    Session *session = arrival->session;
    const SipMessage *request = &arrival->message;
    bool emergency = register_is_emergency(request);
    const char *sign =
        sender_network_sign(&session->settings, &session->registrar, request, &arrival->envelope);
    if (sign) {
        if (emergency)
            arrival_skip(arrival, sign);
        return;
    }
    Registration *registration =
        registrar_continued(&session->registrar, request, &arrival->envelope);
    emergency |= registration && registration->emergency;
    if (arrival_is_copy(arrival)) {
        if (!emergency)
            arrival->record = NULL;
        return;
    }

    if (!registration)
        registration = registrar_add(&session->registrar, &arrival->envelope);
    registration->emergency = emergency;
    registration_expect_request(registration, request, &arrival->envelope);
    if (emergency)
        judge_register(arrival, registration);
    registration_learn_request(registration, session->scratch, request, &arrival->envelope);
    registrar_update(&session->registrar, registration);
}

static void note_keys(Arrival *arrival, const Tunnel *tunnel)
{
    if (tunnel && tunnel->keys == KEYS_INSTALLED)
        arrival_notice(arrival, NOTICE_KEYS,
                       "the keys of this challenge now decode the UE's ESP traffic");
    else if (tunnel && tunnel->keys == KEYS_NO_ROOM)
        arrival_notice(arrival, NOTICE_KEYS_NO_ROOM, TUNNEL_LIMIT_TEXT);
}

static void follow_response(Arrival *arrival)
{
    Session *session = arrival->session;
    const SipMessage *response = &arrival->message;
    Registration *registration =
        registrar_for_response(&session->registrar, response, &arrival->envelope);
    if (response->status == 401)
        note_keys(arrival, tunnels_learn_keys(&session->tunnels, response));
    if (sender_has_several_vias(response))
        return;
    if (!registration) {
        registrar_note_missed(&session->registrar, &arrival->envelope.destination);
        return;
    }
    if (arrival_is_copy(arrival)) {
        if (!registration->run)
            arrival->record = NULL;
        return;
    }

    registration_learn_response(registration, session->scratch, response, &arrival->envelope);
    if (registration->proposed.server.frame == arrival->envelope.frame)
        note_keys(arrival, tunnels_add(&session->tunnels, registration));
    if (registration->run)
        add_to_run(arrival, registration->run, traits_of_message(response, false));
}

void follow_register(Arrival *arrival)
{
    (arrival->message.status ? follow_response : follow_request)(arrival);
}

/* Only an ordinary registration is subscribed to. */
void follow_notify(Arrival *arrival)
{
    const Envelope *envelope = &arrival->envelope;
    Registration *registration =
        registrar_at(&arrival->session->registrar, &envelope->destination,
                     envelope->destination_port, false, envelope->time / G_USEC_PER_SEC);
    if (registration && !arrival->message.status && !arrival->message.body_cut)
        registration_learn_notify(registration, arrival->session->scratch, &arrival->message,
                                  envelope->frame);
}
