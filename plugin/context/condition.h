/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The facts that rules depend on, in three-valued logic, each with its evidence. */
#ifndef IMSCONF_CONTEXT_CONDITION_H
#define IMSCONF_CONTEXT_CONDITION_H

#include "base/slice.h"

/* In this order AND is the minimum and OR the maximum. */
typedef enum { TRUTH_NO, TRUTH_UNKNOWN, TRUTH_YES } Truth;

typedef enum { SOURCE_NONE, SOURCE_DECLARED, SOURCE_TEST_CASE, SOURCE_SEEN, SOURCE_ASSUMED } Source;

/* 1 to 32 are the conditions of table A.2.1. */
typedef enum {
    FACT_NONE,
    FACT_A1,
    FACT_A2,
    FACT_A3,
    FACT_A4,
    FACT_A5,
    FACT_A6,
    FACT_A7,
    FACT_A8,
    FACT_A9,
    FACT_A10,
    FACT_A11,
    FACT_A12,
    FACT_A13,
    FACT_A14,
    FACT_A15,
    FACT_A16,
    FACT_A17,
    FACT_A18,
    FACT_A19,
    FACT_A20,
    FACT_A21,
    FACT_A22,
    FACT_A23,
    FACT_A24,
    FACT_A25,
    FACT_A26,
    FACT_A27,
    FACT_A28,
    FACT_A29,
    FACT_A30,
    FACT_A31,
    FACT_A32,
    FACT_WLAN,
    FACT_SENT_BY_UE,
    FACT_UDP,
    FACT_TCP,
    FACT_BODY,
    FACT_EMERGENCY,
    FACT_REFUSED,
    FACT_REFUSED_UNCHALLENGED,
    FACT_MARKED,
    FACT_MARKED_EARLY,
    FACT_AFTER_MARKING,
    FACT_EARLY,
    FACT_HELD_CALL,
    FACT_BY_REFERENCE,
    FACT_CELL_WITHOUT_ECALL,
    FACT_MSD,
    FACT_MSD_UPDATE,
    FACT_MSD_REFUSAL,
    FACT_GRUU_UNKNOWN,
    FACT_ACCESS_TYPE_TAG,
    FACT_PS_DATA_OFF,
    FACT_UPDATE_LOCATION,
    FACT_UPDATE_PROTECTED,
    FACT_UPDATE_UNPROTECTED,
    FACT_ACK_SUCCESS,
    FACT_ACK_FAILURE,
    FACT_ACK_REINVITE,
    FACT_OK_PROTECTED,
    FACT_OK_UNPROTECTED,
    FACT_OK_IN_DIALOG,
    FACT_OK_NOT_CANCEL,
    FACT_OK_INVITE,
    FACT_OK_REINVITE,
    FACT_OK_TARGET_REFRESH,
    FACT_OK_BYE,
    FACT_REGISTER_FIRST,
    FACT_REGISTER_PROTECTED,
    FACT_REGISTER_DIGEST_FIRST,
    FACT_REGISTER_DIGEST_LATER,
    FACT_REGISTER_AGAIN,
    FACT_DEREGISTER,
    FACT_REJECTS_CHALLENGE,
    FACT_COUNT,
} Fact;

typedef struct {
    const char *reason; /* a constant */
    guint32 frame;      /* of the evidence; 0 for the message itself, or for none */
    guint16 truth;      /* Truth */
    guint16 source;     /* Source */
} Condition;

typedef struct {
    Condition of[FACT_COUNT];
} Conditions;

/* What the user or a test case says of A1 to A32 and WLAN. Unknown leaves it to the capture. */
typedef struct {
    Truth of[FACT_WLAN + 1];
} Declarations;

static inline Condition condition(bool holds, Source source, const char *reason, guint32 frame)
{
    return (Condition){reason, frame, holds ? TRUTH_YES : TRUTH_NO, (guint16)source};
}

static inline bool conditions_hold(const Conditions *conditions, Fact fact)
{
    return conditions->of[fact].truth == TRUTH_YES;
}

void conditions_fill(Conditions *conditions, Truth truth);

/* What an A.2.1 condition means in an edition, in a few words. */
const char *condition_meaning(Fact fact, guint edition);

/* False for A4, A5 and A32, which the message itself shows. */
bool condition_is_declarable(Fact fact);

/* "A7" in any case; FACT_NONE for anything else. */
Fact condition_numbered(Slice name);

const char *source_name(Source source);

Declarations declarations_none(void);

/* Adds a list such as "A8,-A15". Returns the first word that is wrong, or SLICE_NONE. */
Slice declarations_add(Declarations *declarations, Slice list);

#endif
