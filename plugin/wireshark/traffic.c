/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/traffic.h"

#include "wireshark/frame_number.h"
#include "wireshark/hook.h"
#include "wireshark/origin.h"

#include <wsutil/str_util.h>

enum { TCP_SYN = 0x02, TCP_RESET = 0x04, TCP_ACK = 0x10 };
#define ICMP_HEADER_LENGTH 8
/* Room for the headers of every tunnel before a start line. */
#define START_LINE_REACH 400

static int proto_sip, proto_icmp, proto_icmpv6, proto_data, proto_udp, proto_rtcp;
static int proto_stun, tcp_flags, tcp_lost_segment, tcp_ack_of_lost;
static Time first_stamp;
static gint64 latest_second;

void traffic_attach(GArray *wanted)
{
    proto_sip = proto_get_id_by_filter_name("sip");
    proto_data = proto_get_id_by_filter_name("data");
    proto_udp = proto_get_id_by_filter_name("udp");
    proto_rtcp = proto_get_id_by_filter_name("rtcp");
    proto_stun = proto_get_id_by_filter_name("stun");
    const int ids[] = {
        proto_icmp = proto_get_id_by_filter_name("icmp"),
        proto_icmpv6 = proto_get_id_by_filter_name("icmpv6"),
        tcp_flags = proto_registrar_get_id_byname("tcp.flags"),
        tcp_lost_segment = proto_registrar_get_id_byname("tcp.analysis.lost_segment"),
        tcp_ack_of_lost = proto_registrar_get_id_byname("tcp.analysis.ack_lost_segment"),
    };
    g_array_append_vals(wanted, ids, G_N_ELEMENTS(ids));
}

void traffic_reset(void)
{
    latest_second = -1;
}

static field_info *last_item(proto_tree *tree, int id)
{
    const GPtrArray *items = tree ? proto_get_finfo_ptr_array(tree, id) : NULL;
    return items && items->len ? items->pdata[items->len - 1] : NULL;
}

static Envelope read_envelope(const packet_info *pinfo)
{
    return (Envelope){.frame = frame_number(pinfo),
                      .time = hook_time(pinfo),
                      .source = hook_address(&pinfo->src),
                      .destination = hook_address(&pinfo->dst),
                      .source_port = (guint16)pinfo->srcport,
                      .destination_port = (guint16)pinfo->destport};
}

typedef struct {
    bool has_sip;
    bool has_icmp;
    bool ends_in_data;
    int innermost; /* apart from that data */
} Layers;

static Layers read_layers(const packet_info *pinfo, proto_tree *tree)
{
    Layers layers = {0};
    if (tree && proto_tracking_interesting_fields(tree)) {
        layers.has_sip = last_item(tree, proto_sip);
        layers.has_icmp = last_item(tree, proto_icmp) || last_item(tree, proto_icmpv6);
    }
    for (wmem_list_frame_t *frame = wmem_list_tail(pinfo->layers); frame && !layers.innermost;
         frame = wmem_list_frame_prev(frame)) {
        int id = GPOINTER_TO_INT(wmem_list_frame_data(frame));
        if (id == proto_data)
            layers.ends_in_data = true;
        else if (id != proto_imsconf)
            layers.innermost = id;
    }
    return layers;
}

/* RTCP and STUN may share the port of the audio. */
static bool may_be_media(const packet_info *pinfo, Layers layers)
{
    return pinfo->ptype == PT_UDP && !layers.has_sip && layers.innermost != proto_rtcp &&
           layers.innermost != proto_stun;
}

static void count_media(const MediaIndex *index, const packet_info *pinfo)
{
    IpAddress source = hook_address(&pinfo->src);
    Media *media = media_at(index, &source, pinfo->srcport);
    if (media) {
        media->packets_up++;
        return;
    }
    IpAddress destination = hook_address(&pinfo->dst);
    media = media_at(index, &destination, pinfo->destport);
    if (media)
        media->packets_down++;
}

/* RFC 792 and RFC 4443 3. */
static Obstacle read_icmp(const field_info *item, bool is_ipv6)
{
    guint type_and_code = tvb_get_ntohs(item->ds_tvb, item->start);
    guint type = type_and_code >> 8;
    guint code = type_and_code & 0xff;
    if (is_ipv6 ? type == 2 : type == 3 && code == 4)
        return (Obstacle){.kind = OBSTACLE_TOO_BIG,
                          .detail = tvb_get_ntohs(item->ds_tvb, item->start + 6)};
    if (type == (is_ipv6 ? 3 : 11))
        return (Obstacle){.kind = code == 1 ? OBSTACLE_FRAGMENT_EXPIRED : OBSTACLE_UNREACHABLE};
    if (type != (is_ipv6 ? 1 : 3))
        return (Obstacle){.kind = OBSTACLE_NONE};
    return (Obstacle){.kind = code == (is_ipv6 ? 4 : 3) ? OBSTACLE_PORT_UNREACHABLE
                                                        : OBSTACLE_UNREACHABLE};
}

