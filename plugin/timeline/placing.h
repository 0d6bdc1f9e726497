/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What placing a message comes to, in a call and in a registration alike. */
#ifndef IMSCONF_TIMELINE_PLACING_H
#define IMSCONF_TIMELINE_PLACING_H

#include "timeline/event.h"

/* Each is true if one of the transactions has had these bytes. A copy counts as sent again; a
 * duplicate was seen at other addresses, and does not. */
bool place_as_copy(Event *event, Transaction *transactions, guint64 digest);
bool place_as_duplicate(Event *event, Transaction *transactions, guint64 digest);
/* Adds the message to the event's transaction. */
void place_as_message(Event *event, guint64 digest);
void place_as_skipped(Event *event, const char *reason);

#endif
