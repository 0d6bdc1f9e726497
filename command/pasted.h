/* SPDX-License-Identifier: GPL-2.0-or-later */
/* SIP messages saved as text, turned into a capture without addresses. */
#ifndef IMSCONF_COMMAND_PASTED_H
#define IMSCONF_COMMAND_PASTED_H

#include "base/slice.h"

/* True if a file that begins like this is text, and so no capture. */
bool pasted_is_text(Slice start);

/* A pcap file of exported PDUs, or NULL if the text has no SIP message. */
GString *pasted_to_capture(Slice bytes);

#endif
