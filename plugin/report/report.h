/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report on one capture, which Wireshark may read in several sessions: tshark -M and a ring
 * buffer end one and begin the next. What an ended session has found waits in written form. */
#ifndef IMSCONF_REPORT_REPORT_H
#define IMSCONF_REPORT_REPORT_H

#include "report/format.h"

typedef struct Report Report;

/* `filtered`: a display filter chooses the frames that are added. */
Report *report_new(const ReportFormat *format, bool filtered);
void report_free(Report *report);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Report, report_free)

/* `text` is the message. The records that this one brought into scope are added with it. */
void report_add(Report *report, const Session *session, const Record *record, Slice text);

/* A frame that could not be read. `is_signalling` is false if it may well hold no SIP or NAS. */
void report_add_hidden(Report *report, const char *advice, bool is_signalling, guint32 frame);

/* Call it before a session is freed. Nothing in the report points into it afterwards. */
void report_end_session(Report *report, const Session *session);

/* After this the report can only be written. `session` is the one that is open, or NULL. */
const Summary *report_finish(Report *report, const Session *session);

void report_write_body(Report *report, Sink *sink);

const ReportFormat *report_format(const Report *report);
bool report_is_masked(const Report *report);

#endif
