/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A set of security associations, as sec-agree describes it (RFC 3329, TS 33.203 7). */
#ifndef IMSCONF_TIMELINE_ASSOCIATION_H
#define IMSCONF_TIMELINE_ASSOCIATION_H

#include "sip/message.h"
#include "timeline/learned.h"

/* The two lists that agree on a set of security associations. */
typedef struct {
    Learned client;
    Learned server;
} Association;

void association_clear(Association *association);
/* True if the request's Security-Verify is the association's Security-Server. */
bool association_is_verified_by(const Association *association, const SipMessage *request);
/* True for one of the UE's two protected ports. */
bool association_has_port(const Association *association, guint port);
bool association_has_spi(const Association *association, guint32 spi);

#endif
