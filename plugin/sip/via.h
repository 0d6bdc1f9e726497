/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One Via value (RFC 3261 20.42). */
#ifndef IMSCONF_SIP_VIA_H
#define IMSCONF_SIP_VIA_H

#include "sip/uri.h"

typedef struct {
    Slice protocol; /* all of "SIP/2.0/UDP" */
    Slice name;
    Slice version;
    Slice transport;
    Slice sent_by;
    Slice params;
} SipVia;

SipVia sip_via_parse(Slice value);

#endif
