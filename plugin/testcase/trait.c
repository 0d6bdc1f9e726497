/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/trait.h"

/* In the order of the bits. */
static const char *const NAMES[] = {
    "ue",
    "network",
    "registration",
    "call",
    "voice",
    "request",
    "response",
    "invite",
    "re-invite",
    "ack",
    "prack",
    "update",
    "bye",
    "info",
    "100",
    "180",
    "183",
    "2xx",
    "401",
    "error",
    "unprotected",
    "protected",
    "reliable",
    "emergency-number",
    "ordinary",
    "hold",
    "resume",
    "unseen-registration",
    "unseen-voice-call",
    "unseen-request",
};

Traits trait_named(Slice word)
{
    for (guint bit = 0; bit < G_N_ELEMENTS(NAMES); bit++) {
        if (slice_is(word, NAMES[bit]))
            return 1U << bit;
    }
    return 0;
}

static Traits traits_of_status(guint status)
{
    switch (status) {
    case 100:
        return TRAIT_100;
    case 180:
        return TRAIT_180;
    case 183:
        return TRAIT_183;
    case 401:
        return TRAIT_401;
    default:
        if (status < 200)
            return 0;
        return status < 300 ? TRAIT_2XX : TRAIT_ERROR;
    }
}

Traits traits_of_message(const SipMessage *message, bool from_ue)
{
    static const Traits OF_METHOD[METHOD_COUNT] = {
        [METHOD_INVITE] = TRAIT_INVITE,
        [METHOD_ACK] = TRAIT_ACK,
        [METHOD_BYE] = TRAIT_BYE,
        [METHOD_PRACK] = TRAIT_PRACK,
        [METHOD_UPDATE] = TRAIT_UPDATE,
        [METHOD_INFO] = TRAIT_INFO,
        [METHOD_REGISTER] = TRAIT_REGISTRATION,
    };
    return (from_ue ? TRAIT_UE : TRAIT_NETWORK) |
           (message->status ? TRAIT_RESPONSE : TRAIT_REQUEST) | OF_METHOD[message->method] |
           traits_of_status(message->status) | (message->headers[HEADER_RSEQ] ? TRAIT_RELIABLE : 0);
}

Traits traits_in_call(const SipMessage *message, bool from_ue, const Call *call)
{
    static const Traits OF_HOLD[] = {[HOLD_BEGINS] = TRAIT_HOLD, [HOLD_ENDS] = TRAIT_RESUME};
    Traits traits = traits_of_message(message, from_ue);
    if (!(traits & (TRAIT_INVITE | TRAIT_ACK)))
        return traits;
    bool began_by_ue = from_ue == !message->status;
    if (traits & TRAIT_INVITE && (call->invite.is_reinvite || !began_by_ue))
        traits ^= TRAIT_INVITE | TRAIT_REINVITE;
    if (!began_by_ue)
        return traits;
    if (traits & TRAIT_ACK)
        traits |=
            call->invite.final_status ? traits_of_status(call->invite.final_status) : TRAIT_2XX;
    return traits | OF_HOLD[call->hold_change] | (call->invite.frame ? 0 : TRAIT_UNSEEN_REQUEST) |
           (call->kind.emergency ? 0 : TRAIT_ORDINARY);
}
