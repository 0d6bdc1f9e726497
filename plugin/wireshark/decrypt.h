/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Decrypts the ESP of sec-agree, and leaves all other ESP to Wireshark. Wireshark's own table takes
 * 16 associations from a plugin, and prefers the oldest key where an SPI comes again. */
#ifndef IMSCONF_WIRESHARK_DECRYPT_H
#define IMSCONF_WIRESHARK_DECRYPT_H

#define ESP_IN_UDP_PORT 4500

void decrypt_attach(void);

#endif
