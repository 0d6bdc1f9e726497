/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Bytes set aside for later: in memory while they are few, then in a temporary file. */
#ifndef IMSCONF_REPORT_SPOOL_H
#define IMSCONF_REPORT_SPOOL_H

#include "base/slice.h"

typedef struct Spool Spool;

Spool *spool_new(void);
void spool_free(Spool *spool);

void spool_append(Spool *spool, Slice bytes);
guint64 spool_length(const Spool *spool);

/* Appends `length` bytes from `offset` to `out`. */
void spool_read(Spool *spool, guint64 offset, size_t length, GString *out);

#endif
