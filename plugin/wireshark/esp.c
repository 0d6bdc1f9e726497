/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/esp.h"

#include "context/excerpt.h"
#include "wireshark/decrypt.h"
#include "wireshark/frame_number.h"
#include "wireshark/hook.h"
#include "wireshark/sip_tcp.h"

#include <epan/conversation.h>
#include <wiretap/wtap.h>

#define SIP_TLS_PORT 5061

#define NULL_HEURISTIC "enable_null_encryption_decode_heuristic"
#define DECRYPTION "enable_encryption_decode"
#define UNDECODED "ESP after sec-agree is not decoded, so its SIP is not judged: "

/* A static text that ends in what the user must do with the keys. */
#define WITH_SA_TABLE(text)                                                                        \
    (preference_is_on("esp", DECRYPTION) ? text "put its keys into the ESP SA table"               \
                                         : text "put its keys into the ESP SA table and set "      \
                                                "esp." DECRYPTION ":TRUE")

static struct {
    int frame, user_dlt, pktap, esp, tcp, tls, x11, data;
} proto;
static dissector_table_t tcp_ports;

void esp_attach(void)
{
    proto.frame = proto_get_id_by_filter_name("frame");
    proto.user_dlt = proto_get_id_by_filter_name("user_dlt");
    proto.pktap = proto_get_id_by_filter_name("pktap");
    proto.esp = proto_get_id_by_filter_name("esp");
    proto.tcp = proto_get_id_by_filter_name("tcp");
    proto.tls = proto_get_id_by_filter_name("tls");
    proto.x11 = proto_get_id_by_filter_name("x11");
    proto.data = proto_get_id_by_filter_name("data");
    tcp_ports = find_dissector_table("tcp.port");
    decrypt_attach();
}

static bool has_port(const packet_info *pinfo, guint port)
{
    return pinfo->srcport == port || pinfo->destport == port;
}

static const char *esp_advice(const Session *session, const Tunnel *tunnel,
                              const packet_info *pinfo)
{
    bool tries_null = preference_is_on("esp", NULL_HEURISTIC);
    if (pinfo->fd->cap_len < pinfo->fd->pkt_len)
        return "ESP that the snap length has cut cannot be decoded, and may hide SIP";
    if (!tunnel && pinfo->ptype == PT_UDP && has_port(pinfo, ESP_IN_UDP_PORT))
        return WITH_SA_TABLE("an encrypted IKEv2 tunnel, as in Wi-Fi calling, may hide SIP; "
                             "capture inside it, or ");
    if (!tunnel)
        return tries_null ? WITH_SA_TABLE("encrypted ESP may hide SIP; capture from the REGISTER "
                                          "on, or ")
                          : "undecoded ESP may hide SIP; if it is not encrypted, set "
                            "esp." NULL_HEURISTIC ":TRUE";
    if (tunnel->keys == KEYS_INSTALLED)
        return UNDECODED "the keys of the 401 do not fit this packet";
    if (tunnel->ipsec.cipher == CIPHER_NULL && !tries_null)
        return UNDECODED "set esp." NULL_HEURISTIC ":TRUE";
    if (tunnel->keys == KEYS_SWITCHED_OFF)
        return UNDECODED "the keys are known; set imsconf.install_keys:TRUE";
    if (tunnel->ipsec.cipher == CIPHER_UNSUPPORTED)
        return WITH_SA_TABLE(UNDECODED "its algorithm is unknown; ");
    if (session_settings(session)->has_usim)
        return WITH_SA_TABLE(UNDECODED "the challenge is not for the USIM of the preferences; ");
    return WITH_SA_TABLE(UNDECODED "it is encrypted; set imsconf.usim_k and imsconf.usim_opc (or "
                                   "usim_op), or ");
}

static int innermost_protocol(const packet_info *pinfo)
{
    for (wmem_list_frame_t *frame = wmem_list_tail(pinfo->layers); frame;
         frame = wmem_list_frame_prev(frame)) {
        int id = GPOINTER_TO_INT(wmem_list_frame_data(frame));
        if (id != proto_imsconf && id != proto.data)
            return id;
    }
    return 0;
}

