/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a masked report shows in place of hidden text, such as {id3} or {ip1}.
 * A stand-in is first written with a digest of what it hides. It gets its number as the document
 * is put out, so that the numbers also agree between captures that several tsharks have read. */
#ifndef IMSCONF_REPORT_STAND_IN_H
#define IMSCONF_REPORT_STAND_IN_H

#include "base/arena.h"

typedef enum { STAND_IN_TEXT, STAND_IN_ADDRESS, STAND_IN_FILE, STAND_IN_KINDS } StandInKind;

/* The same for every spelling of `hidden`: case, separators and %-escapes do not count. */
const char *stand_in_for(Arena *arena, StandInKind kind, Slice hidden);

typedef struct StandInNumbers StandInNumbers;

StandInNumbers *stand_in_numbers_new(void);
void stand_in_numbers_free(StandInNumbers *numbers);

/* Appends `text` with its stand-ins numbered in the order of their first use. */
void stand_ins_number(StandInNumbers *numbers, GString *out, Slice text);

#endif
