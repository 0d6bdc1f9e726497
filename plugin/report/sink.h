/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where a report goes, piece by piece, so that it is never in memory as a whole. */
#ifndef IMSCONF_REPORT_SINK_H
#define IMSCONF_REPORT_SINK_H

#include "report/spool.h"
#include "report/stand_in.h"

#include <stdio.h>

typedef struct {
    GString *text; /* formats append here */
    FILE *file;    /* where the text goes on to; if NULL, to `spool` */
    Spool *spool;
    StandInNumbers *numbers; /* NULL: stand-ins keep their digests */
    bool drops_colour;
} Sink;

/* For a piece of a document, which is passed on as it is. */
Sink sink_for_piece(FILE *file, Spool *spool);
Sink sink_for_document(FILE *file, bool masked, bool colour);

/* Call it between two entries. It passes on whole lines, once there are many. */
void sink_pause(Sink *sink);

/* Passes on all. */
void sink_flush(Sink *sink);
void sink_close(Sink *sink);

/* printf that escapes its arguments for XML and HTML. */
void append_markup(GString *out, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
