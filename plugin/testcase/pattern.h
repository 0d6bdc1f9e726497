/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The words by which a script names a message, such as "380 to INVITE trusted". */
#ifndef IMSCONF_TESTCASE_PATTERN_H
#define IMSCONF_TESTCASE_PATTERN_H

#include "base/arena.h"
#include "sip/message.h"
#include "timeline/nas_event.h"

/* What a message is about: a SipMethod, or one of these. */
enum {
    SUBJECT_REINVITE = METHOD_COUNT,
    SUBJECT_NONE, /* in a pattern: any */
    SUBJECT_NAS,  /* plus a NasEventKind */
};

typedef enum {
    TRAIT_EMERGENCY,
    TRAIT_ORDINARY,
    TRAIT_A6,
    TRAIT_A7,
    TRAIT_A8,
    TRAIT_A19,
    TRAIT_A20,
    TRAIT_A21,
    TRAIT_ECALL,
    TRAIT_AFTER_REFUSAL,
    TRAIT_BESIDE_HELD_CALL,
    TRAIT_INITIAL,
    TRAIT_ANSWER,
    TRAIT_REFRESH,
    TRAIT_DEREGISTRATION,
    TRAIT_HALF_TIME,
    TRAIT_GIBA,
    TRAIT_NEW_ADDRESS,
    TRAIT_RINGING,
    TRAIT_CONNECTED,
    TRAIT_EARLY,
    TRAIT_HOLD,
    TRAIT_RESUME,
    TRAIT_RELIABLE,
    TRAIT_EMERGENCY_NUMBER,
    TRAIT_ALTERNATIVE_SERVICE,
    TRAIT_TRUSTED,
    TRAIT_AFTER_EXPIRY,
    TRAIT_REGISTER_ACTION,
    TRAIT_ANONYMOUS_ACTION,
    TRAIT_SUB_SERVICE,
    TRAIT_CATEGORY,
    TRAIT_MSD,
    TRAIT_MSD_ACK,
    TRAIT_DATA_REQUEST,
    TRAIT_MSD_REQUEST,
    TRAIT_REFUSAL,
    TRAIT_TERMINATED,
    TRAIT_IMEI,
    TRAIT_SUBSCRIBER,
    TRAIT_EMERGENCY_SUPPORT,
    TRAIT_MANUAL,
    TRAIT_AUTOMATIC,
    TRAIT_COUNT,
} Trait;

typedef guint64 Traits;
#define TRAIT(name) ((Traits)1 << TRAIT_##name)

/* All that a pattern can ask of a message. */
typedef struct {
    Traits traits;
    guint16 status; /* of a SIP response; in NAS, the cause */
    guint8 subject;
    guint8 urn; /* from UrnList; 0 for none or any other */
} MessageSummary;

/* One alternative. Its words must all hold. */
typedef struct Pattern {
    const struct Pattern *next;
    Traits wanted;
    Traits unwanted;
    guint16 lowest_status;
    guint16 highest_status;
    guint8 subject;
    guint8 urn;
} Pattern;

/* The URNs that the scripts name, so that a message need only keep a number. */
typedef struct {
    const char *items[G_MAXUINT8];
    guint count;
} UrnList;

/* From 1; 0 if the list lacks it. */
guint8 urn_number(const UrnList *urns, Slice urn);

/* Commas part the alternatives. With `names_message`, each needs a subject and is a request unless
 * it has a status. Returns the mistake, or NULL. */
const char *pattern_parse(Arena *arena, UrnList *urns, const char *text, bool names_message,
                          const Pattern **pattern);

static inline bool pattern_matches(const Pattern *pattern, const MessageSummary *message)
{
    for (; pattern; pattern = pattern->next) {
        if ((pattern->subject == message->subject || pattern->subject == SUBJECT_NONE) &&
            (message->traits & (pattern->wanted | pattern->unwanted)) == pattern->wanted &&
            message->status >= pattern->lowest_status &&
            message->status <= pattern->highest_status &&
            (!pattern->urn || pattern->urn == message->urn))
            return true;
    }
    return false;
}

bool pattern_has_subject(const Pattern *pattern, guint subject);

static inline bool subject_is_nas(guint subject)
{
    return subject >= SUBJECT_NAS;
}

/* One of 64 bits for each kind of message, so that a set of kinds is quick to test. */
static inline guint64 message_class(guint subject, guint status)
{
    return (guint64)1 << (subject + (subject_is_nas(subject) ? 0 : 29 * status)) % 61;
}

/* Such as "BYE" or "403 to REGISTER". */
const char *summary_name(Arena *arena, const MessageSummary *message);

/* How a message misses the pattern's first alternative, such as "is not reliable". */
const char *pattern_difference(Arena *arena, const UrnList *urns, const Pattern *pattern,
                               const MessageSummary *message);

/* The conditions of table A.2.1 that the pattern prescribes, if it has one alternative. */
void pattern_declare(const Pattern *pattern, Declarations *declarations);

#endif
