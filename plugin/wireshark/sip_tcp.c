/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/sip_tcp.h"

#include "sip/framing.h"
#include "wireshark/hook.h"

#define SIP_PORT 5060

static dissector_handle_t handle, wiresharks_handle;
static heur_dissector_t wiresharks_heuristic;

/* Lets Wireshark dissect the whole messages, and asks TCP for the rest of the next one. False if
 * no body is waiting for more bytes. */
static bool await_body(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    size_t start = 0;
    size_t lack = pinfo->can_desegment ? sip_stream_lack(hook_bytes(tvb), &start) : 0;
    if (!lack || tvb_captured_length(tvb) < tvb_reported_length(tvb) ||
        !preference_is_on("sip", "desegment_body"))
        return false;
    if (start)
        call_dissector_only(wiresharks_handle, tvb_new_subset_length(tvb, 0, (int)start), pinfo,
                            tree, data);
    pinfo->desegment_offset = (int)start;
    pinfo->desegment_len = (guint32)lack;
    return true;
}

static int dissect_sip_tcp(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    if (await_body(tvb, pinfo, tree, data))
        return (int)tvb_captured_length(tvb);
    /* Each call of a dissector counts this down, and the call of this one must not count. */
    pinfo->can_desegment = pinfo->saved_can_desegment;
    return call_dissector_only(wiresharks_handle, tvb, pinfo, tree, data);
}

static HeuristicResult find_sip_tcp(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    return await_body(tvb, pinfo, tree, data) || wiresharks_heuristic(tvb, pinfo, tree, data);
}

/* The order of heuristics changes as they succeed, so this one takes the place of SIP's own. */
void sip_tcp_attach(void)
{
    wiresharks_handle = find_dissector("sip.tcp");
    handle = wrapper_handle(dissect_sip_tcp, "imsconf.sip", "SIP (imsconf)");
    dissector_add_uint("tcp.port", SIP_PORT, handle);
    heur_dtbl_entry_t *heuristic = find_heur_dissector_by_unique_short_name("sip_tcp");
    if (heuristic) {
        wiresharks_heuristic = heuristic->dissector;
        heuristic->dissector = find_sip_tcp;
    }
}

dissector_handle_t sip_tcp_handle(void)
{
    return handle;
}
