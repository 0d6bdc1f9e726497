/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report formats. A document is an opening, one body for each capture, and a closing, so the
 * imsconf command can join what several runs of tshark wrote. */
#ifndef IMSCONF_REPORT_FORMAT_H
#define IMSCONF_REPORT_FORMAT_H

#include "report/report.h"

typedef struct {
    const char *name;
    /* `verdict` is the worst of the bodies that follow. */
    void (*open)(GString *out, bool several, Verdict verdict);
    void (*body)(GString *out, const Report *report);
    const char *separator;
    const char *closing;
    const char *closing_several;
} ReportFormat;

extern const ReportFormat TEXT_FORMAT, JSON_FORMAT, JUNIT_FORMAT, HTML_FORMAT;

/* Ended by NULL. */
extern const ReportFormat *const REPORT_FORMATS[];

const ReportFormat *report_format_named(Slice name);

/* Joins bodies to a whole document, in the shape for one capture or for `several`. */
void report_format_join(const ReportFormat *format, GString *out, const char *const *bodies,
                        guint count, bool several, Verdict verdict);

/* printf that escapes its arguments for XML and HTML. */
void append_markup(GString *out, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The line that -z imsconf,body-FORMAT prints before the body, followed by the verdict. */
#define REPORT_BODY_MARK "imsconf-verdict: "

#endif
