/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wiretap/pdu.h"

#include "log/pdu_tag.h"

#include <wsutil/exported_pdu_tlvs.h>

static void add_tag(GByteArray *pdu, guint16 tag, const void *value, guint16 length)
{
    guint16 head[] = {GUINT16_TO_BE(tag), GUINT16_TO_BE(length)};
    g_byte_array_append(pdu, (const guint8 *)head, sizeof head);
    if (length)
        g_byte_array_append(pdu, value, length);
}

static void add_number(GByteArray *pdu, guint16 tag, guint32 number)
{
    guint32 value = GUINT32_TO_BE(number);
    if (number)
        add_tag(pdu, tag, &value, sizeof value);
}

static void add_address(GByteArray *pdu, guint16 ipv4_tag, guint16 ipv6_tag, const IpAddress *ip)
{
    if (ip->length)
        add_tag(pdu, ip->length == 4 ? ipv4_tag : ipv6_tag, ip->bytes, ip->length);
}

static void add_marks(GByteArray *pdu, const LineMark *marks)
{
    g_autoptr(GByteArray) value = g_byte_array_new();
    for (guint i = 0; marks && marks[i].line && i < PDU_MAX_MARKS; i++) {
        guint32 pair[] = {GUINT32_TO_BE(marks[i].offset), GUINT32_TO_BE(marks[i].line)};
        g_byte_array_append(value, (const guint8 *)pair, sizeof pair);
    }
    if (value->len)
        add_tag(pdu, PDU_TAG_LINES, value->data, (guint16)value->len);
}

static void add_tags(GByteArray *pdu, const Envelope *envelope)
{
    static const guint32 PORT_TYPES[] = {
        [TRANSPORT_UDP] = EXP_PDU_PT_UDP, [TRANSPORT_TCP] = EXP_PDU_PT_TCP};
    guint32 flags = (envelope->is_untimed ? LOG_UNTIMED : 0) |
                    (envelope->is_made_up ? LOG_MADE_UP : 0) |
                    (envelope->is_inexact ? LOG_INEXACT : 0);
    guint32 origin[] = {GUINT32_TO_BE(envelope->line), GUINT32_TO_BE(flags)};
    add_tag(pdu, PDU_TAG_LOG, origin, PDU_TAG_LOG_LENGTH);
    add_marks(pdu, envelope->marks);
    add_tag(pdu, EXP_PDU_TAG_DISSECTOR_NAME, "sip", sizeof "sip");
    add_address(pdu, EXP_PDU_TAG_IPV4_SRC, EXP_PDU_TAG_IPV6_SRC, &envelope->source);
    add_address(pdu, EXP_PDU_TAG_IPV4_DST, EXP_PDU_TAG_IPV6_DST, &envelope->destination);
    add_number(pdu, EXP_PDU_TAG_PORT_TYPE, PORT_TYPES[envelope->transport]);
    add_number(pdu, EXP_PDU_TAG_SRC_PORT, envelope->source_port);
    add_number(pdu, EXP_PDU_TAG_DST_PORT, envelope->destination_port);
    add_tag(pdu, EXP_PDU_TAG_END_OF_OPT, NULL, 0);
}

/* A message that the log has cut looks like a frame that the snap length has. */
void pdu_fill_record(const LogMessage *message, wtap_rec *rec, Buffer *buffer)
{
    const Envelope *envelope = &message->envelope;
    g_autoptr(GByteArray) pdu = g_byte_array_new();
    add_tags(pdu, envelope);
    g_byte_array_append(pdu, (const guint8 *)message->bytes.ptr, (guint)message->bytes.len);
    guint kept = MIN(pdu->len, WTAP_MAX_PACKET_SIZE_STANDARD);

    wtap_setup_packet_rec(rec, WTAP_ENCAP_WIRESHARK_UPPER_PDU);
    rec->block = wtap_block_create(WTAP_BLOCK_PACKET);
    rec->presence_flags = WTAP_HAS_TS | WTAP_HAS_CAP_LEN;
    rec->ts.secs = (time_t)(envelope->time / G_USEC_PER_SEC);
    rec->ts.nsecs = (int)(envelope->time % G_USEC_PER_SEC) * 1000;
    rec->rec_header.packet_header.caplen = kept;
    rec->rec_header.packet_header.len = pdu->len + (envelope->framing == FRAMING_CUT);
    ws_buffer_clean(buffer);
    ws_buffer_append(buffer, pdu->data, kept);
}
