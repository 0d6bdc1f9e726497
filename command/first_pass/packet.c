/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/first_pass/packet.h"

enum { ETHER_IPV4 = 0x0800, ETHER_VLAN = 0x8100, ETHER_IPV6 = 0x86DD, ETHER_OUTER_VLAN = 0x88A8 };
enum {
    IP_HOP_BY_HOP = 0,
    IP_IN_IP = 4,
    IP_TCP = 6,
    IP_UDP = 17,
    IP_IPV6 = 41,
    IP_FRAGMENT = 44,
    IP_NOTHING = 59,
    IP_DESTINATION_OPTIONS = 60,
};

/* Past the end these give 0, so only the step over a header needs a check. */
static inline guint byte_at(Slice bytes, size_t offset)
{
    return offset < bytes.len ? (guchar)bytes.ptr[offset] : 0;
}

static inline guint16 word_at(Slice bytes, size_t offset)
{
    return (guint16)(byte_at(bytes, offset) << 8 | byte_at(bytes, offset + 1));
}

static inline bool pass_header(Packet *packet, size_t length, size_t least)
{
    if (length < least || length > packet->payload.len)
        return false;
    packet->payload = slice_skip(packet->payload, length);
    return true;
}

static inline void take_addresses(Packet *packet, const char *bytes, guint8 length)
{
    packet->source = packet->destination = (Endpoint){.ip.length = length};
    memcpy(packet->source.ip.bytes, bytes, length);
    memcpy(packet->destination.ip.bytes, bytes + length, length);
}

static guint pass_ipv4(Packet *packet)
{
    Slice header = packet->payload;
    if (!pass_header(packet, (size_t)(byte_at(header, 0) & 0x0F) * 4, 20))
        return IP_NOTHING;
    take_addresses(packet, header.ptr + 12, 4);
    packet->is_fragment |= (word_at(header, 6) & 0x3FFF) != 0;
    return word_at(header, 6) & 0x1FFF ? IP_NOTHING : byte_at(header, 9);
}

static guint pass_ipv6(Packet *packet)
{
    Slice header = packet->payload;
    if (!pass_header(packet, 40, 0))
        return IP_NOTHING;
    take_addresses(packet, header.ptr + 8, 16);
    guint protocol = byte_at(header, 6);
    while (protocol == IP_HOP_BY_HOP || protocol == IP_FRAGMENT ||
           protocol == IP_DESTINATION_OPTIONS) {
        bool is_fragment = protocol == IP_FRAGMENT;
        header = packet->payload;
        packet->is_fragment |= is_fragment;
        if (!pass_header(packet, is_fragment ? 8 : 8 + (size_t)byte_at(header, 1) * 8, 0) ||
            (is_fragment && word_at(header, 2) & 0xFFF8))
            return IP_NOTHING;
        protocol = byte_at(header, 0);
    }
    return protocol;
}

/* TS 29.281 clause 5. True if a user's packet follows. */
static bool pass_gtp(Packet *packet)
{
    enum { VERSION_1 = 0x30, HAS_OPTIONS = 0x07, HAS_EXTENSION = 0x04, G_PDU = 0xFF };
    Slice header = packet->payload;
    guint flags = byte_at(header, 0);
    size_t length = flags & HAS_OPTIONS ? 12 : 8;
    if ((flags & 0xF0) != VERSION_1 || byte_at(header, 1) != G_PDU)
        return false;
    while (flags & HAS_EXTENSION && byte_at(header, length - 1)) {
        if (!byte_at(header, length))
            return false;
        length += (size_t)byte_at(header, length) * 4;
    }
    return pass_header(packet, length, 0);
}

/* Returns true if another IP header follows. */
static bool parse_ip(Packet *packet)
{
    guint version = byte_at(packet->payload, 0) >> 4;
    guint protocol = version == 4   ? pass_ipv4(packet)
                     : version == 6 ? pass_ipv6(packet)
                                    : IP_NOTHING;
    Slice header = packet->payload;
    bool is_udp = protocol == IP_UDP && pass_header(packet, 8, 0);
    bool is_tcp =
        protocol == IP_TCP && pass_header(packet, (size_t)(byte_at(header, 12) >> 4) * 4, 20);
    if (!is_udp && !is_tcp)
        return protocol == IP_IN_IP || protocol == IP_IPV6;
    packet->source.port = word_at(header, 0);
    packet->destination.port = word_at(header, 2);
    /* Wireshark goes by the lower port. */
    if (is_udp && MIN(packet->source.port, packet->destination.port) == GTP_PORT &&
        pass_gtp(packet))
        return true;
    packet->kind = is_udp ? PACKET_UDP : PACKET_TCP;
    return false;
}

static bool pass_ether_type(Packet *packet, size_t offset, size_t header_length)
{
    guint type = word_at(packet->payload, offset);
    if (!pass_header(packet, header_length, 0))
        return false;
    while (type == ETHER_VLAN || type == ETHER_OUTER_VLAN) {
        type = word_at(packet->payload, 2);
        if (!pass_header(packet, 4, 0))
            return false;
    }
    return type == ETHER_IPV4 || type == ETHER_IPV6;
}

/* Returns true if IP follows. */
static bool pass_link(Packet *packet, guint link_type)
{
    switch (link_type) {
    case LINK_ETHERNET:
        return pass_ether_type(packet, 12, 14);
    case LINK_LINUX_COOKED:
        return pass_ether_type(packet, 14, 16);
    case LINK_LINUX_COOKED_2:
        return pass_ether_type(packet, 0, 20);
    case LINK_LOOPBACK:
    case LINK_OPENBSD_LOOPBACK:
        return pass_header(packet, 4, 0);
    default:
        return true;
    }
}

void packet_parse(const Frame *frame, Packet *packet)
{
    *packet = (Packet){.kind = PACKET_OTHER, .payload = frame->bytes};
    for (bool has_ip = pass_link(packet, frame->link_type); has_ip;)
        has_ip = parse_ip(packet);
}
