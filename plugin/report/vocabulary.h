/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The words that a masked report may show. */
#ifndef IMSCONF_REPORT_VOCABULARY_H
#define IMSCONF_REPORT_VOCABULARY_H

#include "base/slice.h"

typedef enum {
    WORD_PROTOCOL = 1, /* of SIP, SDP, MIME or the XML bodies, in any letter case */
    WORD_QUANTITY = 2, /* the number after it is a port, a length or the like */
    WORD_NOBODY = 4,   /* may stand where a name or an identity is expected */
    WORD_PROSE = 8,    /* of imsconf's own sentences */
    WORD_UNIT = 16,    /* the number before it is a time, a size or a count */
} WordKind;

/* The WordKinds that a word is of; 0 for an unknown word. */
guint vocabulary_kinds(Slice word);

/* True if a long word is one letter away from a protocol's word. Such a slip is often the fault. */
bool vocabulary_is_misspelling(Slice word);

/* Ended by NULL. cmake/own_words.cmake collects them from the sources. */
extern const char *const OWN_WORDS[];

#endif
