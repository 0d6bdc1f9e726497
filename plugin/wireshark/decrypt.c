/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/decrypt.h"

#include "wireshark/frame_number.h"
#include "wireshark/hook.h"
#include "wireshark/origin.h"

#include <epan/ipproto.h>

/* A UE keeps its old associations while it sets up new ones, but not for many challenges. */
#define MAX_TUNNELS_TRIED 16

static dissector_handle_t esp, esp_in_udp;
static dissector_table_t ip_protocols;
static int proto_esp;

/* ESP's own fields, so that filters work whoever decrypts. */
static struct {
    int iv, encrypted, decrypted, contained, pad, pad_length, protocol, icv, icv_good, icv_bad;
} hf;

/* The newest tunnel whose keys authenticate the packet, or else the newest whose keys seem to fit.
 * `plain` is scratch space. */
static const Tunnel *choose_tunnel(packet_info *pinfo, Slice packet, guint32 spi, guint8 *plain)
{
    IpAddress source = hook_address(&pinfo->src);
    IpAddress destination = hook_address(&pinfo->dst);
    const Tunnel *tunnel = tunnels_find(session_tunnels(current_session()), &source, &destination,
                                        frame_number(pinfo));
    const Tunnel *fitting = NULL;
    bool is_agreed = false;
    for (guint tried = 0; tunnel && tried < MAX_TUNNELS_TRIED; tunnel = tunnel->earlier, tried++) {
        EspParts parts;
        if (!tunnel_has_spi(tunnel, spi))
            continue;
        is_agreed = true;
        if (tunnel->keys != KEYS_INSTALLED || !ipsec_open(&tunnel->ipsec, packet, plain, &parts))
            continue;
        if (parts.is_authentic || !fitting)
            fitting = tunnel;
        if (parts.is_authentic)
            break;
    }
    origin_note_esp(pinfo, spi, is_agreed);
    return fitting;
}

static void draw_parts(proto_tree *tree, tvbuff_t *packet, tvbuff_t *plain, const EspParts *parts)
{
    int start = ESP_HEADER_LENGTH + (int)parts->iv_length;
    int length = (int)parts->plain_length;
    int payload = (int)parts->payload_length;
    int icv = (int)parts->icv_length;
    if (parts->iv_length)
        proto_tree_add_item(tree, hf.iv, packet, ESP_HEADER_LENGTH, (int)parts->iv_length, ENC_NA);
    proto_tree_add_item(tree, hf.encrypted, packet, start, length, ENC_NA);
    proto_tree_add_item(tree, hf.decrypted, plain, 0, length, ENC_NA);
    proto_tree_add_item(tree, hf.contained, plain, 0, payload, ENC_NA);
    if (length - 2 > payload)
        proto_tree_add_item(tree, hf.pad, plain, payload, length - 2 - payload, ENC_NA);
    proto_tree_add_item(tree, hf.pad_length, plain, length - 2, 1, ENC_NA);
    proto_tree_add_item(tree, hf.protocol, plain, length - 1, 1, ENC_NA);
    if (!icv)
        return;
    proto_tree_add_item(tree, hf.icv, packet, start + length, icv, ENC_NA);
    proto_item_set_generated(proto_tree_add_boolean(tree, hf.icv_good, packet, start + length, icv,
                                                    parts->is_authentic));
    proto_item_set_generated(proto_tree_add_boolean(tree, hf.icv_bad, packet, start + length, icv,
                                                    !parts->is_authentic));
}

/* Given nothing but the header, Wireshark draws it and follows its sequence numbers. Returns where
 * the other parts go. */
static proto_tree *draw_header(tvbuff_t *packet, packet_info *pinfo, proto_tree *tree)
{
    call_dissector(esp, tvb_new_subset_length(packet, 0, ESP_HEADER_LENGTH), pinfo, tree);
    proto_item *item = tree ? tree->last_child : NULL;
    if (!item || !PITEM_FINFO(item) || PITEM_FINFO(item)->hfinfo->id != proto_esp)
        return tree;
    PITEM_FINFO(item)->length = (int)tvb_captured_length(packet);
    return proto_item_get_subtree(item);
}

static bool decrypt(tvbuff_t *packet, packet_info *pinfo, proto_tree *tree)
{
    Slice bytes = hook_bytes(packet);
    if (!current_session() || bytes.len <= ESP_HEADER_LENGTH ||
        bytes.len < tvb_reported_length(packet) ||
        !proto_is_protocol_enabled(find_protocol_by_id(proto_esp)))
        return false;
    EspParts parts;
    guint8 *text = wmem_alloc(pinfo->pool, bytes.len);
    const Tunnel *tunnel = choose_tunnel(pinfo, bytes, tvb_get_ntohl(packet, 0), text);
    if (!tunnel || !ipsec_open(&tunnel->ipsec, bytes, text, &parts))
        return false;

    tvbuff_t *plain =
        tvb_new_child_real_data(packet, text, parts.plain_length, (int)parts.plain_length);
    add_new_data_source(pinfo, plain, "Decrypted Data");
    draw_parts(draw_header(packet, pinfo, tree), packet, plain, &parts);
    tvbuff_t *payload = tvb_new_subset_length(plain, 0, (int)parts.payload_length);
    if (!dissector_try_uint(ip_protocols, parts.next_header, payload, pinfo, tree))
        call_data_dissector(payload, pinfo, tree);
    return true;
}

static int dissect_esp(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    return decrypt(tvb, pinfo, tree) ? (int)tvb_captured_length(tvb)
                                     : call_dissector_only(esp, tvb, pinfo, tree, data);
}

/* Wireshark's dissector for this port calls its ESP dissector by name, not through IP's table. */
static int dissect_esp_in_udp(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    return decrypt(tvb, pinfo, tree) ? (int)tvb_captured_length(tvb)
                                     : call_dissector_only(esp_in_udp, tvb, pinfo, tree, data);
}

void decrypt_attach(void)
{
    hf.iv = proto_registrar_get_id_byname("esp.iv");
    hf.encrypted = proto_registrar_get_id_byname("esp.encrypted_data");
    hf.decrypted = proto_registrar_get_id_byname("esp.decrypted_data");
    hf.contained = proto_registrar_get_id_byname("esp.contained_data");
    hf.pad = proto_registrar_get_id_byname("esp.pad");
    hf.pad_length = proto_registrar_get_id_byname("esp.pad_len");
    hf.protocol = proto_registrar_get_id_byname("esp.protocol");
    hf.icv = proto_registrar_get_id_byname("esp.icv");
    hf.icv_good = proto_registrar_get_id_byname("esp.icv_good");
    hf.icv_bad = proto_registrar_get_id_byname("esp.icv_bad");
    proto_esp = proto_get_id_by_filter_name("esp");
    esp = find_dissector("esp");
    ip_protocols = find_dissector_table("ip.proto");
    dissector_add_uint("ip.proto", IP_PROTO_ESP,
                       wrapper_handle(dissect_esp, "imsconf.esp", "ESP (imsconf)"));
    esp_in_udp = dissector_get_uint_handle(find_dissector_table("udp.port"), ESP_IN_UDP_PORT);
    if (esp_in_udp)
        dissector_add_uint(
            "udp.port", ESP_IN_UDP_PORT,
            wrapper_handle(dissect_esp_in_udp, "imsconf.udpencap", "ESP in UDP (imsconf)"));
}
