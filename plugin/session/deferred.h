/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The INVITE and the hold of an ordinary call matter only once a later frame shows an
 * emergency. Until then the call keeps them, and they are freed with it. */
#ifndef IMSCONF_SESSION_DEFERRED_H
#define IMSCONF_SESSION_DEFERRED_H

#include "session/state.h"

/* Keeps a deferred message, and lets go of those that can no longer matter. */
void deferred_follow(Session *session, const Event *event);
/* Hands the call's deferred messages to the readers. Their results stand on the recorder's frame,
 * so that one pass gives the same as two. */
void deferred_recall(Session *session, Call *call, Recorder *recorder);

#endif