static bool is_x11_port(guint port)
{
    enum { FIRST = 6000, LAST = 6063 };
    dissector_handle_t handle =
        port >= FIRST && port <= LAST ? dissector_get_uint_handle(tcp_ports, port) : NULL;
    return handle && dissector_handle_get_protocol_index(handle) == proto.x11 &&
           proto_is_protocol_enabled(find_protocol_by_id(proto.x11));
}

/* Wireshark takes one of the link types for private use to be Apple's PKTAP. */
static bool has_unknown_link_type(const packet_info *pinfo, int innermost)
{
    return (innermost == proto.frame || innermost == proto.user_dlt || innermost == proto.pktap) &&
           pinfo->rec->rec_type == REC_TYPE_PACKET;
}

Hidden esp_find_hidden(const Session *session, const packet_info *pinfo)
{
    int innermost = innermost_protocol(pinfo);
    if (has_unknown_link_type(pinfo, innermost))
        return (Hidden){"Wireshark does not know this link type, so nothing in it is read; name "
                        "its protocol in Preferences > Protocols > DLT_USER",
                        NULL};
    if (innermost == proto.tls && has_port(pinfo, SIP_TLS_PORT))
        return (Hidden){"TLS on port 5061 may hide SIP; it is read if Wireshark has the session's "
                        "keys, as from a key log file",
                        NULL};
    /* X11 takes SIP for the start of a long request, and then leaves no layer behind. */
    bool is_x11 =
        innermost == proto.x11 ||
        (innermost == proto.tcp && (is_x11_port(pinfo->srcport) || is_x11_port(pinfo->destport)));
    if (innermost != proto.esp && !is_x11)
        return (Hidden){0};
    IpAddress source = hook_address(&pinfo->src);
    IpAddress destination = hook_address(&pinfo->dst);
    const Tunnel *tunnel =
        tunnels_find(session_tunnels(session), &source, &destination, frame_number(pinfo));
    if (innermost == proto.esp)
        return (Hidden){esp_advice(session, tunnel, pinfo), tunnel};
    if (tunnel &&
        (tunnel_has_port(tunnel, pinfo->srcport) || tunnel_has_port(tunnel, pinfo->destport)))
        return (Hidden){"X11 has taken a TCP port that sec-agree negotiated, so its SIP is not "
                        "judged: use --disable-protocol x11, or Analyze > Enabled Protocols",
                        tunnel};
    return (Hidden){
        "TCP ports 6000 to 6063 are taken for X11 and may hide SIP; use --disable-protocol x11",
        NULL};
}

/* Otherwise SIP's heuristic must find them, and it fails where a segment splits a start line.
 * X11's ports are left to the user's choice of protocols. */
void esp_claim_ports(const Session *session, packet_info *pinfo)
{
    IpAddress pcscf = hook_address(&pinfo->src);
    IpAddress ue = hook_address(&pinfo->dst);
    const Tunnel *tunnel =
        tunnels_find(session_tunnels(session), &pcscf, &ue, frame_number(pinfo) + 1);
    for (guint i = 0; tunnel && tunnel->frame == frame_number(pinfo) && i < 2; i++) {
        guint ue_port = tunnel->ports[i];
        guint pcscf_port = tunnel->ports[3 - i];
        excerpt_need(&pcscf, (guint16)pcscf_port, tunnel->frame);
        if (is_x11_port(ue_port) || is_x11_port(pcscf_port) ||
            find_conversation(pinfo->num, &pinfo->src, &pinfo->dst, CONVERSATION_TCP, pcscf_port,
                              ue_port, 0))
            continue;
        conversation_set_dissector(conversation_new(pinfo->num, &pinfo->src, &pinfo->dst,
                                                    CONVERSATION_TCP, pcscf_port, ue_port, 0),
                                   sip_tcp_handle());
    }
}
