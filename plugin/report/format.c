/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/format.h"

const ReportFormat *const REPORT_FORMATS[] = {&TEXT_FORMAT, &JSON_FORMAT, &JUNIT_FORMAT,
                                              &HTML_FORMAT, NULL};

const ReportFormat *report_format_named(Slice name)
{
    const ReportFormat *const *format = REPORT_FORMATS;
    while (*format && !slice_is(name, (*format)->name))
        format++;
    return *format;
}
