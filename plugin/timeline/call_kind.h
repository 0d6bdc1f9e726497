/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What kind of call a request sets up: emergency or not, within which registration, eCall or not.
 */
#ifndef IMSCONF_CONTEXT_CALL_KIND_H
#define IMSCONF_CONTEXT_CALL_KIND_H

#include "context/settings.h"
#include "sip/urn.h"
#include "timeline/setup.h"

typedef struct {
    Registration *registration; /* that the call is made in, if the capture has it */
    Registration *refusal;      /* an emergency registration that was refused before the call */
    Condition setup_evidence;
    Condition security_evidence;
    const char *ecall_reason;
    Setup setup : 8;
    Security security : 8;
    EcallKind ecall : 8;
    bool emergency : 1;           /* the UE set it up as one; a test eCall is none */
    bool dials_emergency : 1;     /* its Request-URI is an emergency number */
    bool is_from_cut_headers : 1; /* so what is assumed from its signs means nothing */
    bool unseen_registration : 1; /* the signs say that one came before the capture began */
} CallKind;

/* True if the request by itself shows an emergency call or an eCall. */
bool request_is_emergency(Content *content);

/* True for the two numbers that every UE must know (TS 22.101 10.1.1). */
bool uri_dials_112_or_911(Slice uri);

CallKind call_kind_infer(const Settings *settings, const Registrar *registrar,
                         const Caller *caller);
/* For a call to the UE, which is never an emergency call. */
CallKind call_kind_incoming(const Settings *settings, Registration *registration,
                            const Envelope *envelope);

/* A few words for the summary line. */
const char *call_kind_label(const CallKind *kind);

#endif
