/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Brings SIP to Wireshark's SIP dissector, whole, where it would not get there by itself. */
#ifndef IMSCONF_WIRESHARK_CARRIERS_H
#define IMSCONF_WIRESHARK_CARRIERS_H

void carriers_register(void);
void carriers_attach(void);

#endif
