/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What NAS shows of the conditions of a call. Each function takes a NULL UE. */
#ifndef IMSCONF_TIMELINE_NAS_EVIDENCE_H
#define IMSCONF_TIMELINE_NAS_EVIDENCE_H

#include "timeline/call_kind.h"
#include "timeline/nas_event.h"

/* Each of these has SOURCE_NONE if NAS does not show it. */
Condition nas_voice_support(const NasUe *ue);
Condition nas_ecall_support(const NasUe *ue);
/* Why the UE may call without a registration: null integrity, or an emergency attach. */
Condition nas_limited_service(const NasUe *ue);

/* Gives that as the evidence of A6, where the headers alone had to show it. */
void nas_confirm_setup(const NasUe *ue, CallKind *kind);

/* The frame in which the network lists this URI's number as an emergency number, or 0. */
guint32 nas_lists_number(const NasUe *ue, Slice uri);

#endif
