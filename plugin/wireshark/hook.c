/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/hook.h"

#include "wireshark/frame_number.h"
#include "wireshark/origin.h"

#define UDP_HEADER_LENGTH 8
#define FINGERPRINT_BYTES 128

static int proto_sip;

/* Only the protocol's own item is wanted: it tells where each message starts, and each further
 * field would cost time for a value that misses legal spellings. */
GArray *hook_attach(dissector_handle_t handle)
{
    proto_sip = proto_get_id_by_filter_name("sip");
    origin_attach();
    GArray *wanted = g_array_new(FALSE, FALSE, sizeof(int));
    g_array_append_val(wanted, proto_sip);
    set_postdissector_wanted_hfids(handle, wanted);
    return wanted;
}

Slice hook_bytes(tvbuff_t *tvb)
{
    guint length = tvb ? tvb_captured_length(tvb) : 0;
    return length ? (Slice){(const char *)tvb_get_ptr(tvb, 0, (int)length), length} : SLICE_NONE;
}

Time hook_time(const packet_info *pinfo)
{
    return origin_time(pinfo);
}

static Envelope read_envelope(const Session *session, packet_info *pinfo, const field_info *item)
{
    Envelope envelope = {
        .frame = frame_number(pinfo),
        .time = hook_time(pinfo),
        .source = hook_address(&pinfo->src),
        .destination = hook_address(&pinfo->dst),
    };
    if (pinfo->ptype == PT_UDP || pinfo->ptype == PT_TCP) {
        envelope.transport = pinfo->ptype == PT_UDP ? TRANSPORT_UDP : TRANSPORT_TCP;
        envelope.source_port = (guint16)pinfo->srcport;
        envelope.destination_port = (guint16)pinfo->destport;
    }
    origin_describe(pinfo, item, &envelope);
    envelope.is_inexact |= session_settings(session)->pasted_text;
    return envelope;
}

IpAddress hook_address(const address *source)
{
    static const guint8 UNSPECIFIED[16];
    IpAddress ip = {0};
    if ((source->type == AT_IPv4 || source->type == AT_IPv6) &&
        memcmp(source->data, UNSPECIFIED, (size_t)source->len) != 0) {
        ip.length = (guint8)source->len;
        memcpy(ip.bytes, source->data, ip.length);
    }
    return ip;
}

/* The payload's length from the UDP header just before the message, or 0. The SIP item's length
 * follows Content-Length, which is to be checked; wanting udp.length would slow every packet. */
static guint datagram_length(const field_info *item, const packet_info *pinfo)
{
    int header = item->start - UDP_HEADER_LENGTH;
    if (pinfo->ptype != PT_UDP || header < 0 ||
        tvb_get_ntohs(item->ds_tvb, header) != pinfo->srcport ||
        tvb_get_ntohs(item->ds_tvb, header + 2) != pinfo->destport)
        return 0;
    guint length = tvb_get_ntohs(item->ds_tvb, header + 4);
    return length > UDP_HEADER_LENGTH ? length - UDP_HEADER_LENGTH : 0;
}

static Slice bytes_from(const field_info *item)
{
    return slice_skip(hook_bytes(item->ds_tvb), (size_t)item->start);
}

