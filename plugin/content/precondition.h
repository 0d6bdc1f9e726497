/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The quality-of-service preconditions in the audio of an SDP (RFC 3312). */
#ifndef IMSCONF_CONTENT_PRECONDITION_H
#define IMSCONF_CONTENT_PRECONDITION_H

#include "content/sdp.h"

/* True if an offer makes the sender's own resources mandatory, and does not have them yet. */
bool precondition_is_unmet(const Sdp *offer);
/* True if an answer uses preconditions. */
bool precondition_is_kept(const Sdp *answer);
/* True if an answer asks to be told when the other side has its resources. */
bool precondition_asks_to_confirm(const Sdp *answer);

#endif
