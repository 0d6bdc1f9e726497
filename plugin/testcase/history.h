/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What has happened on one device, and its runs of test cases. */
#ifndef IMSCONF_TESTCASE_HISTORY_H
#define IMSCONF_TESTCASE_HISTORY_H

#include "testcase/verdict.h"

/* A run looks at so many occurrences at most. Those that only repeat others are not kept, so no
 * call comes near it by its length. */
#define MAX_WINDOW 512
/* How many before a run are searched for its bearer, its registration and a hold. */
#define LOOK_BACK 96

/* One attempt. Without a named test case, every INVITE begins one. */
typedef struct Run {
    struct Run *previous; /* of its device */
    struct DeviceRuns *history;
    const Call *call;                 /* whose INVITE began it; NULL if a REGISTER or NAS did */
    const Call *beside;               /* the ordinary call that was up then, or NULL */
    const Registration *registration; /* the emergency one that the call was made in or after */
    const TestCase *decided;          /* whose verdict was last shown in the tree */
    struct RunFaults *faults;         /* NULL until a step of the named test case fails */
    const Occurrence *end; /* the moment when the next named run begins; NULL until then */
    Time deadline;         /* for which a timer is set */
    guint32 frame;
    guint32 registration_frame; /* of that registration's first REGISTER */
    guint8 verdict;             /* that was shown */
    guint8 access;
} Run;

typedef struct RunFaults {
    StepSet reported;
    StepSet waived;
} RunFaults;

/* How far one UE's NAS was read. A device may be joined to another UE later. */
typedef struct NasProgress {
    struct NasProgress *previous;
    const struct NasUe *ue;
    const NasEvent *last;
} NasProgress;

typedef struct DeviceRuns {
    const struct Candidates *candidates;
    const Device *device;
    Occurrence *occurrences; /* by their frames */
    Run *latest;
    NasProgress *nas;
    guint count;
    guint room;
} DeviceRuns;

typedef struct {
    const Occurrence *items[MAX_WINDOW];
    guint count;
} Window;

/* Returns its place. Earlier pointers into the history become invalid. */
guint history_add(DeviceRuns *history, const Occurrence *occurrence);
void history_remove(DeviceRuns *history, guint place);

/* How many occurrences of the run are like this one, in its call or registration. */
guint history_count_alike(const Run *run, guint place);

/* The place of the first occurrence from this frame on. */
guint history_place_of(const DeviceRuns *history, guint32 frame);

/* Binds the match's calls that were up before the run, and gathers what it must look at.
 * `earliest` is the run of the script's first INVITE. */
void history_gather(const Run *run, const Run *earliest, Match *match, Window *window);

#endif
