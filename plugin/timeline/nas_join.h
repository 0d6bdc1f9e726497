/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which UE's NAS goes with a device's SIP. */
#ifndef IMSCONF_TIMELINE_NAS_JOIN_H
#define IMSCONF_TIMELINE_NAS_JOIN_H

#include "timeline/bearer.h"
#include "timeline/nas_directory.h"

typedef struct {
    const NasDirectory *directory;
    GHashTable *by_ipv4;         /* the bearer that was last given each address */
    GHashTable *by_interface_id; /* likewise */
    GQueue emergency_bearers;    /* the latest few with IPv6, the newest first */
    struct Device *latest_device;
    IpAddress latest_address; /* that device's */
    bool has_several_devices;
} NasJoins;

void nas_joins_init(NasJoins *joins, const NasDirectory *directory);
void nas_joins_clear(NasJoins *joins);

/* Takes a bearer that has just been activated. */
void nas_joins_add(NasJoins *joins, Bearer *bearer);

/* The UE that sends SIP from this address, or NULL. The device may be NULL. */
const NasUe *nas_find_sender(const NasJoins *joins, const struct Device *device,
                             const IpAddress *address);

/* Sets `device->nas` from a REGISTER or an initial INVITE of the device, if anything joins them. */
void nas_join_request(NasJoins *joins, struct Device *device, const Envelope *envelope,
                      bool is_emergency);

/* For a log that begins after the SIP. `at_address` is the device that has the log's own address,
 * or NULL. */
void nas_join_log(NasJoins *joins, NasUe *log, struct Device *at_address);

#endif
