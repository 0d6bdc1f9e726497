/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Undoes the ways in which logs write bytes that would disturb their own format. */
#ifndef IMSCONF_LOG_ESCAPE_H
#define IMSCONF_LOG_ESCAPE_H

#include "base/slice.h"

/* Reads one escape from the start of `text`. Returns its length, or 0 if it is none. It appends to
 * `out` only if it returns a length. */
typedef size_t (*Decoder)(Slice text, GString *out);

/* True if the first string in the text has doubled quotation marks. */
bool escape_doubles_quotes(Slice text);

/* All of these work in place. */

/* Tries `decode` at each `lead`. */
void escape_decode_all(GString *text, char lead, Decoder decode);

/* Those of C, JSON, Python and Markdown. */
void escape_undo_backslashes(GString *text);

/* Syslog's #015. */
void escape_undo_octal(GString *text);

/* Those of XML and HTML. */
void escape_undo_entities(GString *text);

/* CSV's doubled quotation marks. */
void escape_undo_doubled_quotes(GString *text);

/* Those of a URL. */
void escape_undo_percents(GString *text);

/* Breaks headers that a log has joined with single blanks. The body is dropped. */
void escape_split_at_names(GString *text);

/* Turns each `mark` into CRLF. If it names CR and LF, as ^M^J does, its second half is an LF. */
void escape_split_at(GString *text, Slice mark);

#endif
