/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Writes JSON. A NULL `key` is for an element of an array. */
#ifndef IMSCONF_REPORT_JSON_VALUES_H
#define IMSCONF_REPORT_JSON_VALUES_H

#include "base/arena.h"

void json_open(GString *out, const char *key, char bracket);

/* Starts an object of an array on a line of its own. */
void json_open_line(GString *out);

/* These take valid UTF-8. A NULL text is null. */
void json_string(GString *out, const char *key, const char *text);
void json_strings(GString *out, const char *key, const GPtrArray *texts);

/* The inside of a string. */
void json_append_escaped(GString *out, Slice text);

void json_number(GString *out, const char *key, guint number);
void json_number_or_null(GString *out, const char *key, guint number_or_0);
void json_decimal(GString *out, Arena *arena, const char *key, double value, int decimals);
void json_boolean(GString *out, const char *key, bool value);

#endif
