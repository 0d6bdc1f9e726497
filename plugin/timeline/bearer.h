/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A UE's PDN connections and PDU sessions, from session management (ESM and 5GSM). */
#ifndef IMSCONF_TIMELINE_BEARER_H
#define IMSCONF_TIMELINE_BEARER_H

#include "timeline/nas_ue.h"

typedef enum { BEARER_REQUESTED, BEARER_ACTIVE, BEARER_ENDED } BearerState;

typedef struct Bearer {
    struct Bearer *next;
    NasUe *ue;
    NasEvent *request; /* NULL if the capture lacks it */
    const IpAddress *pcscfs;
    guint64 interface_id; /* 0 for none */
    guint32 accept_frame;
    guint pcscf_count;
    IpAddress ipv4;
    NasSystem system;
    BearerState state;
    gint16 pti;
    gint16 id;
} Bearer;

/* Returns the bearer if the message activates one, else NULL. */
Bearer *bearers_take(NasStep step);

/* An attach, a detach or a refusal leaves none. */
void bearers_end(NasUe *ue, NasSystem system);

static inline bool bearer_is_emergency(const Bearer *bearer)
{
    return bearer->request && bearer->request->is_emergency;
}

/* The low half of an IPv6 address; 0 for another. */
guint64 interface_id_of(const IpAddress *address);

bool bearer_has_address(const Bearer *bearer, const IpAddress *address);
bool bearer_has_pcscf(const Bearer *bearer, const IpAddress *address);

#endif
