/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the user sees besides the report. */
#ifndef IMSCONF_COMMAND_TERMINAL_H
#define IMSCONF_COMMAND_TERMINAL_H

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

/* One line on standard error. */
void complain(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* True for a terminal that takes escape sequences. */
bool terminal_is(FILE *file);

/* The same, unless NO_COLOR is set. */
bool terminal_wants_colour(FILE *file);

/* Replaces the line of progress on standard error. An empty text removes it. */
void terminal_show_progress(const char *text);

#endif
