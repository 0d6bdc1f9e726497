/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/origin.h"

#include "log/pdu_tag.h"

#include <epan/proto_data.h>

typedef struct Relayed {
    tvbuff_t *message;
    Envelope envelope;
    struct Relayed *next;
} Relayed;

typedef struct {
    guint32 spi; /* of the innermost ESP packet */
    bool is_agreed;
    bool in_scat;
    Relayed *relayed;
} Notes;

static struct {
    int imsconf, sip, esp, ip, ipv6, icmp, icmpv6, exported_pdu;
} proto;

/* How far the clock of relayed messages is ahead of the frames'. All frames follow it, or the
 * difference would count as time that has passed. */
static Time clock_offset;

static void reset_clock(void)
{
    clock_offset = 0;
}

void origin_attach(void)
{
    proto.imsconf = proto_get_id_by_filter_name("imsconf");
    proto.sip = proto_get_id_by_filter_name("sip");
    proto.esp = proto_get_id_by_filter_name("esp");
    proto.ip = proto_get_id_by_filter_name("ip");
    proto.ipv6 = proto_get_id_by_filter_name("ipv6");
    proto.icmp = proto_get_id_by_filter_name("icmp");
    proto.icmpv6 = proto_get_id_by_filter_name("icmpv6");
    proto.exported_pdu = proto_get_id_by_filter_name("exported_pdu");
    register_init_routine(reset_clock);
}

Time origin_frame_time(const packet_info *pinfo)
{
    return SECONDS(CLAMP(pinfo->abs_ts.secs, 0, G_MAXUINT32)) + pinfo->abs_ts.nsecs / 1000;
}

Time origin_time(const packet_info *pinfo)
{
    return origin_frame_time(pinfo) + clock_offset;
}

enum { KEY = 0x6f726967 };

/* Most frames have none, and should not pay for them. */
static const Notes *read_notes(packet_info *pinfo)
{
    static const Notes NONE;
    const Notes *notes = p_get_proto_data(pinfo->pool, pinfo, proto.imsconf, KEY);
    return notes ? notes : &NONE;
}

static Notes *notes_of(packet_info *pinfo)
{
    Notes *notes = p_get_proto_data(pinfo->pool, pinfo, proto.imsconf, KEY);
    if (!notes) {
        notes = wmem_new0(pinfo->pool, Notes);
        p_add_proto_data(pinfo->pool, pinfo, proto.imsconf, KEY, notes);
    }
    return notes;
}

void origin_note_esp(packet_info *pinfo, guint32 spi, bool is_agreed)
{
    Notes *notes = notes_of(pinfo);
    notes->spi = spi;
    notes->is_agreed = is_agreed;
}

void origin_note_scat(packet_info *pinfo)
{
    notes_of(pinfo)->in_scat = true;
}

void origin_note_relayed(packet_info *pinfo, tvbuff_t *message, const Envelope *envelope)
{
    Notes *notes = notes_of(pinfo);
    Relayed *relayed = wmem_new(pinfo->pool, Relayed);
    *relayed = (Relayed){message, *envelope, notes->relayed};
    notes->relayed = relayed;
    if (envelope->time && !PINFO_FD_VISITED(pinfo))
        clock_offset = envelope->time - origin_frame_time(pinfo);
}

static const Relayed *find_relayed(const Notes *notes, const field_info *item)
{
    const Relayed *relayed = notes->relayed;
    while (relayed && (tvb_get_ds_tvb(relayed->message) != item->ds_tvb ||
                       tvb_raw_offset(relayed->message) != item->start))
        relayed = relayed->next;
    return relayed;
}

tvbuff_t *origin_relayed_message(packet_info *pinfo, const field_info *item)
{
    const Relayed *relayed = find_relayed(read_notes(pinfo), item);
    return relayed ? relayed->message : NULL;
}

typedef struct {
    bool in_esp;
    bool is_tunnel; /* an IP header follows the last ESP header */
    bool in_icmp;
    int last;
} Layers;

/* The layers below SIP. By now pinfo->flags.in_error_pkt is clear again, so they must tell of
 * ICMP. */
static Layers read_layers(const packet_info *pinfo)
{
    Layers layers = {0};
    for (wmem_list_frame_t *frame = wmem_list_head(pinfo->layers); frame;
         frame = wmem_list_frame_next(frame)) {
        int id = GPOINTER_TO_INT(wmem_list_frame_data(frame));
        if (id == proto.sip)
            break;
        layers.in_esp |= id == proto.esp;
        layers.is_tunnel =
            id != proto.esp && (layers.is_tunnel || id == proto.ip || id == proto.ipv6);
        layers.in_icmp |= id == proto.icmp || id == proto.icmpv6;
        layers.last = id;
    }
    return layers;
}

