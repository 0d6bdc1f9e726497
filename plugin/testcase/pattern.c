/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/pattern.h"

#include "base/text.h"

G_STATIC_ASSERT(TRAIT_COUNT <= 64);

static const struct {
    const char *word;
    const char *meaning; /* completes "the message ..." */
    const char *denial;
    Fact fact;
} TRAITS[TRAIT_COUNT] = {
    [TRAIT_EMERGENCY] = {"emergency", "is for an emergency", "is not for an emergency", 0},
    [TRAIT_ORDINARY] = {"ordinary", "is an ordinary one", "is not an ordinary one", 0},
    [TRAIT_A6] = {"A6", "is sent without registration (A6)",
                  "is sent in a registration, which A6 rules out", 0},
    [TRAIT_A7] = {"A7", "is sent in an emergency registration (A7)",
                  "is not sent in an emergency registration with IMS security (A7)", 0},
    [TRAIT_A8] = {"A8", "has a location (A8)", "has no location (A8)", FACT_A8},
    [TRAIT_A19] = {"A19", "is sent in an emergency registration with GIBA (A19)",
                   "is not sent in an emergency registration with GIBA (A19)", 0},
    [TRAIT_A20] = {"A20", "is a manual eCall (A20)", "is no manual eCall (A20)", FACT_A20},
    [TRAIT_A21] = {"A21", "is an automatic eCall (A21)", "is no automatic eCall (A21)", FACT_A21},
    [TRAIT_ECALL] = {"eCall", "is an eCall", "is no eCall", 0},
    [TRAIT_AFTER_REFUSAL] = {"after-refusal", "follows a refused emergency registration",
                             "follows no refused emergency registration", 0},
    [TRAIT_BESIDE_HELD_CALL] = {"beside-held-call", "comes while a voice call is on hold",
                                "comes while no voice call is on hold", 0},
    [TRAIT_INITIAL] = {"initial", "is an initial one", "is not an initial one", 0},
    [TRAIT_ANSWER] = {"answer", "answers a challenge", "answers no challenge", 0},
    [TRAIT_REFRESH] = {"refresh", "is a refresh", "is no refresh", 0},
    [TRAIT_DEREGISTRATION] = {"deregistration", "ends the registration",
                              "does not end the registration", 0},
    [TRAIT_HALF_TIME] = {"half-time", "comes after half of the registration's time",
                         "comes before half of the registration's time", 0},
    [TRAIT_GIBA] = {"giba", "has neither Authorization nor Security-Client",
                    "has Authorization or Security-Client, which GIBA rules out", 0},
    [TRAIT_NEW_ADDRESS] = {"new-address", "comes from a new address",
                           "does not come from a new address while the last registration holds", 0},
    [TRAIT_RINGING] = {"ringing", "comes before the emergency call is answered",
                       "does not come while the emergency call waits for its answer", 0},
    [TRAIT_CONNECTED] = {"connected", "comes in the connected emergency call",
                         "does not come in a connected emergency call", 0},
    [TRAIT_EARLY] = {"early", "is in an early dialog", "is not in an early dialog", 0},
    [TRAIT_HOLD] = {"hold", "holds the call", "does not hold the call", 0},
    [TRAIT_RESUME] = {"resume", "resumes the call", "does not resume the call", 0},
    [TRAIT_RELIABLE] = {"reliable", "is sent reliably", "is not sent reliably", 0},
    [TRAIT_EMERGENCY_NUMBER] = {"emergency-number", "asserts an emergency number",
                                "asserts no emergency number", 0},
    [TRAIT_ALTERNATIVE_SERVICE] = {"alternative-service", "has a body of type emergency",
                                   "has no body of type emergency", 0},
    [TRAIT_TRUSTED] = {"trusted", "is of type emergency and asserts the P-CSCF",
                       "is not of type emergency, or does not assert the P-CSCF", 0},
    [TRAIT_AFTER_EXPIRY] = {"after-expiry", "comes after the emergency registration has run out",
                            "does not come after the emergency registration has run out", 0},
    [TRAIT_REGISTER_ACTION] = {"emergency-registration", "has the action emergency-registration",
                               "lacks the action emergency-registration", 0},
    [TRAIT_ANONYMOUS_ACTION] = {"anonymous-emergencycall", "has the action anonymous-emergencycall",
                                "lacks the action anonymous-emergencycall", 0},
    [TRAIT_SUB_SERVICE] = {"sub-service", "names a sub-service", "names no sub-service", 0},
    [TRAIT_CATEGORY] = {"category", "names police, ambulance, fire, marine or mountain rescue",
                        "names no service that has a CS category", 0},
    [TRAIT_MSD] = {"msd", "has an MSD", "has no MSD", 0},
    [TRAIT_MSD_ACK] = {"msd-ack", "acknowledges the MSD", "does not acknowledge the MSD", 0},
    [TRAIT_DATA_REQUEST] = {"data-request", "asks for data", "asks for no data", 0},
    [TRAIT_MSD_REQUEST] = {"msd-request", "asks for an MSD", "does not ask for an MSD", 0},
    [TRAIT_REFUSAL] = {"refusal", "declines the request", "does not decline the request", 0},
    [TRAIT_TERMINATED] = {"terminated", "ends a registered identity", "ends no identity", 0},
    [TRAIT_IMEI] = {"imei", "gives the IMEI", "does not give the IMEI", 0},
    [TRAIT_SUBSCRIBER] = {"subscriber", "gives a GUTI or IMSI", "gives no GUTI or IMSI", 0},
    [TRAIT_EMERGENCY_SUPPORT] = {"emergency-support", "offers emergency bearers",
                                 "offers no emergency bearers", 0},
    [TRAIT_MANUAL] = {"manual", "has the category of a manual eCall (bit 6)",
                      "lacks the category of a manual eCall (bit 6)", 0},
    [TRAIT_AUTOMATIC] = {"automatic", "has the category of an automatic eCall (bit 7)",
                         "lacks the category of an automatic eCall (bit 7)", 0},
};

