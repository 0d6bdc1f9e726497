/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads what a logger says about a message: its ends, its transport and its direction. */
#ifndef IMSCONF_LOG_BANNER_H
#define IMSCONF_LOG_BANNER_H

#include "log/log.h"

/* Fills in what the message still lacks, so the nearest line must come first. */
void banner_read(Slice line, LogMessage *message);

bool banner_has_both_ends(Slice line);

Direction banner_direction(Slice line);

#endif
