/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The "imsconf" tap, and its listeners: the -z reports and the Statistics entry. */
#ifndef IMSCONF_WIRESHARK_TAP_H
#define IMSCONF_WIRESHARK_TAP_H

#include "wireshark/esp.h"

#define TAP_NAME "imsconf"

typedef struct {
    const Record *records;
    Hidden hidden;
    bool revisited; /* listeners run after the frame has been marked as visited */
} TapFrame;

void tap_register(void);
void tap_send(packet_info *pinfo, const Record *records, Hidden hidden);

void reports_register(void);
void statistics_register(void);

#endif
