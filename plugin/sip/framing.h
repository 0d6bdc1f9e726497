/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds where a message ends, also where its Content-Length is wrong. */
#ifndef IMSCONF_SIP_FRAMING_H
#define IMSCONF_SIP_FRAMING_H

#include "sip/message.h"

/* Sets the body and the text of a message whose headers are read. `rest` is what follows them. */
void sip_frame_body(Slice rest, SipFraming framing, SipMessage *message);

/* Finds the first message of a stream whose headers are there and whose body is not. Returns how
 * many bytes it lacks, and sets `start` to its offset. Returns 0 if there is none. */
size_t sip_stream_lack(Slice stream, size_t *start);

#endif
