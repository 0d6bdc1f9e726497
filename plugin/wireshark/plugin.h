/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The protocol, and the session of the open capture. */
#ifndef IMSCONF_WIRESHARK_PLUGIN_H
#define IMSCONF_WIRESHARK_PLUGIN_H

#include "wireshark/compat.h"

#include "session/session.h"

extern int proto_imsconf;

/* NULL while no capture is open. */
Session *current_session(void);
/* Frees the current one. */
void replace_session(Session *session);

#endif
