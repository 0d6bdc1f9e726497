/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One registration of one UE, ordinary or emergency, as far as the capture has shown it. */
#ifndef IMSCONF_CONTEXT_REGISTRATION_H
#define IMSCONF_CONTEXT_REGISTRATION_H

#include "content/cell.h"
#include "timeline/association.h"
#include "timeline/key.h"
#include "timeline/transaction.h"

typedef enum { SECURITY_NONE, SECURITY_IPSEC, SECURITY_GIBA, SECURITY_DIGEST } Security;

typedef enum {
    REGISTRATION_PENDING,
    REGISTRATION_ACCEPTED,
    REGISTRATION_REFUSED,
    REGISTRATION_ENDED
} RegistrationState;

typedef struct Registration {
    Key key;
    struct Registration *previous; /* of its device */
    struct Device *device;
    Transaction *transactions; /* the latest first; also requests outside a call */
    IpAddress ue;
    IpAddress pcscf;
    guint16 source_port; /* of the first REGISTER */
    bool emergency;
    RegistrationState state;
    guint32 state_frame;
    bool addresses_real;
    Time granted_time;        /* of the latest 2xx */
    guint32 granted_seconds;  /* G_MAXUINT32 if that gives no expiry */
    guint32 first_call_frame; /* of the first call that is made in it; 0 for none */
    guint32 call_back_frame;  /* of the latest call to the UE in it; 0 for none */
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
    bool supports_gruu;
    Access access;
    guint32 access_frame;

    /* What its protected REGISTER shows the capture to have. */
    bool shows_esp;
    bool shows_ports;
    bool shows_spi;
    bool has_unseen_association; /* the UE uses one whose REGISTER the capture lacks */

    Challenge challenge;
    Learned offer; /* the latest Security-Client */
    Association active;
    Association proposed; /* challenged, and not yet accepted */
    Association retired;  /* replaced by `active` */

    Learned service_route;
    Learned associated_uris;
    Learned notified_uris;
    Learned public_gruu;
    char *last_path; /* the URI of the P-CSCF */

    struct Course *course; /* the timeline only keeps it for the outcomes */
} Registration;

void registration_free(Registration *registration);

/* True if a Contact has `sos`, rightly inside the URI or wrongly after it. */
bool register_is_emergency(const SipMessage *request);

bool request_concerns_reg_event(const SipMessage *request);
/* True if the request answers a challenge, and so belongs inside the security associations. */
bool register_answers_challenge(const SipMessage *request);

/* The expiry that a REGISTER asks for or its response grants; G_MAXUINT32 if none is given. */
guint32 register_expiry(const SipMessage *message, Slice contact);

/* Notices another P-CSCF, and a challenge that the capture missed. Call it before the request is
 * judged. */
void registration_expect_request(Registration *registration, const SipMessage *request,
                                 const Envelope *envelope);

void registration_learn_request(Registration *registration, Arena *arena, const SipMessage *request,
                                const Envelope *envelope);
void registration_learn_response(Registration *registration, Arena *arena,
                                 const SipMessage *response, guint32 frame, Time time);

/* For a message that the UE sends in the registration. */
void registration_learn_use(Registration *registration, const SipMessage *message,
                            const Envelope *envelope);
/* Takes the registered identities from a reg-event NOTIFY (RFC 3680). */
void registration_learn_notify(Registration *registration, Arena *arena, const SipMessage *notify,
                               guint32 frame);

/* True for a REGISTER that refuses the challenge to a refresh. It goes over the associations in
 * use, and the proposed ones are never set up (TS 24.229 5.1.1.5.3). */
bool registration_rejects_over_active(const Registration *registration, const SipMessage *request);

/* The associations that a request from the UE should use. NULL if they are not in the capture. */
const Association *registration_association(const Registration *registration,
                                            const SipMessage *request, const Envelope *envelope);

/* How many signs show that the UE's request is sent within the registration: its associations,
 * its ports, Security-Verify and From. */
guint registration_signs(const Registration *registration, const SipMessage *request,
                         const Envelope *envelope);
/* True for its own identity, and for those of P-Associated-URI. */
bool registration_has_identity(const Registration *registration, Slice uri);

Time registration_expiry_time(const Registration *registration);
/* True if its latest REGISTER got a refusal other than a challenge, and none was accepted. */
bool registration_was_refused(const Registration *registration);
/* True if it is accepted, and its time has not run out. */
bool registration_holds(const Registration *registration, Time time);

/* The parameters of the registered Contact; SLICE_NONE for a NULL registration. */
Slice registration_features(const Registration *registration);

Slice registration_instance(const Registration *registration);

#endif
