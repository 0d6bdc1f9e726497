/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The IPsec associations that sec-agree sets up between a UE and its P-CSCF, and their keys. */
#ifndef IMSCONF_TIMELINE_TUNNEL_H
#define IMSCONF_TIMELINE_TUNNEL_H

#include "context/ipsec.h"
#include "context/settings.h"
#include "timeline/registration.h"

typedef enum { KEYS_UNKNOWN, KEYS_SWITCHED_OFF, KEYS_INSTALLED } KeyState;

typedef struct Tunnel {
    struct Tunnel *earlier; /* between the same addresses */
    guint32 frame;          /* of the 401 */
    IpAddress ue;
    IpAddress pcscf;
    guint32 spis_to_ue[2];
    guint32 spis_to_pcscf[2];
    guint ports[4]; /* port-c and port-s of the UE, then of the P-CSCF */
    IpsecKeys ipsec;
    KeyState keys;
} Tunnel;

/* Set the first two members, and leave the others zero. */
typedef struct {
    Arena *arena;
    const Settings *settings;
    GHashTable *by_nonce;
    GHashTable *by_addresses; /* a set of each pair's latest tunnel */
    guint32 latest_frame;     /* that added a tunnel */
} Tunnels;

void tunnels_clear(Tunnels *tunnels);

/* Takes `ck` and `ik` from a 401 on any hop. Returns a tunnel that was waiting for them, or NULL.
 */
const Tunnel *tunnels_learn_keys(Tunnels *tunnels, const SipMessage *response);

/* Adds the tunnel that the registration's latest challenge proposes, if it proposes one. */
const Tunnel *tunnels_add(Tunnels *tunnels, const Registration *registration);

/* The latest tunnel between two addresses, in either direction, that was agreed before `frame`. */
const Tunnel *tunnels_find(const Tunnels *tunnels, const IpAddress *a, const IpAddress *b,
                           guint32 frame);

bool tunnel_has_port(const Tunnel *tunnel, guint port);
bool tunnel_has_spi(const Tunnel *tunnel, guint32 spi);

#endif
