/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How far a device's messages follow one script, step by step. */
#ifndef IMSCONF_TESTCASE_MATCH_H
#define IMSCONF_TESTCASE_MATCH_H

#include "testcase/occurrence.h"
#include "testcase/script.h"

typedef enum {
    STEP_NOT_REACHED,

    STEP_PASSED,
    STEP_SEEN,     /* a message that no rule judges */
    STEP_KEPT,     /* the forbidden message did not come */
    STEP_LEFT_OUT, /* it was not owed */
    STEP_NOT_SEEN,
    STEP_NOT_OBSERVED,

    STEP_LACKING, /* a rule lacks its evidence */
    STEP_NOT_CAPTURED,
    STEP_MAYBE_LOST,
    STEP_NOT_PROMPTED,
    STEP_OVERTAKEN, /* the network went on without it */
    STEP_NOT_SHOWN,
    STEP_DIFFERS, /* from the script of a recognised test case */

    /* With these the run has left the script. */
    STEP_UNMET,
    STEP_REPLACED,
    STEP_MISTIMED,
    STEP_UNANSWERED,

    STEP_FAILED, /* by a rule */
    /* These are the failures of the flow.step rules. */
    STEP_SKIPPED,
    STEP_WRONG,
    STEP_FORBIDDEN,
    STEP_EARLY,
    STEP_LATE,
} StepState;

typedef struct {
    const Occurrence *message;      /* that is this step */
    const Occurrence *cause;        /* that gave it its state, where that is another */
    const Transaction *transaction; /* of the latest try */
    const Rule *failed_rule;        /* a flow rule */
    StepState state;
    guint8 repeats;
} StepMatch;

/* In place of a step: the message is none, but belongs to the run. */
#define OTHER_MESSAGE (NO_STEP - 1)

typedef struct {
    /* What is asked. */
    const TestCase *test_case;
    bool is_named;
    bool is_repetition;           /* of a named one; it is taken up only if its INVITE fits */
    bool is_final;                /* no more messages will come */
    guint32 frame;                /* where the run begins */
    const Call *calls[MAX_CALLS]; /* a named run binds the others as they come */

    /* What is found. */
    bool is_misfit; /* the messages are another test case's, or none's */
    bool has_ended; /* later messages cannot matter */
    guint8 left_at; /* the step at which the run left the script */
    guint8 latest;  /* the step that the last occurrence is, or that it decided */
    Time deadline;  /* when silence will next mean something; 0 for never */
    StepMatch steps[MAX_STEPS];
} Match;

/* Fills in what is found. The match points into the occurrences. */
void match_walk(Match *match, const Occurrence *const *occurrences, guint count);

/* Which of the script's calls this is, or NO_CALL. */
static inline guint match_call_number(const Match *match, const Call *call)
{
    for (guint number = 0; call && number < match->test_case->call_count; number++) {
        if (match->calls[number] == call)
            return number;
    }
    return NO_CALL;
}

/* A label does not ask for what the user or the network may choose. But once the network has
 * chosen, the UE owes its answer. */
static inline bool match_leaves_free(const Match *match, guint index)
{
    const Step *step = &match->test_case->steps[index];
    return !match->is_named && step->is_choice &&
           (step->senders != SENT_BY_UE || step->answers == NO_STEP ||
            !match->steps[step->answers].message);
}

/* True if the message has what a label asks of this step. */
static inline bool step_shows_sign(const Step *step, const MessageSummary *message)
{
    if (!step->is_strict_sign)
        return !step->sign || pattern_matches(step->sign, message);
    return (!step->must || pattern_matches(step->must, message)) &&
           (!step->given || pattern_matches(step->given, message));
}

#endif
