/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The location, cell and IMEI of a message as fields. They are decoded again for each drawing,
 * which costs less than keeping them. */
#ifndef IMSCONF_WIRESHARK_DECODED_H
#define IMSCONF_WIRESHARK_DECODED_H

#include "wireshark/canvas.h"

void decoded_register(int protocol);

void decoded_draw(const Canvas *canvas, proto_tree *tree);

#endif
