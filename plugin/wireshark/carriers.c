/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/carriers.h"

#include "wireshark/esp.h"
#include "wireshark/hep.h"
#include "wireshark/origin.h"
#include "wireshark/sip_tcp.h"

#include <epan/exceptions.h>

#define SCAT_IP_PORT 47290

static dissector_handle_t ip, multipart, scat;

static bool is_ip_packet(tvbuff_t *tvb)
{
    enum { IPV4_HEADER = 20, IPV6_HEADER = 40 };
    if (tvb_captured_length(tvb) < IPV4_HEADER)
        return false;
    guint version = tvb_get_ntohs(tvb, 0) >> 12;
    guint length = tvb_reported_length(tvb);
    return (version == 4 && tvb_get_ntohs(tvb, 2) == length) ||
           (version == 6 && tvb_get_ntohs(tvb, 4) == length - IPV6_HEADER);
}

static int dissect_scat(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data _U_)
{
    if (!is_ip_packet(tvb))
        return 0;
    origin_note_scat(pinfo);
    return call_dissector(ip, tvb, pinfo, tree);
}

/* Each body part adds layers, and at its limit on layers Wireshark gives up on the frame and runs
 * no post-dissector. Dropping the last ones lets the message be judged all the same. */
static int dissect_multipart(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    enum { ROOM = 32 };
    volatile int length = 0;
    TRY
    {
        length = call_dissector_only(multipart, tvb, pinfo, tree, data);
    }
    FINALLY
    {
        while (wmem_list_count(pinfo->layers) > ROOM &&
               wmem_list_count(pinfo->layers) + ROOM > (guint)prefs.gui_max_tree_depth)
            wmem_list_remove_frame(pinfo->layers, wmem_list_tail(pinfo->layers));
    }
    ENDTRY;
    return length;
}

static void guard_multiparts(void)
{
    static const char *const TYPES[] = {"multipart/mixed", "multipart/related",
                                        "multipart/alternative", "multipart/"};
    dissector_table_t media_types = find_dissector_table("media_type");
    dissector_handle_t guard =
        wrapper_handle(dissect_multipart, "imsconf.multipart", "MIME multipart (imsconf)");
    multipart = dissector_get_string_handle(media_types, TYPES[0]);
    for (size_t i = 0; multipart && i < G_N_ELEMENTS(TYPES); i++) {
        if (dissector_get_string_handle(media_types, TYPES[i]) == multipart)
            dissector_add_string("media_type", TYPES[i], guard);
    }
}

void carriers_register(void)
{
    int protocol =
        proto_register_protocol("IP from SCAT (imsconf)", "IMSCONF-SCAT", "imsconf_scat");
    scat = register_dissector("imsconf_scat", dissect_scat, protocol);
    hep_register();
}

void carriers_attach(void)
{
    ip = find_dissector("ip");
    dissector_add_uint("udp.port", SCAT_IP_PORT, scat);
    guard_multiparts();
    hep_attach();
    sip_tcp_attach();
    esp_attach();
}