static const char *const NAS_WORDS[] = {
    [NAS_ATTACH_REQUEST] = "ATTACH-REQUEST",
    [NAS_ATTACH_ACCEPT] = "ATTACH-ACCEPT",
    [NAS_ATTACH_REJECT] = "ATTACH-REJECT",
    [NAS_UPDATE_REQUEST] = "UPDATE-REQUEST",
    [NAS_UPDATE_ACCEPT] = "UPDATE-ACCEPT",
    [NAS_UPDATE_REJECT] = "UPDATE-REJECT",
    [NAS_DETACH] = "DETACH",
    [NAS_SECURITY_MODE] = "SECURITY-MODE",
    [NAS_SERVICE_REQUEST] = "SERVICE-REQUEST",
    [NAS_FALLBACK_REQUEST] = "FALLBACK-REQUEST",
    [NAS_SERVICE_REJECT] = "SERVICE-REJECT",
    [NAS_BEARER_REQUEST] = "BEARER-REQUEST",
    [NAS_BEARER_ACCEPT] = "BEARER-ACCEPT",
    [NAS_BEARER_REJECT] = "BEARER-REJECT",
    [NAS_BEARER_RELEASE] = "BEARER-RELEASE",
    [NAS_CS_SETUP] = "CS-SETUP",
    [NAS_CS_CONNECT] = "CS-CONNECT",
    [NAS_CS_RELEASE] = "CS-RELEASE",
};

static const char *subject_name(guint subject)
{
    if (subject < METHOD_COUNT)
        return sip_method_name(subject);
    if (subject == SUBJECT_REINVITE)
        return "re-INVITE";
    guint kind = subject - SUBJECT_NAS;
    return kind < G_N_ELEMENTS(NAS_WORDS) ? NAS_WORDS[kind] : "message";
}

static bool read_subject(Slice word, Pattern *pattern)
{
    for (guint subject = METHOD_INVITE; subject < SUBJECT_NAS + G_N_ELEMENTS(NAS_WORDS);
         subject++) {
        if (subject != SUBJECT_NONE && slice_is(word, subject_name(subject))) {
            pattern->subject = (guint8)subject;
            return true;
        }
    }
    return false;
}

/* "403", "18x", "2xx" or "response". A NAS cause has fewer digits. */
static bool read_status(Slice word, Pattern *pattern)
{
    guint lowest = 100;
    guint count = 600;
    if (!slice_is(word, "response")) {
        if (word.len > 3)
            return false;
        for (count = 1; word.len && g_ascii_tolower(word.ptr[word.len - 1]) == 'x'; word.len--)
            count *= 10;
        lowest = slice_to_uint(word, 0) * count;
    }
    pattern->lowest_status = (guint16)lowest;
    pattern->highest_status = (guint16)(lowest + count - 1);
    return lowest > 0;
}

static Traits trait_named(Slice word)
{
    for (Trait trait = 0; trait < TRAIT_COUNT; trait++) {
        if (slice_is(word, TRAITS[trait].word))
            return (Traits)1 << trait;
    }
    return 0;
}

