/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/hep.h"

#include "wireshark/origin.h"

#include <epan/conversation.h>
#include <epan/dissectors/packet-tcp.h>
#include <epan/ipproto.h>

#define HEADER_LENGTH 6 /* of the packet, and of each chunk */
#define TYPE_SIP 1

enum {
    CHUNK_PROTOCOL = 2,
    CHUNK_SOURCE_IPV4,
    CHUNK_DESTINATION_IPV4,
    CHUNK_SOURCE_IPV6,
    CHUNK_DESTINATION_IPV6,
    CHUNK_SOURCE_PORT,
    CHUNK_DESTINATION_PORT,
    CHUNK_SECONDS,
    CHUNK_MICROSECONDS,
    CHUNK_TYPE,
    CHUNK_AGENT,
    CHUNK_PAYLOAD = 15,
    CHUNK_COMPRESSED_PAYLOAD,
    CHUNK_COUNT,
};

/* The chunks that are shown. That with the agent's password is not. */
static const struct {
    const char *name;
    const char *filter;
    enum ftenum type;
    guint length;
} CHUNKS[CHUNK_AGENT + 1] = {
    [CHUNK_PROTOCOL] = {"IP protocol", "imsconf_hep.protocol", FT_UINT8, 1},
    [CHUNK_SOURCE_IPV4] = {"Source", "imsconf_hep.src", FT_IPv4, 4},
    [CHUNK_DESTINATION_IPV4] = {"Destination", "imsconf_hep.dst", FT_IPv4, 4},
    [CHUNK_SOURCE_IPV6] = {"Source", "imsconf_hep.src6", FT_IPv6, 16},
    [CHUNK_DESTINATION_IPV6] = {"Destination", "imsconf_hep.dst6", FT_IPv6, 16},
    [CHUNK_SOURCE_PORT] = {"Source port", "imsconf_hep.srcport", FT_UINT16, 2},
    [CHUNK_DESTINATION_PORT] = {"Destination port", "imsconf_hep.dstport", FT_UINT16, 2},
    [CHUNK_SECONDS] = {"Seconds", "imsconf_hep.seconds", FT_UINT32, 4},
    [CHUNK_MICROSECONDS] = {"Microseconds", "imsconf_hep.microseconds", FT_UINT32, 4},
    [CHUNK_TYPE] = {"Payload type", "imsconf_hep.type", FT_UINT8, 1},
    [CHUNK_AGENT] = {"Capture agent", "imsconf_hep.agent", FT_UINT32, 4},
};

static int proto_hep = -1, ett_hep = -1;
static int hf_chunks[G_N_ELEMENTS(CHUNKS)];
static dissector_handle_t sip, stream_handle;

/* The value of each generic chunk, or NULL. */
static void read_chunks(tvbuff_t *tvb, proto_tree *tree, tvbuff_t *values[CHUNK_COUNT])
{
    for (int at = HEADER_LENGTH; tvb_bytes_exist(tvb, at, HEADER_LENGTH);) {
        guint32 id = tvb_get_ntohl(tvb, at); /* the vendor, which is 0, and the chunk's type */
        int length = tvb_get_ntohs(tvb, at + 4) - HEADER_LENGTH;
        at += HEADER_LENGTH;
        if (length < 0 || length > tvb_reported_length_remaining(tvb, at))
            return;
        bool is_shown = id < G_N_ELEMENTS(CHUNKS) && length && CHUNKS[id].length == (guint)length;
        if (is_shown)
            proto_tree_add_item(tree, hf_chunks[id], tvb, at, length, ENC_BIG_ENDIAN);
        if (is_shown || id == CHUNK_PAYLOAD || id == CHUNK_COMPRESSED_PAYLOAD)
            values[id] = tvb_new_subset_length(tvb, at, length);
        at += length;
    }
}

static guint32 number_in(tvbuff_t *value)
{
    return value ? tvb_get_bits32(value, 0, 8 * (int)tvb_reported_length(value), ENC_BIG_ENDIAN)
                 : 0;
}

/* Also puts the address into the packet list, and makes it that of SIP's own statistics. */
static IpAddress take_address(tvbuff_t *ipv4, tvbuff_t *ipv6, address *shown)
{
    tvbuff_t *value = ipv4 ? ipv4 : ipv6;
    IpAddress ip = {0};
    if (value) {
        ip.length = (guint8)tvb_reported_length(value);
        tvb_memcpy(value, ip.bytes, 0, ip.length);
        set_address_tvb(shown, ipv4 ? AT_IPv4 : AT_IPv6, ip.length, value, 0);
    }
    return ip;
}

