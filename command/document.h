/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Joins the bodies that tshark wrote to one report. */
#ifndef IMSCONF_COMMAND_DOCUMENT_H
#define IMSCONF_COMMAND_DOCUMENT_H

#include "report/format.h"

#include <stdio.h>

#define REPORT_LIVE_MARK "imsconf-live: "

typedef struct {
    const char *name;
    const char *body_path;
    const char *problem;
} ReportInput;

typedef struct {
    bool several;
    bool colour;
    const Settings *settings;
} DocumentOptions;

Verdict report_document_write(FILE *out, const ReportFormat *format, const ReportInput *inputs,
                              guint count, const DocumentOptions *options);
bool report_body_is_whole(const char *body_path);
void report_live_line(GString *out, Slice line, bool colour);

#endif
