/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Removes what mail programs, trackers and web pages put into a text that they show. */
#ifndef IMSCONF_LOG_MARKUP_H
#define IMSCONF_LOG_MARKUP_H

#include "base/slice.h"

/* All of these work in place. */

/* HTML's tags for links and styles, and the &nbsp; that fills an empty line. The message's own
 * brackets must still be entities. */
void markup_remove_tags(GString *text);

/* The link that a program makes of what it takes for an address. */
void markup_remove_links(GString *text);

/* A list archive writes " at " for each @. */
void markup_restore_at_signs(GString *text);

/* True if a URI in the text shows that. */
bool markup_hides_at_signs(Slice text);

#endif
