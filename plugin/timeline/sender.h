/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Whether a request comes from a UE, and whether the packet's addresses are the UE's own. */
#ifndef IMSCONF_CONTEXT_SENDER_H
#define IMSCONF_CONTEXT_SENDER_H

#include "context/settings.h"
#include "timeline/event.h"

/* Why a request is taken as the network's, or NULL if a UE sent it. */
const char *sender_network_sign(const Settings *settings, const Devices *devices,
                                const Event *event);

/* True if the user's list or a registration shows that the address is a UE's. */
bool sender_is_known_ue(const Settings *settings, const Devices *devices, const IpAddress *ip);

bool sender_has_several_vias(const SipMessage *message);

/* False where the source address is none of those that the message names: behind a NAT, or in a
 * modem log with made-up addresses. One wrong address among right ones is the UE's fault. */
bool sender_addresses_are_real(Content *content, const Envelope *envelope);

#endif