guint8 urn_number(const UrnList *urns, Slice urn)
{
    for (guint i = 0; i < urns->count; i++) {
        if (slice_is(urn, urns->items[i]))
            return (guint8)(i + 1);
    }
    return 0;
}

static const char *read_urn(Arena *arena, UrnList *urns, Slice word, Pattern *pattern)
{
    if (!urn_number(urns, word) && urns->count < G_N_ELEMENTS(urns->items))
        urns->items[urns->count++] = arena_copy(arena, word);
    pattern->urn = urn_number(urns, word);
    return pattern->urn ? NULL : "the test cases name too many URNs";
}

static const char *read_word(Arena *arena, UrnList *urns, Slice word, Slice *rest, Pattern *pattern)
{
    if (slice_is(word, "to"))
        return NULL;
    if (slice_starts(word, "urn:"))
        return read_urn(arena, urns, word, pattern);
    if (pattern->subject == SUBJECT_NONE && read_subject(word, pattern))
        return NULL;
    if (!pattern->lowest_status && read_status(word, pattern))
        return NULL;
    bool is_denied = slice_is(word, "not");
    if (is_denied)
        word = slice_cut_word(rest);
    Traits trait = trait_named(word);
    if (!trait)
        return arena_printf(arena, "the word \"%s\" is unknown, or out of place",
                            text_show(arena, word));
    *(is_denied ? &pattern->unwanted : &pattern->wanted) |= trait;
    return pattern->wanted & pattern->unwanted ? "a word is both demanded and denied" : NULL;
}

static const char *read_alternative(Arena *arena, UrnList *urns, Slice words, bool names_message,
                                    Pattern *pattern)
{
    pattern->subject = SUBJECT_NONE;
    if (!slice_trim(words).len)
        return "an alternative is empty";
    for (Slice word = slice_cut_word(&words); word.len; word = slice_cut_word(&words)) {
        const char *mistake = read_word(arena, urns, word, &words, pattern);
        if (mistake)
            return mistake;
    }
    if (names_message && pattern->subject == SUBJECT_NONE)
        return "it names no method and no NAS message";
    bool is_sip = names_message && !subject_is_nas(pattern->subject);
    if (!pattern->lowest_status)
        pattern->highest_status = is_sip ? 0 : G_MAXUINT16;
    else if (is_sip && (pattern->lowest_status < 100 || pattern->lowest_status > 699))
        return "a SIP status is between 100 and 699";
    return NULL;
}

const char *pattern_parse(Arena *arena, UrnList *urns, const char *text, bool names_message,
                          const Pattern **pattern)
{
    for (Slice rest = slice_of(text); rest.ptr;) {
        Pattern *alternative = arena_array(arena, Pattern, 1);
        const char *mistake =
            read_alternative(arena, urns, slice_cut(&rest, ','), names_message, alternative);
        if (mistake)
            return mistake;
        *pattern = alternative;
        pattern = &alternative->next;
    }
    return NULL;
}

bool pattern_has_subject(const Pattern *pattern, guint subject)
{
    while (pattern && pattern->subject != subject)
        pattern = pattern->next;
    return pattern != NULL;
}

const char *summary_name(Arena *arena, const MessageSummary *message)
{
    const char *subject = subject_name(message->subject);
    return message->status && !subject_is_nas(message->subject)
               ? arena_printf(arena, "%u to %s", message->status, subject)
               : subject;
}

const char *pattern_difference(Arena *arena, const UrnList *urns, const Pattern *pattern,
                               const MessageSummary *message)
{
    for (Trait trait = 0; trait < TRAIT_COUNT; trait++) {
        Traits bit = (Traits)1 << trait;
        if (bit & pattern->wanted & ~message->traits)
            return TRAITS[trait].denial;
        if (bit & pattern->unwanted & message->traits)
            return TRAITS[trait].meaning;
    }
    return pattern->urn && pattern->urn != message->urn
               ? arena_printf(arena, "does not name %s", urns->items[pattern->urn - 1])
               : "is not the message of the script";
}

void pattern_declare(const Pattern *pattern, Declarations *declarations)
{
    for (Trait trait = 0; pattern && !pattern->next && trait < TRAIT_COUNT; trait++) {
        Traits bit = (Traits)1 << trait;
        if (TRAITS[trait].fact && bit & (pattern->wanted | pattern->unwanted))
            declarations->of[TRAITS[trait].fact] = bit & pattern->wanted ? TRUTH_YES : TRUTH_NO;
    }
}
