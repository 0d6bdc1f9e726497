/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The cause that a refusal or a release gives, in a few words. */
#ifndef IMSCONF_OUTCOME_CAUSE_H
#define IMSCONF_OUTCOME_CAUSE_H

#include "content/content.h"

/* Such as "403 Forbidden". */
const char *status_text(Arena *arena, const SipMessage *response);
/* From Reason, Warning, the 3GPP XML body, Retry-After and the like. NULL if none says anything. */
const char *cause_of(Content *content);

#endif
