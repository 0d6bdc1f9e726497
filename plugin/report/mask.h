/* SPDX-License-Identifier: GPL-2.0-or-later */
/* All text from a capture passes here on its way into a report. Keys never get through, and in a
 * masked report only what is known to be harmless does. */
#ifndef IMSCONF_REPORT_MASK_H
#define IMSCONF_REPORT_MASK_H

#include "report/harmless.h"

typedef struct {
    Arena *arena; /* for the texts that it returns */
    bool is_on;
} Mask;

/* For a sentence that may quote packets. NULL stays NULL. */
const char *mask_sentence(const Mask *mask, const char *sentence);

/* For a value that is personal as a whole, such as an IMEI or a file's name. NULL if absent. */
const char *mask_value(const Mask *mask, StandInKind kind, Slice value);

typedef struct {
    Slice text; /* without keys, but not yet covered */
    const Cover *covers;
    guint cover_count;
} MaskedMessage;

MaskedMessage mask_message(const Mask *mask, Slice message);

/* The bytes of a span of the text, with stand-ins. One that the span only touches is given too. */
Slice masked_span(const Mask *mask, const MaskedMessage *message, Slice span);

/* The same as text for a sentence: escaped, on one line and shortened. */
Slice masked_quotation(const Mask *mask, const MaskedMessage *message, Slice span);

#endif
