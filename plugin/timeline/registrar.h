/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the registration that a message belongs to. */
#ifndef IMSCONF_TIMELINE_REGISTRAR_H
#define IMSCONF_TIMELINE_REGISTRAR_H

#include "timeline/device.h"

typedef struct {
    GPtrArray *all;
    GHashTable *by_call_id; /* and address */
    GHashTable *by_call_id_alone;
    GHashTable *by_port;
} Registrar;

void registrar_init(Registrar *registrar);
void registrar_clear(Registrar *registrar);

/* The latest with this Call-ID at this address; with a NULL address, at any. */
Registration *registrar_find(const Registrar *registrar, const IpAddress *ue, Slice call_id);
/* The registration that a REGISTER from a UE continues, or NULL. */
Registration *registrar_continued(const Registrar *registrar, const SipMessage *request,
                                  const Envelope *envelope, Time time);
Registration *registrar_add(Registrar *registrar, Device *device, const Envelope *envelope,
                            bool emergency);
/* Lets the registration learn from a REGISTER, and makes it findable by that. */
void registrar_learn_request(Registrar *registrar, Registration *registration, Arena *arena,
                             const SipMessage *request, const Envelope *envelope);
/* The registration of this kind at the address, in any state: the one on `port` where several
 * UEs share the address, else the latest. */
Registration *registrar_at(const Registrar *registrar, const IpAddress *ue, guint port,
                           bool emergency);

#endif
