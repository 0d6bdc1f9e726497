/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Undoes the ways in which logs write bytes that would disturb their own format. */
#ifndef IMSCONF_LOG_ESCAPE_H
#define IMSCONF_LOG_ESCAPE_H

#include "base/slice.h"

/* All of these work in place. */

/* Those of C, JSON, Python and Markdown. */
void escape_undo_backslashes(GString *text);

/* Syslog's #015. */
void escape_undo_octal(GString *text);

/* Those of XML and HTML. */
void escape_undo_entities(GString *text);

/* CSV's doubled quotation marks, if all in the text's headers are doubled. */
void escape_undo_doubled_quotes(GString *text);

/* The <mailto:...> that a mail program puts after what it takes for an address. */
void escape_remove_links(GString *text);

/* Breaks headers that a log has joined with single blanks. The body is dropped. */
void escape_split_at_names(GString *text);

/* Turns each `mark` into CRLF. If it names CR and LF, as ^M^J does, its second half is an LF. */
void escape_split_at(GString *text, Slice mark);

#endif
