/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The procedure and the UE's ids in an S1AP or NGAP message. Nearly every message has them, and as
 * wanted fields these three would add a seventh to Wireshark's time. */
#ifndef IMSCONF_TIMELINE_NAS_CARRIER_H
#define IMSCONF_TIMELINE_NAS_CARRIER_H

#include "timeline/nas_message.h"

/* Sets NAS_PROCEDURE, NAS_RAN_ID and NAS_CORE_ID, as far as the bytes have them. */
void nas_carrier_read(NasMessage *message, Slice bytes);

#endif
