/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The addresses and ports whose packets are kept, and a trace of those left out. */
#ifndef IMSCONF_COMMAND_FIRST_PASS_ENDPOINTS_H
#define IMSCONF_COMMAND_FIRST_PASS_ENDPOINTS_H

#include "command/first_pass/packet.h"

typedef struct Endpoints Endpoints;

Endpoints *endpoints_new(void);
void endpoints_free(Endpoints *endpoints);

/* Before each reading of the capture. What was wanted is now kept from the first frame on. */
void endpoints_rewind(Endpoints *endpoints);

/* Keeps the endpoint's packets from this frame on. */
void endpoints_want(Endpoints *endpoints, const Endpoint *endpoint, guint32 frame);

/* The same, and notes a miss if packets after that frame may have been left out already. */
void endpoints_need(Endpoints *endpoints, const Endpoint *endpoint, guint32 frame);

/* Needs all TCP between the packet's two hosts, from the first frame on. */
void endpoints_need_tcp(Endpoints *endpoints, const Packet *packet);

/* True if the packet is wanted. If not, it counts as left out. */
bool endpoints_keep(Endpoints *endpoints, const Packet *packet);

/* True if the capture must be read again. */
bool endpoints_missed(const Endpoints *endpoints);

#endif
