/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Whole documents: on one capture inside Wireshark, and on any number in the imsconf command. */
#ifndef IMSCONF_REPORT_DOCUMENT_H
#define IMSCONF_REPORT_DOCUMENT_H

#include "report/report.h"

/* Finishes the report, and writes it as a document. `session` is the open one, or NULL. */
void report_write_document(FILE *out, Report *report, const Session *session);

/* The same as a body between two marks, for report_document_write() to take up. */
void report_write_marked_body(FILE *out, Report *report, const Session *session);

typedef struct {
    const char *name;
    const char *body_path; /* of what tshark wrote; NULL if it never ran */
    const char *problem;   /* NULL, or the cause in one line, without the file's name */
} ReportInput;

typedef struct {
    bool several; /* the shape for several captures, even if there is one */
    bool colour;
    const Settings *settings;
} DocumentOptions;

/* An input without a whole body gets an entry with its problem. Returns the worst verdict. */
Verdict report_document_write(FILE *out, const ReportFormat *format, const ReportInput *inputs,
                              guint count, const DocumentOptions *options);

/* True if tshark got as far as the closing mark. */
bool report_body_is_whole(const char *body_path);

#endif