/* The addresses that matter are those of the packet that the error quotes. */
static void feed_icmp(Session *session, const packet_info *pinfo, proto_tree *tree)
{
    const field_info *item = last_item(tree, proto_icmpv6);
    bool is_ipv6 = item != NULL;
    item = is_ipv6 ? item : last_item(tree, proto_icmp);
    int length = is_ipv6 ? 16 : 4;
    int addresses = item ? item->start + ICMP_HEADER_LENGTH + (is_ipv6 ? 8 : 12) : 0;
    if (!item || !item->ds_tvb || !tvb_bytes_exist(item->ds_tvb, addresses, 2 * length))
        return;
    Obstacle obstacle = read_icmp(item, is_ipv6);
    Envelope envelope = read_envelope(pinfo);
    envelope.source.length = envelope.destination.length = (guint8)length;
    tvb_memcpy(item->ds_tvb, envelope.source.bytes, addresses, (size_t)length);
    tvb_memcpy(item->ds_tvb, envelope.destination.bytes, addresses + length, (size_t)length);
    if (obstacle.kind)
        session_feed_obstacle(session, &envelope, obstacle);
}

static void feed_tcp(Session *session, const packet_info *pinfo, proto_tree *tree)
{
    field_info *item = last_item(tree, tcp_flags);
    guint32 flags = item ? fvalue_get_uinteger(FIELD_VALUE(item)) : 0;
    bool shows_loss = last_item(tree, tcp_lost_segment) || last_item(tree, tcp_ack_of_lost);
    if (!shows_loss && !(flags & (TCP_SYN | TCP_RESET)))
        return;
    Envelope envelope = read_envelope(pinfo);
    envelope.transport = TRANSPORT_TCP;
    if (flags & TCP_RESET)
        session_feed_obstacle(session, &envelope, (Obstacle){.kind = OBSTACLE_TCP_RESET});
    else if (flags & TCP_SYN)
        session_feed_obstacle(
            session, &envelope,
            (Obstacle){.kind = flags & TCP_ACK ? OBSTACLE_NONE : OBSTACLE_TCP_UNANSWERED});
    else
        session_feed_hidden(session, &envelope);
}

/* A fragment that completes no packet is shown as data, right after its IP header. */
static void feed_fragment(Session *session, tvbuff_t *frame, const packet_info *pinfo)
{
    static const char *const STARTS[] = {"INVITE ", "REGISTER "};
    Slice bytes = hook_bytes(frame);
    for (size_t i = 0; bytes.len && i < G_N_ELEMENTS(STARTS); i++) {
        const guint8 *start =
            ws_memmem(bytes.ptr, MIN(bytes.len, START_LINE_REACH), STARTS[i], strlen(STARTS[i]));
        if (start) {
            Envelope envelope = read_envelope(pinfo);
            session_feed_fragment(session, slice_between((const char *)start, slice_end(bytes)),
                                  &envelope);
        }
    }
}

/* Other frames than SIP tell the time once a second, counted from the first. So the command may
 * leave the rest out, and the clock's phase changes nothing. */
static bool begins_second(const packet_info *pinfo)
{
    Time stamp = origin_frame_time(pinfo);
    if (latest_second < 0)
        first_stamp = stamp;
    if (stamp - first_stamp < SECONDS(latest_second + 1))
        return false;
    latest_second = (stamp - first_stamp) / SECONDS(1);
    return true;
}

void traffic_feed(Session *session, tvbuff_t *frame, packet_info *pinfo, proto_tree *tree,
                  bool is_hidden)
{
    Layers layers = read_layers(pinfo, tree);
    if (is_hidden) {
        Envelope envelope = read_envelope(pinfo);
        session_feed_hidden(session, &envelope);
    } else if (layers.has_icmp) {
        feed_icmp(session, pinfo, tree);
    } else if (pinfo->ptype == PT_TCP) {
        feed_tcp(session, pinfo, tree);
    } else if (layers.ends_in_data && layers.innermost != proto_udp) {
        feed_fragment(session, frame, pinfo);
    } else if (may_be_media(pinfo, layers) && !media_index_is_empty(session_media(session))) {
        count_media(session_media(session), pinfo);
    }
    bool has_message = layers.has_sip && !layers.has_icmp;
    if (begins_second(pinfo) || has_message)
        session_feed_time(session, frame_number(pinfo), has_message ? 0 : hook_time(pinfo),
                          has_message);
}
