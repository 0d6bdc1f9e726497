/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reassembles SIP over TCP whose length Wireshark does not see, as in the compact `l:`. */
#ifndef IMSCONF_WIRESHARK_SIP_TCP_H
#define IMSCONF_WIRESHARK_SIP_TCP_H

#include "wireshark/compat.h"

void sip_tcp_attach(void);

/* To use in place of Wireshark's "sip.tcp". */
dissector_handle_t sip_tcp_handle(void);

#endif
