/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a logger puts before each line of a message, and after it. */
#ifndef IMSCONF_LOG_PREFIX_H
#define IMSCONF_LOG_PREFIX_H

#include "base/slice.h"

typedef struct {
    Slice sample;
    guint64 varying; /* a bit for each word of the sample that may differ; times always may */
    bool any_words;  /* words without digits may differ too */
} Prefix;

#define ALL_VARYING G_MAXUINT64

/* Takes the prefix off the line. False if the line has another one, and so is another thread's.
 * `differing`, if not NULL, gets the bits of the words that differ from the sample. */
bool prefix_cut(const Prefix *prefix, Slice *line, guint64 *differing);

/* How many bytes at the end of `line` are like the end of `sample`, whatever their numbers.
 * `unmatched` gets the length of the sample before that end. */
size_t suffix_length(Slice sample, Slice line, size_t *unmatched);

#endif
