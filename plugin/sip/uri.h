/* SPDX-License-Identifier: GPL-2.0-or-later */
/* SIP, tel and other URIs, and when two of them are the same. */
#ifndef IMSCONF_SIP_URI_H
#define IMSCONF_SIP_URI_H

#include "base/slice.h"

typedef enum { URI_OTHER, URI_SIP, URI_SIPS, URI_TEL } UriScheme;

typedef struct {
    Slice host; /* an IPv6 address keeps its brackets */
    guint port; /* 0: none given */
    bool valid;
} HostPort;

typedef struct {
    UriScheme scheme;
    Slice user; /* for a tel URI, the number */
    Slice hostport;
    HostPort endpoint;
    Slice params;
    Slice headers;
} SipUri;

HostPort sip_hostport_parse(Slice text);

/* Names without regard to case, addresses in binary. */
bool sip_host_equal(Slice a, Slice b);
bool sip_hostport_equal(HostPort a, HostPort b);

SipUri sip_uri_parse(Slice text);

/* A sip: or sips: URI with a well-formed host. */
static inline bool sip_uri_is_sip(const SipUri *uri)
{
    return (uri->scheme == URI_SIP || uri->scheme == URI_SIPS) && uri->endpoint.valid;
}

/* By RFC 3261 19.1.4 and RFC 3966 4; other schemes as text without regard to case. */
bool sip_uri_equal(Slice a, Slice b);

/* Compares with %-escapes undone, except those of the characters in `reserved`. */
bool sip_unescaped_equal(Slice a, Slice b, bool caseless, const char *reserved);

/* The telephone number of a tel URI or of a SIP URI's user part, without its parameters. */
Slice sip_uri_number(const SipUri *uri);

/* Compares telephone numbers without their visual separators. */
bool sip_number_equal(Slice a, Slice b);

#endif