static int dissect_hep(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data _U_)
{
    tvbuff_t *values[CHUNK_COUNT] = {0};
    col_set_str(pinfo->cinfo, COL_PROTOCOL, "HEP3");
    proto_item *item = proto_tree_add_item(tree, proto_hep, tvb, 0, -1, ENC_NA);
    read_chunks(tvb, proto_item_add_subtree(item, ett_hep), values);

    tvbuff_t *message = values[CHUNK_PAYLOAD];
    tvbuff_t *packed = values[CHUNK_COMPRESSED_PAYLOAD];
    if (packed) {
        message = tvb_child_uncompress_zlib(tvb, packed, 0, (int)tvb_captured_length(packed));
        if (message)
            add_new_data_source(pinfo, message, "Uncompressed HEP payload");
    }
    if (!message || (values[CHUNK_TYPE] && number_in(values[CHUNK_TYPE]) != TYPE_SIP))
        return (int)tvb_captured_length(tvb);

    guint protocol = number_in(values[CHUNK_PROTOCOL]);
    Time seconds = SECONDS(number_in(values[CHUNK_SECONDS]));
    Envelope envelope = {
        .time = seconds ? seconds + number_in(values[CHUNK_MICROSECONDS]) : 0,
        .source = take_address(values[CHUNK_SOURCE_IPV4], values[CHUNK_SOURCE_IPV6], &pinfo->src),
        .destination = take_address(values[CHUNK_DESTINATION_IPV4], values[CHUNK_DESTINATION_IPV6],
                                    &pinfo->dst),
        .source_port = (guint16)number_in(values[CHUNK_SOURCE_PORT]),
        .destination_port = (guint16)number_in(values[CHUNK_DESTINATION_PORT]),
        .transport = protocol == IP_PROTO_UDP   ? TRANSPORT_UDP
                     : protocol == IP_PROTO_TCP ? TRANSPORT_TCP
                                                : TRANSPORT_UNKNOWN,
        .is_relayed = true,
    };
    origin_note_relayed(pinfo, message, &envelope);
    call_dissector(sip, message, pinfo, tree);
    return (int)tvb_captured_length(tvb);
}

static guint packet_length(packet_info *pinfo _U_, tvbuff_t *tvb, int offset, void *data _U_)
{
    return tvb_get_ntohs(tvb, offset + 4);
}

/* TCP needs the connection's own addresses to reassemble what follows. */
static int dissect_in_stream(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    address source = pinfo->src;
    address destination = pinfo->dst;
    int length = dissect_hep(tvb, pinfo, tree, data);
    pinfo->src = source;
    pinfo->dst = destination;
    return length;
}

static int dissect_stream(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    tcp_dissect_pdus(tvb, pinfo, tree, true, HEADER_LENGTH, packet_length, dissect_in_stream, data);
    return (int)tvb_captured_length(tvb);
}

static bool has_magic(tvbuff_t *tvb)
{
    return tvb_memeql(tvb, 0, (const guint8 *)"HEP3", 4) == 0;
}

static HeuristicResult find_in_udp(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    return has_magic(tvb) && dissect_hep(tvb, pinfo, tree, data);
}

static HeuristicResult find_in_tcp(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    if (!has_magic(tvb))
        return false;
    conversation_set_dissector_from_frame_number(find_or_create_conversation(pinfo), pinfo->num,
                                                 stream_handle);
    return dissect_stream(tvb, pinfo, tree, data) > 0;
}

/* Homer's own Lua dissector has the name "hep3", and may be installed too. */
void hep_register(void)
{
    static hf_register_info fields[G_N_ELEMENTS(CHUNKS) - CHUNK_PROTOCOL];
    static int *subtrees[] = {&ett_hep};
    for (size_t id = CHUNK_PROTOCOL; id < G_N_ELEMENTS(CHUNKS); id++) {
        bool is_address = CHUNKS[id].type == FT_IPv4 || CHUNKS[id].type == FT_IPv6;
        hf_chunks[id] = -1;
        fields[id - CHUNK_PROTOCOL] =
            (hf_register_info){&hf_chunks[id],
                               {CHUNKS[id].name, CHUNKS[id].filter, CHUNKS[id].type,
                                is_address ? BASE_NONE : BASE_DEC, NULL, 0, NULL, HFILL}};
    }
    proto_hep = proto_register_protocol("Homer Encapsulation Protocol 3 (imsconf)", "IMSCONF-HEP",
                                        "imsconf_hep");
    proto_register_field_array(proto_hep, fields, G_N_ELEMENTS(fields));
    proto_register_subtree_array(subtrees, G_N_ELEMENTS(subtrees));
}

void hep_attach(void)
{
    sip = find_dissector("sip");
    stream_handle = create_dissector_handle(dissect_stream, proto_hep);
    heur_dissector_add("udp", find_in_udp, "HEP 3 over UDP (imsconf)", "imsconf_hep_udp", proto_hep,
                       HEURISTIC_ENABLE);
    heur_dissector_add("tcp", find_in_tcp, "HEP 3 over TCP (imsconf)", "imsconf_hep_tcp", proto_hep,
                       HEURISTIC_ENABLE);
}
