/* SPDX-License-Identifier: GPL-2.0-or-later */
/* HEP 3, in which capture agents send SIP to Homer, over UDP or TCP and on any port. */
#ifndef IMSCONF_WIRESHARK_HEP_H
#define IMSCONF_WIRESHARK_HEP_H

void hep_register(void);
void hep_attach(void);

#endif
