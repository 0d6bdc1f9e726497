/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/terminal.h"

#include "base/text.h"

void complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autoptr(GString) line = g_string_new("imsconf: ");
    text_append_escaped(line, slice_of(text));
    (void)fprintf(stderr, "%s\n", line->str);
}

bool terminal_is(FILE *file)
{
    return g_log_writer_supports_color(fileno(file)) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

bool terminal_wants_colour(FILE *file)
{
    return terminal_is(file) && !slice_of(g_getenv("NO_COLOR")).len;
}

void terminal_show_progress(const char *text)
{
    (void)fprintf(stderr, "\r%s\033[K", text);
}
