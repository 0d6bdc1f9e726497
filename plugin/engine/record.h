/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What is kept of a message after the first pass. Later passes and the reports only read it. */
#ifndef IMSCONF_ENGINE_RECORD_H
#define IMSCONF_ENGINE_RECORD_H

#include "engine/judge.h"
#include "outcome/attempt.h"

typedef enum { VERDICT_PASS, VERDICT_INCONCLUSIVE, VERDICT_FAIL } Verdict;

typedef enum {
    RECORD_JUDGED,
    RECORD_SKIPPED,
    RECORD_COPY,
    RECORD_CONTEXT, /* belongs to a judged call, and has no verdict */
    RECORD_EVENT,   /* no SIP message: time has passed, or a lower layer has spoken */
} RecordKind;

/* Most of a record is findings, so each is packed into a word. The limits make the fields fit. */
typedef struct {
    guint64 offset : 20;
    guint64 length : 20;
    guint64 rule : 10; /* index in the table */
    guint64 outcome : 4;
    guint64 wording : 10; /* index in Judgement.wordings, for a result other than a pass */
} Finding;

typedef struct {
    const char *seen;
    const char *expected;
    size_t line; /* in a text log; else 0. It leaves no padding, as the bytes are compared */
} Wording;

typedef struct {
    const Ruleset *ruleset;
    const Finding *findings;
    const Wording *wordings;
    const Condition *conditions; /* in the order of table_conditions() */
    const char *label;           /* the kind of call */
    guint16 finding_count;
    guint8 table;
    guint8 verdict;
    bool has_objection; /* a failure or a warning */
} Judgement;

typedef enum {
    NOTICE_MARKED,
    NOTICE_MSD_SENT,
    NOTICE_MSD_RECEIVED,
    NOTICE_MSD_NOT_RECEIVED,
    NOTICE_MSD_UNACKNOWLEDGED,
    NOTICE_MSD_REQUEST,
    NOTICE_MSD_ANSWER,
    NOTICE_UPDATE,
    NOTICE_NAS,
    NOTICE_KEYS,
} NoticeKind;

/* Something that happened in a call and is no finding. */
typedef struct Notice {
    NoticeKind kind;
    guint32 frame;
    const char *text;
    const char *if_unanswered;     /* set if an answer is owed */
    const struct Notice *question; /* that this one answers */
    const struct Notice *answer;
} Notice;

/* A flow rule that fails, warns or lacks its proof. One that is met leaves nothing. */
typedef struct FlowFinding {
    struct FlowFinding *next;
    const Rule *rule;
    const char *seen;
    guint32 about_frame; /* the message that made the duty; 0 for the record's own */
    Outcome outcome;     /* OUTCOME_LACKING or worse */
} FlowFinding;

/* The outcome of an attempt, on the frame that decides it. */
typedef struct Decision {
    struct Decision *next;
    const char *(*describe)(Arena *arena, const struct Decision *decision);
    guint8 kind;   /* AttemptKind */
    guint8 ending; /* Ending */
} Decision;

/* Where a message lies among a frame's data sources. */
typedef struct {
    guint32 source_length;
    guint32 offset;
    guint32 length;
    guint32 fingerprint;
} Place;

typedef struct Record {
    struct Record *next;       /* in the same frame */
    struct Record *earlier;    /* messages of earlier frames that this one showed to be in scope */
    struct Course *course;     /* of the attempt that it belongs to, or NULL */
    struct TestCaseMark *mark; /* if it is a step of a test case, or decides one */
    Notice *notice;
    FlowFinding *flow;
    Decision *decisions;
    const char *skip_reason;
    const char *text; /* the bytes of a message that is shown on a later frame */
    Judgement judgement;
    Place place;
    Time time;
    guint32 frame;
    guint32 line;        /* in a text log; else 0 */
    guint32 other_frame; /* the original of a copy, or where an earlier message is shown */
    guint16 status;
    guint8 kind;
    guint8 method : 5;
    bool from_ue : 1;
    bool is_reinvite : 1;
    bool is_beside : 1; /* of the ordinary call beside an emergency call */
} Record;

/* Memory for records, in which equal texts and sets of conditions are kept once. */
typedef struct {
    Arena *arena;
    GHashTable *shared; /* NULL: nothing is shared */
    GHashTable *plans;
} Store;

void store_init(Store *store);
void store_clear(Store *store);
const char *store_text(Store *store, const char *text);

/* What is particular to the message goes into `own`, which may be `store` itself. */
Judgement judgement_make(Store *store, Store *own, const Ruleset *ruleset, Table table,
                         const Situation *situation, const Conditions *conditions);

/* Moves the flow findings and the decisions of `other` behind those of `record`. */
void record_take_over(Record *record, Record *other);
/* What was seen, with the frame that it is about. */
const char *flow_finding_seen(Arena *arena, const FlowFinding *finding);
const char *verdict_name(Verdict verdict);

/* "INVITE", "re-INVITE" or "200 (INVITE)". */
const char *record_title(Arena *arena, const Record *record);

#endif
