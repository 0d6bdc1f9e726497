/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What kind of call a request sets up: emergency or not, within which registration, eCall or not.
 */
#ifndef IMSCONF_CONTEXT_CALL_KIND_H
#define IMSCONF_CONTEXT_CALL_KIND_H

#include "content/content.h"
#include "context/settings.h"
#include "sip/urn.h"
#include "timeline/registrar.h"

/* Where the signs tie, the earlier one is assumed. */
typedef enum { SETUP_UNREGISTERED, SETUP_GIBA, SETUP_IPSEC, SETUP_ORDINARY } Setup;

typedef struct {
    Registration *registration; /* that the call is made in, if the capture has it */
    Registration *refusal;      /* an emergency registration that was refused before the call */
    const Declarations *declared;
    Condition setup_evidence;
    Condition security_evidence;
    const char *ecall_reason;
    Setup setup : 8;
    Security security : 8;
    EcallKind ecall : 8;
    bool emergency : 1;           /* the UE set it up as one; a test eCall is none */
    bool unseen_registration : 1; /* the signs say that one came before the capture began */
} CallKind;

/* True if the request by itself shows an emergency call or an eCall. */
bool request_is_emergency(Content *content);

/* `declared` holds for emergency calls and eCalls; other calls take the user's declarations. */
CallKind call_kind_infer(const Settings *settings, const Declarations *declared,
                         const Registrar *registrar, Content *content, const Envelope *envelope);

/* For a call to the UE, which is never an emergency call. */
CallKind call_kind_incoming(const Settings *settings, const Registrar *registrar,
                            const Envelope *envelope);

/* How many of Require, Proxy-Require and `list` show sec-agree. */
guint sec_agree_signs(const SipMessage *request, HeaderId list);

/* A few words for the summary line. */
const char *call_kind_label(const CallKind *kind);

#endif
