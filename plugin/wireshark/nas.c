/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/nas.h"

#include "session/nas.h"
#include "timeline/nas_carrier.h"
#include "wireshark/frame_number.h"
#include "wireshark/hook.h"
#include "wireshark/nas_items.h"

static int proto_gsmtap, proto_icmp, proto_icmpv6, proto_exported_pdu, proto_user_dlt;
static int rrc_protocols[3];

typedef enum { NO_NAS, CORE_LINK, LOG, LOG_OF_RRC } NasSource;

void nas_attach(GArray *wanted)
{
    proto_gsmtap = proto_get_id_by_filter_name("gsmtap");
    proto_icmp = proto_get_id_by_filter_name("icmp");
    proto_icmpv6 = proto_get_id_by_filter_name("icmpv6");
    proto_exported_pdu = proto_get_id_by_filter_name("exported_pdu");
    proto_user_dlt = proto_get_id_by_filter_name("user_dlt");
    rrc_protocols[0] = proto_get_id_by_filter_name("lte_rrc");
    rrc_protocols[1] = proto_get_id_by_filter_name("nr-rrc");
    rrc_protocols[2] = proto_get_id_by_filter_name("rrc");
    nas_items_attach(wanted);
}

static void start_message(NasMessage *message, const packet_info *pinfo, NasCarrier carrier)
{
    *message = (NasMessage){
        .envelope = {.frame = frame_number(pinfo),
                     .time = hook_time(pinfo),
                     .source = hook_address(&pinfo->src),
                     .destination = hook_address(&pinfo->dst),
                     .source_port = (guint16)pinfo->srcport,
                     .destination_port = (guint16)pinfo->destport},
        .carrier = carrier,
        .system = carrier == NAS_IN_NGAP ? NAS_5GS : NAS_EPS,
    };
    for (size_t i = 0; i < NAS_VALUE_COUNT; i++)
        message->values[i] = NAS_ABSENT;
}

/* From `item` to the end of the message; what comes before differs between its copies. */
static void take_digest(NasMessage *message, const field_info *item, const field_info *whole)
{
    Slice bytes =
        slice_take(hook_bytes(whole->ds_tvb), (size_t)whole->start + (size_t)whole->length);
    bytes = slice_skip(bytes, (size_t)item->start);
    message->length = (guint)MAX(bytes.len, 1);
    message->digest = slice_hash(bytes, (guint64)message->values[NAS_PTI] << 8 ^
                                            (guint64)message->values[NAS_BEARER_ID] << 24 ^
                                            (guint64)message->values[NAS_TI_FLAG]);
}

static const NasItem *after(const NasItem *item)
{
    return item + 1 + item->below;
}

static bool is_protocol(const NasItem *item)
{
    return item->field->kind == FIELD_MESSAGE || item->field->kind == FIELD_CARRIER;
}

/* Leaves out what lies in a protocol's item. A NAS message inside another repeats it, or belongs
 * to another system or to SMS. Returns the first message type, or NULL. */
static const field_info *read_values(NasItems items, NasMessage *message)
{
    const field_info *type = NULL;
    for (const NasItem *item = items.first; item < items.end;
         item = is_protocol(item) ? after(item) : item + 1) {
        nas_field_read(item->field, item->info, message);
        if (!type && item->field->kind == FIELD_TYPE)
            type = item->info;
    }
    return type;
}

static void feed_message(Session *session, const NasMessage *around, const NasItem *item)
{
    /* S1AP and NGAP carry another system's message only to pass it on. */
    if (around->carrier != NAS_IN_LOG && item->field->target != around->system)
        return;
    NasMessage message = *around;
    message.system = item->field->target;
    const field_info *type = read_values((NasItems){item + 1, after(item)}, &message);
    take_digest(&message, type ? type : item->info, item->info);
    session_feed_nas(session, &message);
}

/* The carrier's own values may follow its NAS, so they are all read first. */
static void feed_carrier(Session *session, NasMessage *around, NasItems items)
{
    bool has_nas = false;
    read_values(items, around);
    for (const NasItem *item = items.first; item < items.end;
         item = is_protocol(item) ? after(item) : item + 1) {
        if (item->field->kind == FIELD_MESSAGE) {
            feed_message(session, around, item);
            has_nas = true;
        }
    }
    if (!has_nas && (around->carrier == NAS_IN_LOG || nas_orders_fallback(around)))
        session_feed_nas(session, around);
}

static bool is_rrc(int protocol)
{
    return protocol == rrc_protocols[0] || protocol == rrc_protocols[1] ||
           protocol == rrc_protocols[2];
}

/* A log is GSMTAP, or NAS or RRC with nothing around it. Elsewhere, as in a base station's MAC or
 * in the core's own interfaces, the messages of many UEs cannot be told apart. */
static NasSource find_source(const packet_info *pinfo)
{
    bool follows_wrapper = false;
    NasSource source = NO_NAS;
    for (wmem_list_frame_t *layer = wmem_list_head(pinfo->layers); layer;
         layer = wmem_list_frame_next(layer)) {
        int protocol = GPOINTER_TO_INT(wmem_list_frame_data(layer));
        const NasField *field = nas_field_with_id(protocol);
        /* A log that is sent to a closed port comes back in ICMP. */
        if (protocol == proto_icmp || protocol == proto_icmpv6)
            return NO_NAS;
        if (field)
            return field->kind == FIELD_CARRIER ? CORE_LINK : follows_wrapper ? LOG : source;
        if ((source == LOG || follows_wrapper) && is_rrc(protocol))
            return LOG_OF_RRC;
        if (protocol == proto_gsmtap)
            source = LOG;
        follows_wrapper = protocol == proto_exported_pdu || protocol == proto_user_dlt;
    }
    return source;
}

void nas_feed(Session *session, packet_info *pinfo, proto_tree *tree)
{
    NasItems items = nas_items_collect(pinfo, tree);
    if (items.first == items.end)
        return;
    NasMessage around;
    NasSource source = find_source(pinfo);
    if (source == LOG || source == LOG_OF_RRC) {
        start_message(&around, pinfo, NAS_IN_LOG);
        around.is_in_rrc = source == LOG_OF_RRC;
        feed_carrier(session, &around, items);
    }
    for (const NasItem *item = items.first; source == CORE_LINK && item < items.end;
         item = after(item)) {
        if (item->field->kind != FIELD_CARRIER)
            continue;
        start_message(&around, pinfo, item->field->target);
        nas_carrier_read(&around,
                         slice_skip(hook_bytes(item->info->ds_tvb), (size_t)item->info->start));
        feed_carrier(session, &around, (NasItems){item + 1, after(item)});
    }
}