bool origin_is_exported_pdu(const packet_info *pinfo)
{
    return read_layers(pinfo).last == proto.exported_pdu;
}

/* They last as long as the file, since a message may be judged at a later frame. */
static const LineMark *read_marks(tvbuff_t *record)
{
    enum { TAG = 4 + PDU_TAG_LOG_LENGTH, VALUE = TAG + 4, PAIR = 8 };
    if (!tvb_bytes_exist(record, TAG, 4) || tvb_get_ntohs(record, TAG) != PDU_TAG_LINES)
        return NULL;
    int count =
        MIN(tvb_get_ntohs(record, TAG + 2), tvb_captured_length_remaining(record, VALUE)) / PAIR;
    LineMark *marks = wmem_alloc0(wmem_file_scope(), ((size_t)count + 1) * sizeof *marks);
    for (int i = 0; i < count; i++)
        marks[i] = (LineMark){tvb_get_ntohl(record, VALUE + i * PAIR),
                              tvb_get_ntohl(record, VALUE + i * PAIR + 4)};
    return marks;
}

static void read_log_tag(const packet_info *pinfo, tvbuff_t *record, Envelope *envelope)
{
    if (!tvb_bytes_exist(record, 0, 4 + PDU_TAG_LOG_LENGTH) ||
        tvb_get_ntohs(record, 0) != PDU_TAG_LOG)
        return;
    guint32 flags = tvb_get_ntohl(record, 8);
    /* A log may give ports without saying whether they are UDP's or TCP's. */
    envelope->source_port = (guint16)pinfo->srcport;
    envelope->destination_port = (guint16)pinfo->destport;
    envelope->line = tvb_get_ntohl(record, 4);
    envelope->marks = PINFO_FD_VISITED(pinfo) ? NULL : read_marks(record);
    envelope->is_untimed = flags & LOG_UNTIMED;
    envelope->is_made_up = flags & LOG_MADE_UP;
    envelope->is_inexact = flags & LOG_INEXACT;
}

/* Kamailio's sipdump writes every message as UDP, with no MAC addresses and no checksums. A real
 * loopback capture lacks only the former. */
static bool is_sipdump(const packet_info *pinfo, const field_info *item)
{
    enum { OVER_IPV4 = 14 + 20 + 8, OVER_IPV6 = 14 + 40 + 8, IPV4_CHECKSUM = 14 + 10 };
    static const guint8 NO_MACS[12];
    return pinfo->ptype == PT_UDP && pinfo->dl_src.type == AT_ETHER &&
           (item->start == OVER_IPV6 ||
            (item->start == OVER_IPV4 && !tvb_get_ntohs(item->ds_tvb, IPV4_CHECKSUM))) &&
           !tvb_get_ntohs(item->ds_tvb, item->start - 2) &&
           tvb_memeql(item->ds_tvb, 0, NO_MACS, sizeof NO_MACS) == 0;
}

void origin_describe(packet_info *pinfo, const field_info *item, Envelope *envelope)
{
    const Notes *notes = read_notes(pinfo);
    const Relayed *relayed = find_relayed(notes, item);
    Layers layers = read_layers(pinfo);
    if (relayed) {
        Envelope outer = *envelope;
        *envelope = relayed->envelope;
        envelope->frame = outer.frame;
        envelope->time = envelope->time ? envelope->time : outer.time;
    } else if (layers.in_esp && (!layers.is_tunnel || notes->is_agreed)) {
        envelope->in_esp = true;
        envelope->spi = notes->spi;
    } else if (layers.last == proto.exported_pdu) {
        read_log_tag(pinfo, item->ds_tvb, envelope);
        envelope->is_relayed = true;
    } else if (notes->in_scat && envelope->transport == TRANSPORT_UDP) {
        /* SCAT passes on the modem's IP packets, but wraps its SIP log in UDP of its own. */
        envelope->is_relayed = envelope->is_made_up = true;
    } else if (is_sipdump(pinfo, item)) {
        envelope->is_relayed = true;
        envelope->transport = TRANSPORT_UNKNOWN;
    }
    if (layers.in_icmp)
        envelope->quoted_in = "quoted in ICMP";
}
