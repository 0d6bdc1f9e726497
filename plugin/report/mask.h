/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Keeps keys out of every report and, on request, personal data too. Lengths are preserved. */
#ifndef IMSCONF_REPORT_MASK_H
#define IMSCONF_REPORT_MASK_H

#include "base/arena.h"

typedef enum {
    MASK_KEYS,     /* ck and ik */
    MASK_PERSONAL, /* also IMSI, IMEI, numbers and cell */
    MASK_CONTENT,  /* also every digit and quotation, for a text about a location or an MSD */
} MaskLevel;

const char *mask_text(Arena *arena, const char *text, MaskLevel level);

/* From MASK_PERSONAL on, this blanks every body part but the SDP. */
Slice mask_message(Arena *arena, Slice message, MaskLevel level);

#endif
