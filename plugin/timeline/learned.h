/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Texts and challenges that are kept from earlier messages. */
#ifndef IMSCONF_TIMELINE_LEARNED_H
#define IMSCONF_TIMELINE_LEARNED_H

#include "sip/list.h"

/* A text from the capture, and where it was seen. */
typedef struct {
    char *text; /* NULL: not seen */
    guint32 frame;
} Learned;

void learned_set(Learned *learned, Slice text, guint32 frame);
/* All values of the header as one list. */
void learned_set_list(Learned *learned, Arena *arena, const SipHeader *header, guint32 frame);

/* A 401 or 407, and how often the UE has used its nonce. */
typedef struct {
    Learned header;
    guint32 uses;
    guint32 last_use_frame;
} Challenge;

void challenge_set(Challenge *challenge, const SipHeader *header, guint32 frame);
bool challenge_is_used_by(const Challenge *challenge, const SipHeader *credentials);
void challenge_count_use(Challenge *challenge, const SipHeader *credentials, guint32 frame);

#endif
