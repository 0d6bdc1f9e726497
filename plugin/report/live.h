/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A line for each attempt and each failure, as soon as it is decided. */
#ifndef IMSCONF_REPORT_LIVE_H
#define IMSCONF_REPORT_LIVE_H

#include "report/sink.h"
#include "session/session.h"

/* Begins each line, so that the imsconf command can tell them from the report. */
#define REPORT_LIVE_MARK "imsconf-live: "

/* Writes the lines of a record, and of those that it brought into scope. */
void report_live_write(Sink *sink, const Session *session, const Record *record);

/* Appends a line, given without its mark and its end, as a person is to see it. */
void report_live_line(GString *out, Slice line, bool colour);

#endif
