/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A test case as the matcher reads it. docs/writing-test-cases.md describes each part. */
#ifndef IMSCONF_TESTCASE_SCRIPT_H
#define IMSCONF_TESTCASE_SCRIPT_H

#include "content/cell.h"
#include "engine/data_file.h"
#include "testcase/pattern.h"

#define MAX_STEPS 64
#define MAX_PURPOSES 16
#define MAX_CALLS 4
#define NO_STEP G_MAXUINT8
#define NO_CALL G_MAXUINT8

enum { SENT_BY_UE = 1, SENT_BY_NETWORK = 2 };

/* Seconds after the step before, or a share of the time that the latest REGISTER was granted. */
typedef struct {
    guint32 amount; /* 0: there is no such limit */
    bool is_percent;
} TimeLimit;

typedef struct {
    const Pattern *message; /* NULL for a step that no capture shows */
    const Pattern *must;
    const Pattern *given;
    const Pattern *sign; /* what the label asks of the message besides */
    guint8 senders;
    guint8 call;       /* which of the test case's calls it is in */
    guint8 answers;    /* the step that a response, ACK or PRACK answers */
    guint8 instead_of; /* the step whose place it may take */
    guint8 purpose;    /* from 1; 0 for none */
    bool is_optional;
    bool is_parallel;
    bool is_forbidden;
    bool is_choice;
    bool is_decisive;
    bool is_sign;
    bool is_strict_sign; /* the label asks for `must` and `given` too */
    TimeLimit not_before;
    TimeLimit within;

    const char *label;
    const char *text;
    const char *rule;       /* how the ids of the flow rules begin that prove it missing */
    const char *tells_from; /* the test case that looks the same without this step */
    const Section *keys;
    const Section *rows;
} Step;

typedef struct {
    const char *id;
    const char *title;
    const char *clause;
    const char *note;
    const char *lookalikes;
    const Pattern *allowed; /* messages that are no steps, and do not leave the script */
    const UrnList *urns;
    Access access; /* ACCESS_UNKNOWN: any */
    guint rank;    /* 0: it is never recognised */

    Step *steps;
    guint step_count;
    const char *purposes[MAX_PURPOSES];
    guint purpose_count;
    guint call_count;
    guint8 invites[MAX_CALLS]; /* the step that begins each call; NO_STEP for one already up */
    guint8 opening;            /* the first step that is an initial REGISTER or INVITE */
    guint8 last_invite;
    guint64 sign_classes; /* of the messages that its label needs */
} TestCase;

/* True for a message that must come, and before the later steps. */
static inline bool step_is_in_sequence(const Step *step)
{
    return step->message && !step->is_optional && !step->is_parallel && !step->is_forbidden &&
           step->instead_of == NO_STEP;
}

static inline bool step_is_nas(const Step *step)
{
    return step->message && subject_is_nas(step->message->subject);
}

static inline bool step_begins_call(const TestCase *test_case, guint index)
{
    guint call = test_case->steps[index].call;
    return call != NO_CALL && test_case->invites[call] == index;
}

#endif
