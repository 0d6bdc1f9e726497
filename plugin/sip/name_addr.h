/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The values of From, To, Contact, Route and their kin (RFC 3261 20.10). */
#ifndef IMSCONF_SIP_NAME_ADDR_H
#define IMSCONF_SIP_NAME_ADDR_H

#include "sip/list.h"

typedef struct {
    Slice display; /* without quotes */
    Slice uri;
    Slice params; /* of the header, not of the URI */
} NameAddr;

NameAddr sip_name_addr(Slice value);

static inline NameAddr sip_first_address(const SipHeader *header)
{
    return sip_name_addr(sip_first_value(header));
}

/* For P-Preferred-Identity and P-Asserted-Identity, where any parameters are the URI's. */
Slice sip_identity_uri(Slice value);

/* True if one of the listed addresses has this URI. */
bool sip_list_has_uri(SipValues list, Slice uri);

/* True if a Route or Record-Route value is a faithful copy. Equal URIs are not enough, since a
 * proxy keeps its state in their parameters (RFC 3261 12.1.1, 12.2.1.1). */
bool sip_route_is_kept(Slice copy, Slice original);

/* The +sip.instance of a Contact, without its angle brackets. */
Slice sip_instance_id(Slice contact_params);

#endif
