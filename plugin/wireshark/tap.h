/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The "imsconf" tap, and its listeners: the -z reports, the Tools menu and Statistics. */
#ifndef IMSCONF_WIRESHARK_TAP_H
#define IMSCONF_WIRESHARK_TAP_H

#include "report/report.h"
#include "wireshark/esp.h"

#define TAP_NAME "imsconf"

typedef struct {
    const Record *records;
    Hidden hidden;
} TapFrame;

void tap_register(void);
void tap_send(packet_info *pinfo, const Record *records, Hidden hidden);

/* Call it before the session is freed. Listeners live on, and take what they need of it. */
void tap_end_session(void);

typedef void (*SessionEndFunc)(void *data);
void tap_watch_session_end(SessionEndFunc function, void *data);
void tap_unwatch_session_end(void *data);

void tap_add_to_report(Report *report, packet_info *pinfo, const TapFrame *frame);

void reports_register(void);
void statistics_register(void);
void save_menu_register(void);

#endif
