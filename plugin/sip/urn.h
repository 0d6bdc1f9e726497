/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Emergency service URNs (RFC 5031, RFC 8147). */
#ifndef IMSCONF_SIP_URN_H
#define IMSCONF_SIP_URN_H

#include "base/slice.h"

typedef enum { ECALL_NONE, ECALL_MANUAL, ECALL_AUTOMATIC, ECALL_TEST } EcallKind;

/* urn:service:sos, alone or with well-formed sub-services. */
bool urn_is_emergency(Slice uri);

/* Also true for a near miss such as urn:services:sos, so that it is judged and fails. */
bool urn_means_emergency(Slice uri);

/* The kind of eCall that a URN or a near miss names. */
EcallKind urn_ecall_kind(Slice uri);

#endif
