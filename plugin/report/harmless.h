/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Decides what a masked report may show of a text: punctuation, the words of the vocabulary, and
 * numbers whose meaning is plain from the words beside them. All else is to be hidden. */
#ifndef IMSCONF_REPORT_HARMLESS_H
#define IMSCONF_REPORT_HARMLESS_H

#include "report/stand_in.h"

typedef struct {
    Slice span;
    StandInKind kind;
} Cover;

/* These append a Cover for each stretch to hide, in order. Only a sentence may use the words of
 * imsconf's own prose. */
void cover_message(GArray *covers, Slice message);
void cover_sentence(GArray *covers, Slice sentence);

#endif
