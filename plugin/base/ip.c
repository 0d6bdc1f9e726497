/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/ip.h"

#include <arpa/inet.h>

/* SIP's grammar allows leading zeros, which inet_pton() refuses. */
static bool parse_ipv4(Slice text, IpAddress *ip)
{
    size_t at = 0;
    for (guint i = 0; i < 4; i++, at++) {
        size_t start = at;
        guint value = 0;
        for (; at < text.len && at < start + 3 && g_ascii_isdigit(text.ptr[at]); at++)
            value = value * 10 + (guint)(text.ptr[at] - '0');
        if (at == start || value > G_MAXUINT8 ||
            (i < 3 ? at == text.len || text.ptr[at] != '.' : at != text.len))
            return false;
        ip->bytes[i] = (guint8)value;
    }
    ip->length = 4;
    return true;
}

bool ip_parse(Slice text, IpAddress *ip)
{
    char terminated[INET6_ADDRSTRLEN] = "";
    *ip = (IpAddress){0};
    if (!slice_find_char(text, ':'))
        return parse_ipv4(text, ip);
    if (text.ptr[0] == '[' && text.ptr[text.len - 1] == ']')
        text = slice_skip(slice_take(text, text.len - 1), 1);
    if (text.len >= sizeof terminated || slice_find_char(text, '\0'))
        return false;
    memcpy(terminated, text.ptr, text.len);
    ip->length = inet_pton(AF_INET6, terminated, ip->bytes) == 1 ? 16 : 0;
    return ip->length != 0;
}

bool ip_range_parse(Slice text, IpRange *range)
{
    if (!ip_parse(slice_cut(&text, '/'), &range->base))
        return false;
    guint all_bits = range->base.length * 8U;
    range->prefix_bits = text.ptr ? slice_to_uint(text, G_MAXUINT32) : all_bits;
    return range->prefix_bits <= all_bits;
}

bool ip_range_contains(const IpRange *range, const IpAddress *ip)
{
    guint whole = range->prefix_bits / 8;
    guint rest = range->prefix_bits % 8;
    return ip->length == range->base.length && memcmp(ip->bytes, range->base.bytes, whole) == 0 &&
           (rest == 0 || (ip->bytes[whole] ^ range->base.bytes[whole]) >> (8 - rest) == 0);
}

bool ip_share_prefix(const IpAddress *a, const IpAddress *b)
{
    return a->length == 16 && ip_range_contains(&(IpRange){*a, 64}, b);
}

const char *ip_show(Arena *arena, const IpAddress *ip)
{
    char text[INET6_ADDRSTRLEN];
    if (!ip->length ||
        !inet_ntop(ip->length == 4 ? AF_INET : AF_INET6, ip->bytes, text, sizeof text))
        return "unknown";
    return arena_copy(arena, slice_of(text));
}

bool ip_is_spelled(const IpAddress *ip, Slice host)
{
    IpAddress spelled;
    return ip_parse(host, &spelled) && ip_equal(ip, &spelled);
}
