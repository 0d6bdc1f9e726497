/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The imsconf command may give tshark an excerpt: only the frames of a capture that can matter.
 * The command has to guess which media those are. The plugin tells it what it looked for, so that
 * the command can read the capture again if it guessed wrong. */
#ifndef IMSCONF_CONTEXT_EXCERPT_H
#define IMSCONF_CONTEXT_EXCERPT_H

#include "base/ip.h"

/* Set in tshark's environment. The packet id of each frame is then its number in the capture. */
#define EXCERPT_VARIABLE "IMSCONF_EXCERPT"

/* Begins a line on standard error, which goes on with an address, a port and a frame number. */
#define EXCERPT_NEED_MARK "imsconf-needs: "

bool excerpt_is_read(void);

/* Says that UDP and TCP packets to or from this end count after `frame`, even without SIP. */
void excerpt_need(const IpAddress *ip, guint16 port, guint32 frame);

#endif
