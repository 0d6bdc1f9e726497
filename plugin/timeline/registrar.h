/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the registration that a message belongs to. */
#ifndef IMSCONF_CONTEXT_REGISTRAR_H
#define IMSCONF_CONTEXT_REGISTRAR_H

#include "base/index.h"
#include "timeline/registration.h"

typedef struct {
    GPtrArray *all;
    Index index;
} Registrar;

void registrar_init(Registrar *registrar);
void registrar_clear(Registrar *registrar);

/* The registration that a REGISTER from a UE continues, or NULL. */
Registration *registrar_continued(const Registrar *registrar, const SipMessage *request,
                                  const Envelope *envelope);

Registration *registrar_add(Registrar *registrar, const Envelope *envelope);

/* Makes the registration findable by what it has learned so far. */
void registrar_update(Registrar *registrar, Registration *registration);

Registration *registrar_for_response(const Registrar *registrar, const SipMessage *response,
                                     const Envelope *envelope);

/* A response without its REGISTER shows that the capture missed a registration of this address. */
void registrar_note_missed(Registrar *registrar, const IpAddress *ue);
bool registrar_has_missed(const Registrar *registrar, const IpAddress *ue);

/* The live or refused registration of this kind at the address: the one on `port` where several
 * UEs share the address, else the latest. */
Registration *registrar_at(const Registrar *registrar, const IpAddress *ue, guint port,
                           bool emergency, gint64 seconds);

/* True if the registration's requests come from this port. */
bool registrar_owns_port(const Registrar *registrar, const Registration *registration, guint port);

/* The latest ordinary registration with this instance id, or NULL. */
const Registration *registrar_of_device(const Registrar *registrar, Slice instance);

typedef enum { ROLE_UNKNOWN, ROLE_UE, ROLE_PCSCF } Role;

/* What registrations say of an address. Nothing, where UE and P-CSCF share it. */
Role registrar_role(const Registrar *registrar, const IpAddress *ip);

/* A key for an instance id, which has no case. */
guint64 device_key(Slice instance, guint64 seed);

#endif
