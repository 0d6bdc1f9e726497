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
