/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/table.h"

#define NAMES(array)                                                                               \
    {                                                                                              \
        array, G_N_ELEMENTS(array)                                                                 \
    }

#define CELL_WITHOUT_ECALL                                                                         \
    {                                                                                              \
        "CELL-WITHOUT-ECALL", FACT_CELL_WITHOUT_ECALL, "the cell announces no eCall support"       \
    }

static const ConditionName UPDATE[] = {
    {"A1", FACT_UPDATE_LOCATION, "UE has a location to send"},
    {"A2", FACT_A15, "UE obtains and uses GRUUs"},
    {"A3", FACT_UPDATE_PROTECTED, "IMS security, and no GRUU"},
    {"A4", FACT_UPDATE_UNPROTECTED, "GIBA, and no GRUU"},
};

static const ConditionName REGISTER[] = {
    {"A1", FACT_REGISTER_FIRST, "first, unprotected REGISTER with IMS security"},
    {"A2", FACT_REGISTER_PROTECTED, "REGISTER over the security associations"},
    {"A3", FACT_A2, "GIBA"},
    {"A4", FACT_A3, "UE supports MTSI"},
    {"A5", FACT_A15, "UE obtains and uses GRUUs, as a lab assumes from Release 10"},
    {"A7", FACT_EMERGENCY, "emergency registration"},
    {"A10", FACT_A10, "UE supports the video feature tag"},
    {"A13", FACT_ACCESS_TYPE_TAG, "UE uses the accesstype feature tag"},
    {"A14", FACT_REGISTER_DIGEST_FIRST, "first REGISTER with SIP Digest"},
    {"A15", FACT_REGISTER_DIGEST_LATER, "later REGISTER with SIP Digest"},
    {"A16", FACT_WLAN, "WLAN access"},
    {"A17", FACT_REGISTER_AGAIN, "re-registration or de-registration"},
    {"A28", FACT_A22, "UE supports the audio feature tag"},
    {"A29", FACT_A23, "E-UTRAN indicated IMS voice support"},
    {"A30", FACT_A24, "UTRAN or GERAN indicated IMS voice support"},
    {"A31", FACT_A27, "E-UTRAN access"},
    {"A32", FACT_A28, "NR access"},
    {"A35", FACT_PS_DATA_OFF, "UE supports PS data off"},
};

static const ConditionName ACK[] = {
    {"A1", FACT_SENT_BY_UE, "sent by the UE"},
    {"A3", FACT_ACK_SUCCESS, "ACK for a 2xx"},
    {"A4", FACT_ACK_FAILURE, "ACK for a response other than 2xx"},
    {"A5", FACT_ACK_REINVITE, "ACK for a re-INVITE"},
};

static const ConditionName BYE[] = {
    {"A1", FACT_A1, "IMS security (IPsec)"},
    {"A2", FACT_A2, "GIBA (no IPsec)"},
    {"A5", FACT_A17, "SIP Digest without TLS (fixed access)"},
    {"A6", FACT_A6, "emergency call without registration"},
    {"A7", FACT_A27, "E-UTRAN access"},
    {"A8", FACT_A28, "NR access"},
};

static const ConditionName PRACK[] = {
    {"A1", FACT_A1, "IMS security (IPsec)"},
    {"A2", FACT_A2, "GIBA (no IPsec)"},
    {"A5", FACT_A17, "SIP Digest without TLS (fixed access)"},
    {"A6", FACT_A27, "E-UTRAN access"},
    {"A7", FACT_A28, "NR access"},
};

static const ConditionName INFO[] = {
    {"A1", FACT_A20, "manual eCall"},
    {"A2", FACT_A21, "automatic eCall"},
    {"A3", FACT_MSD_UPDATE, "UE can give a new MSD"},
    {"A4", FACT_MSD_REFUSAL, "UE cannot give a new MSD"},
};

static const ConditionName PUBLISH[] = {
    {"A1", FACT_A1, "IMS security (IPsec)"},
    {"A2", FACT_A2, "GIBA (no IPsec)"},
    {"A4", FACT_A27, "E-UTRAN access"},
    {"A5", FACT_A28, "NR access"},
};

static const ConditionName OK[] = {
    {"A2", FACT_OK_PROTECTED, "response to INVITE or UPDATE, with IMS security"},
    {"A4", FACT_OK_UNPROTECTED, "response to INVITE or UPDATE, with GIBA"},
    {"A5", FACT_OK_IN_DIALOG, "response in a dialog"},
    {"A8", FACT_OK_NOT_CANCEL, "response in a dialog, not to CANCEL"},
    {"A9", FACT_A15, "UE obtains and uses GRUUs"},
    {"A15", FACT_A22, "UE supports the audio feature tag"},
    {"A16", FACT_A23, "E-UTRAN indicated IMS voice support"},
    {"A17", FACT_A24, "UTRAN or GERAN indicated IMS voice support"},
    {"A18", FACT_A10, "UE supports the video feature tag"},
    {"A20", FACT_OK_INVITE, "response to INVITE"},
    {"A21", FACT_A27, "E-UTRAN access"},
    {"A22", FACT_A28, "NR access"},
    {"A23", FACT_OK_REINVITE, "response to a re-INVITE"},
};

