/* SPDX-License-Identifier: GPL-2.0-or-later */
/* IPv4 and IPv6 addresses, compared in binary (RFC 5954). */
#ifndef IMSCONF_BASE_IP_H
#define IMSCONF_BASE_IP_H

#include "base/arena.h"

typedef struct {
    guint8 length; /* 4, 16, or 0 where the address is not known */
    guint8 bytes[16];
} IpAddress;

typedef struct {
    IpAddress base;
    guint prefix_bits;
} IpRange;

/* Takes any spelling, with or without brackets. */
bool ip_parse(Slice text, IpAddress *ip);

/* An address, or address/bits. */
bool ip_range_parse(Slice text, IpRange *range);
bool ip_range_contains(const IpRange *range, const IpAddress *ip);

/* True for two IPv6 addresses of one /64, all of which is a UE's (TS 23.401 5.3.1.2.2). */
bool ip_share_prefix(const IpAddress *a, const IpAddress *b);
const char *ip_show(Arena *arena, const IpAddress *ip);

static inline Slice ip_bytes(const IpAddress *ip)
{
    return (Slice){(const char *)ip->bytes, ip->length};
}

static inline bool ip_equal(const IpAddress *a, const IpAddress *b)
{
    return slice_equal(ip_bytes(a), ip_bytes(b));
}

/* True if `host` spells this address. */
bool ip_is_spelled(const IpAddress *ip, Slice host);

#endif