/* `next` is the following item of the same data source, or NULL. */
static Slice delimit(const field_info *item, const field_info *next, packet_info *pinfo,
                     Envelope *envelope)
{
    SipFraming *framing = &envelope->framing;
    tvbuff_t *relayed = origin_relayed_message(pinfo, item);
    if (relayed) {
        bool is_whole = tvb_captured_length(relayed) == tvb_reported_length(relayed);
        *framing = is_whole ? FRAMING_WHOLE : FRAMING_CUT;
        return slice_take(bytes_from(item), tvb_captured_length(relayed));
    }
    Slice bytes = bytes_from(item);
    bool snapped = tvb_captured_length(item->ds_tvb) < tvb_reported_length(item->ds_tvb);
    guint datagram = datagram_length(item, pinfo);
    if (datagram) {
        *framing = datagram > bytes.len ? FRAMING_CUT : FRAMING_WHOLE;
        return slice_take(bytes, datagram);
    }
    if (next) {
        Slice following = bytes_from(next);
        size_t gap = (size_t)(next->start - item->start);
        /* What SIP takes for a continuation may be the rest of this message. */
        bool is_remainder = !sip_is_start_line(slice_cut_line(&following));
        *framing = FRAMING_STREAM;
        return slice_take(bytes, gap + (is_remainder ? (size_t)next->length : 0));
    }
    if (origin_is_exported_pdu(pinfo)) {
        *framing = snapped ? FRAMING_CUT : FRAMING_WHOLE;
        return bytes;
    }
    /* Over plain TCP nothing but payload follows, and the item's length may stop short of it. */
    *framing = snapped ? FRAMING_CUT : FRAMING_STREAM;
    return pinfo->ptype == PT_TCP && !envelope->in_esp ? bytes
                                                       : slice_take(bytes, (size_t)item->length);
}

static guint32 fingerprint(Slice source, Place place)
{
    return (guint32)slice_hash(
        slice_take(slice_skip(source, place.offset), MIN(place.length, FINGERPRINT_BYTES)), 0);
}

/* A SIP item below another one is a message/sip body. */
static void collect_outermost(proto_node *node, gpointer outermost)
{
    field_info *item = PNODE_FINFO(node);
    if (item && item->hfinfo->id == proto_sip)
        g_ptr_array_add(outermost, item);
    else
        proto_tree_children_foreach(node, collect_outermost, outermost);
}

static void feed_item(Session *session, const field_info *item, Slice bytes,
                      const Envelope *envelope)
{
    Record *record = session_feed(session, bytes, envelope);
    if (!record)
        return;
    Slice source = hook_bytes(item->ds_tvb);
    record->place.source_length = (guint32)source.len;
    record->place.offset = (guint32)item->start;
    record->place.fingerprint = fingerprint(source, record->place);
}

const Record *hook_feed(Session *session, packet_info *pinfo, proto_tree *tree)
{
    const GPtrArray *items = tree ? proto_get_finfo_ptr_array(tree, proto_sip) : NULL;
    session_begin_frame(session, frame_number(pinfo));
    if (!items || !items->len)
        return NULL;

    g_autoptr(GPtrArray) outermost = items->len > 1 ? g_ptr_array_new() : NULL;
    if (outermost)
        proto_tree_children_foreach(tree, collect_outermost, outermost);
    guint passed = 0;
    for (guint i = 0; i < items->len; i++) {
        const field_info *item = items->pdata[i];
        const field_info *next = NULL;
        bool has_bytes = item->ds_tvb && bytes_from(item).len;
        const char *quoted_in = NULL;
        if (outermost && (passed == outermost->len || outermost->pdata[passed] != item))
            quoted_in = "quoted in the body of another message";
        else if (outermost && ++passed < outermost->len)
            next = outermost->pdata[passed];
        if (next && (next->ds_tvb != item->ds_tvb || next->start <= item->start))
            next = NULL;
        if (!has_bytes)
            continue;
        Envelope envelope = read_envelope(session, pinfo, item);
        if (quoted_in)
            envelope.quoted_in = quoted_in;
        feed_item(session, item, delimit(item, next, pinfo, &envelope), &envelope);
    }
    return session_records(session, frame_number(pinfo));
}

/* A revisited frame may list its data sources otherwise, so they are known by their contents. */
tvbuff_t *hook_message_tvb(packet_info *pinfo, const Record *record)
{
    Place place = record->place;
    for (const GSList *entry = pinfo->data_src; entry; entry = entry->next) {
        tvbuff_t *source = get_data_source_tvb(entry->data);
        if (tvb_captured_length(source) == place.source_length &&
            fingerprint(hook_bytes(source), place) == place.fingerprint)
            return tvb_new_subset_length(source, (int)place.offset, (int)place.length);
    }
    return NULL;
}
