/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Emergency requests of which the capture has only the first IP fragment. */
#ifndef IMSCONF_TIMELINE_FRAGMENTS_H
#define IMSCONF_TIMELINE_FRAGMENTS_H

#include "timeline/transaction.h"

typedef struct {
    const char *uri;
    IpAddress ue;
    Sending sending; /* of the first fragment */
    guint32 latest_frame;
    struct Course *course; /* the timeline only keeps it for the outcomes */
    SipMethod method;
    bool is_whole;    /* the request came whole after all */
    bool is_answered; /* so only the capture lacks the rest */
} Fragment;

typedef struct {
    Arena *arena;
    GHashTable *by_branch;
    GPtrArray *all;
} Fragments;

void fragments_init(Fragments *fragments, Arena *arena);
void fragments_clear(Fragments *fragments);

/* Takes the start of a request. Returns NULL unless it is still incomplete. */
Fragment *fragments_note_first(Fragments *fragments, const SipMessage *start, const IpAddress *ue,
                               guint32 frame, Time time);
/* A whole message settles the fragment that has its branch. */
void fragments_note_message(Fragments *fragments, const SipMessage *message);

#endif
