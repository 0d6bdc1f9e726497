/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "context/condition.h"

static const char *const MEANINGS[FACT_A32 + 1] = {
    [FACT_A1] = "IMS security (IPsec)",
    [FACT_A2] = "GIBA (no IPsec)",
    [FACT_A3] = "UE supports MTSI",
    [FACT_A4] = "INVITE creates a dialog",
    [FACT_A5] = "re-INVITE modifies the session",
    [FACT_A6] = "emergency call without registration",
    [FACT_A7] = "emergency registration with IMS security",
    [FACT_A8] = "UE has its location",
    [FACT_A9] = "UE supports Session-ID (edition 1)",
    [FACT_A10] = "UE supports the video feature tag",
    [FACT_A11] = "video call",
    [FACT_A12] = "UE supports SRVCC while alerting",
    [FACT_A13] = "call during rSRVCC with the mid-call feature",
    [FACT_A14] = "UE supports CS to PS SRVCC while alerting",
    [FACT_A15] = "UE obtains and uses GRUUs",
    [FACT_A16] = "UE supports early media",
    [FACT_A17] = "SIP Digest without TLS (fixed access)",
    [FACT_A18] = "UE supports SRVCC before alerting",
    [FACT_A19] = "emergency registration with GIBA",
    [FACT_A20] = "manual eCall",
    [FACT_A21] = "automatic eCall",
    [FACT_A22] = "UE supports the audio feature tag",
    [FACT_A23] = "E-UTRAN indicated IMS voice support",
    [FACT_A24] = "UTRAN or GERAN indicated IMS voice support",
    [FACT_A25] = "test eCall",
    [FACT_A26] = "UE supports the session timer",
    [FACT_A27] = "E-UTRAN access",
    [FACT_A28] = "NR access",
    [FACT_A29] = "UE sends the MMTel ICSI as in NG.114",
    [FACT_A30] = "UE sends the audio tag as in NG.114",
    [FACT_A31] = "UE sends the video tag as in NG.114",
    [FACT_A32] = "re-INVITE leaves the session unchanged",
};

static const char *const EDITION_1_MEANINGS[FACT_A32 + 1] = {
    [FACT_A5] = "re-INVITE",
    [FACT_A7] = "emergency registration",
    [FACT_A8] = "UE uses Geolocation and has its location",
    [FACT_A9] = "UE supports Session-ID",
    [FACT_A10] = "UE indicates the video tag in REGISTER and INVITE",
    [FACT_A11] = "video call, and UE supports the video tag",
    [FACT_A12] = "voice call, and UE supports SRVCC while alerting",
};

void conditions_fill(Conditions *conditions, Truth truth)
{
    for (Fact fact = 0; fact < FACT_COUNT; fact++)
        conditions->of[fact] = (Condition){.truth = (guint16)truth};
}

const char *condition_meaning(Fact fact, guint edition)
{
    return edition == 1 && EDITION_1_MEANINGS[fact] ? EDITION_1_MEANINGS[fact] : MEANINGS[fact];
}

bool condition_is_declarable(Fact fact)
{
    return fact >= FACT_A1 && fact < FACT_A32 && fact != FACT_A4 && fact != FACT_A5;
}

Fact condition_numbered(Slice name)
{
    guint32 number = slice_starts(name, "A") ? slice_to_uint(slice_skip(name, 1), 0) : 0;
    return number <= FACT_A32 ? (Fact)number : FACT_NONE;
}

const char *source_name(Source source)
{
    static const char *const NAMES[] = {"unknown", "declared", "set by the test case", "seen",
                                        "assumed"};
    return NAMES[source];
}

Declarations declarations_none(void)
{
    Declarations none;
    for (Fact fact = 0; fact <= FACT_WLAN; fact++)
        none.of[fact] = TRUTH_UNKNOWN;
    return none;
}

Slice declarations_add(Declarations *declarations, Slice list)
{
    while (list.len) {
        Slice word = slice_trim(slice_cut(&list, ','));
        bool denied = slice_starts(word, "-");
        Fact fact = condition_numbered(slice_skip(word, denied || slice_starts(word, "+")));
        if (!condition_is_declarable(fact))
            return word;
        declarations->of[fact] = denied ? TRUTH_NO : TRUTH_YES;
    }
    return SLICE_NONE;
}
