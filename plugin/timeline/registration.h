/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One registration of one UE, ordinary or emergency, as far as the capture has shown it. */
#ifndef IMSCONF_CONTEXT_REGISTRATION_H
#define IMSCONF_CONTEXT_REGISTRATION_H

#include "content/cell.h"
#include "context/envelope.h"

/* A text from the capture, and where it was seen. */
typedef struct {
    char *text; /* NULL: not seen */
    guint32 frame;
} Learned;

void learned_set(Learned *learned, Slice text, guint32 frame);

typedef enum { SECURITY_NONE, SECURITY_IPSEC, SECURITY_GIBA, SECURITY_DIGEST } Security;

typedef enum {
    REGISTRATION_PENDING,
    REGISTRATION_ACCEPTED,
    REGISTRATION_REFUSED,
    REGISTRATION_ENDED
} RegistrationState;

/* The two lists that agree on a set of security associations. */
typedef struct {
    Learned client;
    Learned server;
} Association;

/* A 401 or 407, and how often the UE has used its nonce. */
typedef struct {
    Learned header;
    guint32 uses;
    guint32 last_use_frame;
} Challenge;

void challenge_set(Challenge *challenge, const SipHeader *header, guint32 frame);
void challenge_count_use(Challenge *challenge, const SipHeader *credentials, guint32 frame);

typedef struct {
    IpAddress ue;
    IpAddress pcscf;
    guint16 source_port; /* of the first REGISTER */
    bool emergency;
    RegistrationState state;
    guint32 state_frame;
    gint64 expiry_seconds;
    Security security;

    /* From the first REGISTER. */
    Learned identity;
    Learned request_uri;
    Learned username;

    /* From the latest REGISTER. */
    Learned call_id;
    Learned contact;
    char *session_id;
    guint32 cseq;
    guint32 min_expires;
    guint last_status; /* of its final response; 0 until one is seen */
    bool deregisters;
    bool was_cut; /* by the snap length, so that what it offered is not known */
    bool was_in_esp;
    bool supports_timer;
    Access access;
    guint32 access_frame;

    Challenge challenge;
    Learned offer; /* the latest Security-Client */
    Association active;
    Association proposed; /* challenged, and not yet accepted */
    char *retired_server;

    Learned service_route;
    Learned associated_uris;
    Learned notified_uris;
    Learned public_gruu;

    struct Run *run; /* the session's */
} Registration;

void registration_free(Registration *registration);

/* True if a Contact has `sos`, rightly inside the URI or wrongly after it. */
bool register_is_emergency(const SipMessage *request);

/* True if the request answers a challenge, and so belongs inside the security associations. */
bool register_answers_challenge(const SipMessage *request);

/* The expiry that a REGISTER asks for or its response grants; G_MAXUINT32 if none is given. */
guint32 register_expiry(const SipMessage *message, Slice contact);

/* Notices a challenge that the capture missed. Call it before the request is judged. */
void registration_expect_request(Registration *registration, const SipMessage *request,
                                 const Envelope *envelope);

void registration_learn_request(Registration *registration, Arena *arena, const SipMessage *request,
                                const Envelope *envelope);
void registration_learn_response(Registration *registration, Arena *arena,
                                 const SipMessage *response, const Envelope *envelope);

/* Takes the registered identities from a reg-event NOTIFY (RFC 3680). */
void registration_learn_notify(Registration *registration, Arena *arena, const SipMessage *notify,
                               guint32 frame);

/* The associations that a request from the UE should use. NULL if they are not in the capture. */
const Association *registration_association(const Registration *registration,
                                            const SipMessage *request, const Envelope *envelope);

/* The parameters of the registered Contact; SLICE_NONE for a NULL registration. */
Slice registration_features(const Registration *registration);

Slice registration_instance(const Registration *registration);

#endif
