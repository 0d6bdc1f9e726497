/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the innermost IP, UDP and TCP headers of a frame. */
#ifndef IMSCONF_COMMAND_FIRST_PASS_PACKET_H
#define IMSCONF_COMMAND_FIRST_PASS_PACKET_H

#include "base/ip.h"
#include "command/capture_file.h"

#define GTP_PORT 2152

typedef struct {
    IpAddress ip; /* the bytes beyond its length are 0 */
    guint16 port;
} Endpoint;

typedef enum {
    PACKET_UDP,
    PACKET_TCP,
    PACKET_OTHER, /* another protocol, a later fragment, or a header that is cut or wrong */
} PacketKind;

typedef struct {
    PacketKind kind;
    bool is_fragment;
    Endpoint source;
    Endpoint destination;
    Slice payload; /* all that follows the headers that are known */
} Packet;

/* Looks inside VLAN tags, IP in IP and GTP-U. */
void packet_parse(const Frame *frame, Packet *packet);

#endif
