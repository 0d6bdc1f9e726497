/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The words by which a test case's step names a message. */
#ifndef IMSCONF_TESTCASE_TRAIT_H
#define IMSCONF_TESTCASE_TRAIT_H

#include "timeline/call.h"

typedef guint32 Traits;

enum {
    TRAIT_UE = 1 << 0,
    TRAIT_NETWORK = 1 << 1,
    TRAIT_REGISTRATION = 1 << 2,
    TRAIT_CALL = 1 << 3,
    TRAIT_VOICE = 1 << 4,
    TRAIT_REQUEST = 1 << 5,
    TRAIT_RESPONSE = 1 << 6,
    TRAIT_INVITE = 1 << 7,
    TRAIT_REINVITE = 1 << 8,
    TRAIT_ACK = 1 << 9,
    TRAIT_PRACK = 1 << 10,
    TRAIT_UPDATE = 1 << 11,
    TRAIT_BYE = 1 << 12,
    TRAIT_INFO = 1 << 13,
    TRAIT_100 = 1 << 14,
    TRAIT_180 = 1 << 15,
    TRAIT_183 = 1 << 16,
    TRAIT_2XX = 1 << 17,
    TRAIT_401 = 1 << 18,
    TRAIT_ERROR = 1 << 19,
    TRAIT_UNPROTECTED = 1 << 20,
    TRAIT_PROTECTED = 1 << 21,
    TRAIT_RELIABLE = 1 << 22,
    TRAIT_EMERGENCY_NUMBER = 1 << 23,
    TRAIT_ORDINARY = 1 << 24,
    TRAIT_HOLD = 1 << 25,
    TRAIT_RESUME = 1 << 26,
    TRAIT_UNSEEN_REGISTRATION = 1 << 27,
    TRAIT_UNSEEN_VOICE_CALL = 1 << 28,
    TRAIT_UNSEEN_REQUEST = 1 << 29,
    TRAIT_END = 1 << 30, /* nothing more can follow in this run */
};

/* 0 for an unknown word. */
Traits trait_named(Slice word);

static inline bool traits_include(Traits traits, Traits wanted)
{
    return (traits & wanted) == wanted;
}

#endif
