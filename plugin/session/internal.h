/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the files of this folder share. */
#ifndef IMSCONF_SESSION_INTERNAL_H
#define IMSCONF_SESSION_INTERNAL_H

#include "session/session.h"
#include "timeline/call_index.h"

struct Session {
    Arena *scratch; /* emptied for each message */
    Store store;
    Settings settings;
    Declarations declared; /* the user's, and the named test case's */
    const char *mistake;
    const Ruleset *ruleset;
    const TestCase *test_cases;
    const TestCase *named_test_case;

    Registrar registrar;
    Tunnels tunnels;
    Index calls;
    Index voice_calls; /* by what tells of their phone */
    GQueue tracked;    /* owns the calls */
    GPtrArray *runs;
    GPtrArray *frames; /* the first record of each, in their order */
    guint32 latest_frame;
    bool saw_cut_headers;
    Index originals; /* by the digest of their bytes */
};

/* The message in hand. */
typedef struct {
    Session *session;
    Envelope envelope;
    SipMessage message;
    Content content;
    Store *store;             /* where its record goes */
    const Original *original; /* once it is known to be no copy */
    Record *record;           /* once there is one */
} Arrival;

/* An INVITE that is judged only if the network marks its call as an emergency. */
typedef struct {
    Envelope envelope;
    guint32 trying_frame; /* of its 100 Trying */
    size_t length;
    char bytes[];
} HeldInvite;

enum { PHONE_KEYS = 4 };

typedef struct {
    Call call; /* first, so that the call index leads here */
    GList link;
    Run *run;        /* set once the call is judged */
    bool is_foreign; /* its INVITE came from the network, and is not for a known UE */
    bool is_voice;   /* it is the ordinary call beside its run's emergency call */
    HeldInvite *held;
    struct Voice *voice;
    struct Exchange *exchange;
} TrackedCall;

/* session.c */
bool arrival_open(Arrival *arrival, Session *session, Slice bytes, const Envelope *envelope);
Record *arrival_record(Arrival *arrival);
/* True, with the record set, if these bytes were seen a moment ago. */
bool arrival_is_copy(Arrival *arrival);
void arrival_skip(Arrival *arrival, const char *reason);
void arrival_judge(Arrival *arrival, Table table, Situation *situation, Conditions *conditions);
/* Keeps the bytes with the record, which a later frame will show. */
void arrival_keep_text(Arrival *arrival);
void arrival_show_earlier(Arrival *arrival, Record *earlier);
Notice *arrival_notice(Arrival *arrival, NoticeKind kind, const char *text);
Run *session_add_run(Session *session, const IpAddress *ue);

/* frames.c */
Record *frames_get(const GPtrArray *frames, guint32 frame);
void frames_add(GPtrArray *frames, Record *record);
void frames_drop(GPtrArray *frames, guint32 frame);

/* registrations.c */
void follow_register(Arrival *arrival);
void follow_notify(Arrival *arrival);

/* tracked.c */
TrackedCall *tracked_call_new(Session *session);
void tracked_call_begin(Arrival *arrival, TrackedCall *tracked, bool incoming);
void tracked_call_free(Session *session, TrackedCall *tracked);
bool named_test_case_has(const Session *session, Traits trait);
CallKind arrival_classify(Arrival *arrival);
void arrival_teach_call(Arrival *arrival, Call *call, bool judged);
Situation situation_in_call(const Call *call);
Run *run_for_call(Session *session, const Call *call);

/* invites.c */
void follow_initial_invite(Arrival *arrival);
void follow_unidentified(Arrival *arrival);
void mark_as_emergency(Arrival *arrival, TrackedCall *tracked);

/* dialogs.c */
void follow_call(Arrival *arrival);

/* recognise.c */
/* Chooses the run's test case, and joins the phone's voice call where that has steps for one. */
void recognise(Arrival *arrival, Run *run, const Registration *registration,
               Conditions *conditions);
/* Follows an ordinary call so far that it can be joined later. */
void voice_note(Arrival *arrival, TrackedCall *tracked);
/* Keeps a message of an ordinary call back until then. */
void voice_hold_back(TrackedCall *tracked, Record *record);
/* Memory for such messages, which goes with the call unless that is joined. */
Store *voice_store(TrackedCall *tracked);
void voice_forget(Session *session, TrackedCall *tracked);

/* exchange.c */
/* Follows what the two sides ask of each other: MSDs, their acknowledgement, and the UPDATE. */
void exchange_follow(Arrival *arrival, TrackedCall *tracked, bool from_ue);
void exchange_note_marking(Arrival *arrival, TrackedCall *tracked, const Arrival *invite);
bool exchange_concerns_msd(Arrival *arrival, const Call *call);
void exchange_free(struct Exchange *exchange);

#endif
