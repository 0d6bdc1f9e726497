/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The named checks that rules use, and how a check reports what it found. */
#ifndef IMSCONF_ENGINE_CHECK_H
#define IMSCONF_ENGINE_CHECK_H

#include "engine/rule.h"
#include "engine/situation.h"

/* From the mildest: a check's worse finding replaces its milder one. */
typedef enum {
    OUTCOME_SILENT, /* the rule does not apply, or another reports this fault */
    OUTCOME_PASS,
    OUTCOME_UNDECIDED, /* not known whether the rule applies */
    OUTCOME_OPEN,      /* a lab value was not given */
    OUTCOME_LACKING,   /* the capture lacks the evidence, which makes the message inconclusive */
    OUTCOME_WARN,
    OUTCOME_FAIL,
} Outcome;

typedef struct {
    const Situation *situation;
    const SipMessage *message;
    const Rule *rule;
    const char *const *arguments;
    const SipHeader *header; /* the one in the rule's id */
    const guint8 *truths;    /* a Truth for each Fact */

    Outcome outcome;
    Slice span;
    const char *seen;
    const char *expected; /* NULL: the rule's own sentence */
} Probe;

enum {
    CHECK_ON_HEADER = 1, /* the id must name a header */
    CHECK_NEEDS_HEADER =
        2 | CHECK_ON_HEADER, /* a missing one breaks the rule, without the check being run */
    CHECK_IF_PRESENT = 4 | CHECK_ON_HEADER, /* a missing one leaves the rule silent */
    CHECK_ALL_LINES = 8,                    /* unchecked where headers are cut off */
    CHECK_BODY = 16,                        /* unchecked where the body is cut off */
    CHECK_FLOW = 32,                        /* of a flow rule; see flow/finding.h */
};

typedef struct Check {
    const char *name;  /* NULL ends a list */
    const char *usage; /* NAME for any word, a|b for a choice, [] if optional, ... if repeated */
    guint flags;
    void (*run)(Probe *probe);
} Check;

extern const Check HEADER_CHECKS[], ADDRESS_CHECKS[], TRANSPORT_CHECKS[], ROUTE_CHECKS[],
    DIALOG_CHECKS[], SECURITY_CHECKS[], BODY_CHECKS[], LOCATION_CHECKS[], ECALL_CHECKS[],
    DEVICE_CHECKS[], SDP_CHECKS[], DIGEST_CHECKS[], CONTROL_CHECKS[];

/* Each gives NULL for an unknown name. */
const Check *check_find(const Check *const *lists, size_t count, Slice name);
const Check *check_named(Slice name);

/* True if the arguments fit the usage. `wrong` gets one that is none of its choices. */
bool check_takes(const Check *check, const char *const *arguments, const char **wrong);

/* The rule is broken; its severity decides between failure and warning. */
void probe_fail(Probe *probe, Slice span, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Suspect, but not surely wrong: a warning whatever the severity. */
void probe_doubt(Probe *probe, Slice span, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Not checked. `reason` says what is missing, or which preference would decide it. */
void probe_lack(Probe *probe, const char *reason);
void probe_leave_open(Probe *probe, const char *reason);

void probe_stay_silent(Probe *probe);

/* Replaces the rule's sentence for the first failure with something more exact. */
void probe_expect(Probe *probe, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Text from the message, safe to put into a finding. */
const char *probe_show(const Probe *probe, Slice text);

/* The header's name, or "Request-URI". */
const char *probe_subject(const Probe *probe);

/* The header's first value, split into its URI or token and its parameters. */
NameAddr probe_address(const Probe *probe);

/* The Request-URI, or the URI in the header's first value. */
Slice probe_uri(const Probe *probe);

bool probe_has_argument(const Probe *probe, const char *word);

static inline bool probe_holds(const Probe *probe, Fact fact)
{
    return probe->truths[fact] == TRUTH_YES;
}

/* True for the packet's source, or for another address of its IPv6 /64. */
bool probe_is_ue_address(const Probe *probe, const IpAddress *address);

/* False, and the rule unchecked, where the packet's addresses and ports prove nothing. */
bool probe_trusts_addresses(Probe *probe);

#endif
