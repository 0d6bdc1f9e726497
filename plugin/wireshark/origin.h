/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a frame's layers say about a message, beyond its addresses: ESP, and the tool that relayed
 * it. The dissectors below SIP leave notes here for the post-dissector. */
#ifndef IMSCONF_WIRESHARK_ORIGIN_H
#define IMSCONF_WIRESHARK_ORIGIN_H

#include "wireshark/compat.h"

#include "context/envelope.h"

void origin_attach(void);

/* `is_agreed`: sec-agree has named this SPI. */
void origin_note_esp(packet_info *pinfo, guint32 spi, bool is_agreed);

void origin_note_scat(packet_info *pinfo);

/* `message` came with an envelope of its own. A time of 0 is none. */
void origin_note_relayed(packet_info *pinfo, tvbuff_t *message, const Envelope *envelope);

/* Corrects and completes an envelope that has the frame's addresses. `item` is the SIP item. */
void origin_describe(packet_info *pinfo, const field_info *item, Envelope *envelope);

/* The bytes of origin_note_relayed() that begin with this item, or NULL. */
tvbuff_t *origin_relayed_message(packet_info *pinfo, const field_info *item);

/* True if the SIP message is all of an exported PDU. */
bool origin_is_exported_pdu(const packet_info *pinfo);

/* As the file has it, and by the clock of relayed messages. */
Time origin_frame_time(const packet_info *pinfo);
Time origin_time(const packet_info *pinfo);

#endif
