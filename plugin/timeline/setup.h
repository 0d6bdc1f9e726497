/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which registration an INVITE is sent in, as the INVITE itself shows it. */
#ifndef IMSCONF_TIMELINE_SETUP_H
#define IMSCONF_TIMELINE_SETUP_H

#include "content/content.h"
#include "context/condition.h"
#include "timeline/registrar.h"

/* Where the signs tie, the earlier one is assumed. */
typedef enum { SETUP_UNREGISTERED, SETUP_GIBA, SETUP_IPSEC, SETUP_ORDINARY } Setup;

/* A request of a UE, and what is known of its sender. */
typedef struct {
    Content *content;
    const Envelope *envelope;
    const Device *device; /* NULL if it is new */
    const Declarations *declared;
    Time time;
    const struct NasUe *nas; /* or NULL */
} Caller;

/* The registrations that a request may be sent in. Each may be NULL. */
typedef struct {
    Registration *sos;
    Registration *ordinary;
} Origin;

Origin origin_find(const Registrar *registrar, const Caller *caller);
/* True if the request is sent in the emergency registration, whatever it asks for. */
bool origin_is_emergency_registration(const Origin *origin, const Caller *caller);
/* How an emergency INVITE is set up. No single fault changes the answer. */
Setup setup_of(const Origin *origin, const Caller *caller);

/* The condition of table A.2.1 that stands for it. */
Fact setup_fact(Setup setup);
/* True if the request has every sign of a call without registration. */
bool request_shows_no_registration(const SipMessage *request, const Envelope *envelope);
/* How many of Require, Proxy-Require and `list` show sec-agree. */
guint sec_agree_signs(const SipMessage *request, HeaderId list);

#endif
