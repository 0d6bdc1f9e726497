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

void report_format_join(const ReportFormat *format, GString *out, const char *const *bodies,
                        guint count, bool several, Verdict verdict)
{
    if (format->open)
        format->open(out, several, verdict);
    for (guint i = 0; i < count; i++) {
        g_string_append(out, i ? format->separator : "");
        g_string_append(out, bodies[i]);
    }
    g_string_append(out, several ? format->closing_several : format->closing);
}

void append_markup(GString *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    g_string_append(out, text);
}
