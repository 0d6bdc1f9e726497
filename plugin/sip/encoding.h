/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Undoes a body part's Content-Transfer-Encoding (RFC 2045 6) and character set. */
#ifndef IMSCONF_SIP_ENCODING_H
#define IMSCONF_SIP_ENCODING_H

#include "base/arena.h"

#define TRANSFER_ENCODING_HEADER "Content-Transfer-Encoding"

/* Both return the same bytes if there is nothing to undo, or they do not know how. */
Slice encoding_undo_transfer(Arena *arena, Slice bytes, Slice encoding);
Slice encoding_to_utf8(Arena *arena, Slice bytes, Slice charset);

/* Decodes in place, and returns the new length. */
size_t encoding_undo_quoted_printable(char *text, size_t length);

#endif
