/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Says where SIP may be hidden, above all in ESP, and what would show it. */
#ifndef IMSCONF_WIRESHARK_ESP_H
#define IMSCONF_WIRESHARK_ESP_H

#include "wireshark/plugin.h"

/* A frame that may hold SIP which Wireshark did not decode. */
typedef struct {
    const char *advice;   /* NULL: the frame is nothing of the kind */
    const Tunnel *tunnel; /* the sec-agree that it belongs to, if one was seen */
} Hidden;

void esp_attach(void);

/* If this frame has just agreed on ports, hands their TCP connections to the SIP dissector. */
void esp_claim_ports(const Session *session, packet_info *pinfo);

Hidden esp_find_hidden(const Session *session, const packet_info *pinfo);

#endif
