/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The protocol and the open capture's session, which every other file here may ask for. */
#include "wireshark/plugin.h"

int proto_imsconf = -1;
static Session *current;

Session *current_session(void)
{
    return current;
}

void replace_session(Session *session)
{
    g_clear_pointer(&current, session_free);
    current = session;
}