static const ConditionName COMMON[] = {
    {"UDP", FACT_UDP, "the message is sent over UDP"},
    {"TCP", FACT_TCP, "the message is sent over TCP"},
    {"BODY", FACT_BODY, "the message has a body"},
    {"MSD", FACT_MSD, "the body has an MSD part"},
    {"MSD-REFUSAL", FACT_MSD_REFUSAL, "the INFO says that the UE cannot send an MSD"},
    CELL_WITHOUT_ECALL,
    {"BY-REFERENCE", FACT_BY_REFERENCE, "the location is given by reference only"},
    {"GRUU-UNKNOWN", FACT_GRUU_UNKNOWN, "A15 of A.2.1 is not known"},
    {"E-UTRAN", FACT_A27, "A27 of A.2.1"},
    {"NR", FACT_A28, "A28 of A.2.1"},
    {"WLAN", FACT_WLAN, "the access is a WLAN"},
    {"IPSEC", FACT_A1, "A1 of A.2.1"},
    {"GIBA", FACT_A2, "A2 of A.2.1"},
    {"UNREGISTERED", FACT_A6, "A6 of A.2.1"},
    {"EMERGENCY", FACT_EMERGENCY, "the UE began the call or registration as an emergency one"},
    {"REFUSED", FACT_REFUSED, "an emergency registration was refused before the call"},
    {"REFUSED-UNCHALLENGED", FACT_REFUSED_UNCHALLENGED, "it was refused with no 401 before"},
    {"MARKED", FACT_MARKED, "the network made an ordinary call an emergency one"},
    {"MARKED-EARLY", FACT_MARKED_EARLY, "it did so in a provisional response"},
    {"AFTER-MARKING", FACT_AFTER_MARKING, "the UPDATE is the one that this marking calls for"},
    {"EARLY", FACT_EARLY, "the dialog is not confirmed yet"},
    {"ANSWERS-REFRESH", FACT_OK_TARGET_REFRESH, "the response is to an INVITE or UPDATE"},
    {"ANSWERS-BYE", FACT_OK_BYE, "the response is to a BYE"},
    {"HELD-CALL", FACT_HELD_CALL, "the phone has a call on hold"},
    {"REJECTS-CHALLENGE", FACT_REJECTS_CHALLENGE,
     "the REGISTER refuses a 401, or asks to resynchronise"},
    {"DEREGISTER", FACT_DEREGISTER, "the REGISTER asks for expiry 0"},
};

static const struct {
    const char *name;
    ConditionNames conditions;
} TABLES[TABLE_COUNT] = {
    {"invite", {NULL, 0}},       {"update", NAMES(UPDATE)}, {"register", NAMES(REGISTER)},
    {"ack", NAMES(ACK)},         {"bye", NAMES(BYE)},       {"prack", NAMES(PRACK)},
    {"info", NAMES(INFO)},       {"ok", NAMES(OK)},         {"cancel", {NULL, 0}},
    {"publish", NAMES(PUBLISH)}, {"flow", {NULL, 0}},
};

Table table_named(Slice name)
{
    Table table = 0;
    while (table < TABLE_COUNT && !slice_is(name, TABLES[table].name))
        table++;
    return table;
}

const char *table_name(Table table)
{
    return TABLES[table].name;
}

/* Edition 1 ends at A12; the later ones have voided A9, and have the eCall rows. */
static ConditionNames invite_conditions(guint edition)
{
    static char numbers[FACT_A32 + 1][4];
    static ConditionName items[2][FACT_A32];
    static guint counts[2];
    bool old = edition == 1;
    bool filled = counts[old] > 0;
    for (Fact fact = FACT_A1; !filled && fact <= (old ? FACT_A12 : FACT_A32); fact++) {
        g_snprintf(numbers[fact], sizeof numbers[fact], "A%u", fact);
        if (old || fact != FACT_A9)
            items[old][counts[old]++] =
                (ConditionName){numbers[fact], fact, condition_meaning(fact, edition)};
    }
    if (!filled && !old)
        items[old][counts[old]++] = (ConditionName)CELL_WITHOUT_ECALL;
    return (ConditionNames){items[old], counts[old]};
}

ConditionNames table_conditions(Table table, guint edition)
{
    return table == TABLE_INVITE ? invite_conditions(edition) : TABLES[table].conditions;
}

ConditionNames common_conditions(void)
{
    return (ConditionNames)NAMES(COMMON);
}

static Fact find_fact(ConditionNames names, Slice name)
{
    for (guint i = 0; i < names.count; i++) {
        if (slice_is(name, names.items[i].name))
            return names.items[i].fact;
    }
    return FACT_NONE;
}

Fact table_fact(Table table, Slice name)
{
    Fact own = table == TABLE_INVITE ? condition_numbered(name)
                                     : find_fact(TABLES[table].conditions, name);
    return own ? own : find_fact(common_conditions(), name);
}
