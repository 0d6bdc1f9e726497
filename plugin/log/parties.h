/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Works out who sent each message to whom, where the log does not say. */
#ifndef IMSCONF_LOG_PARTIES_H
#define IMSCONF_LOG_PARTIES_H

#include "log/log.h"

/* Gives both addresses to every LogMessage of the array, and marks those that it makes up. Each UE
 * keeps one address, and so does its network. */
void parties_assign(GArray *messages);

#endif
