/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the SIP messages in a text of any layout, by SIP's grammar and not by the tool's. */
#ifndef IMSCONF_LOG_LOG_H
#define IMSCONF_LOG_LOG_H

#include "context/envelope.h"

/* What the lines around a message say that it did. */
typedef enum { DIRECTION_UNKNOWN, DIRECTION_SENT, DIRECTION_RECEIVED } Direction;

typedef struct {
    Slice bytes;
    Envelope envelope; /* FRAMING_CUT if the log lacks some of it; no frame number */
    Direction direction;
} LogMessage;

/* An array of LogMessage, whose bytes are in `arena`. It changes `text`. */
GArray *log_read(Arena *arena, GString *text);

#endif
