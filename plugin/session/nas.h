/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Passes a NAS message through the timeline and its readers. */
#ifndef IMSCONF_SESSION_NAS_H
#define IMSCONF_SESSION_NAS_H

#include "session/session.h"
#include "timeline/nas_message.h"

/* Sets the message's time to that of the session's clock. */
void session_feed_nas(Session *session, NasMessage *message);

#endif
