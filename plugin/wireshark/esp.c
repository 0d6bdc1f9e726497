/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/esp.h"

#include "wireshark/hook.h"

#include <epan/conversation.h>
#include <epan/dissectors/packet-ipsec.h>
#include <epan/exceptions.h>
#include <epan/prefs-int.h>

/* packet-ipsec.c keeps these to itself. */
enum { SA_IPV4 = 1, SA_IPV6 = 2 };
enum { ENCRYPT_NULL = 0, ENCRYPT_3DES_CBC = 1, ENCRYPT_AES_CBC = 2 };
enum { AUTH_HMAC_SHA1_96 = 1, AUTH_HMAC_MD5_96 = 6 };
#define MAX_ASSOCIATIONS 16
#define ASSOCIATIONS_PER_TUNNEL 4

#define NULL_HEURISTIC "esp.enable_null_encryption_decode_heuristic:TRUE"
#define UNDECODED "ESP after sec-agree is not decoded, so its SIP is not judged: "

static int proto_esp, proto_tcp, proto_x11, proto_data;
static dissector_table_t tcp_ports;
static guint installed;
static bool turned_decryption_on;

void esp_attach(void)
{
    proto_esp = proto_get_id_by_filter_name("esp");
    proto_tcp = proto_get_id_by_filter_name("tcp");
    tcp_ports = find_dissector_table("tcp.port");
    proto_x11 = proto_get_id_by_filter_name("x11");
    proto_data = proto_get_id_by_filter_name("data");
}

static const char *esp_advice(const Tunnel *tunnel)
{
    if (!tunnel)
        return "undecoded ESP may hide SIP; if it is not encrypted, set " NULL_HEURISTIC;
    if (tunnel->keys == KEYS_INSTALLED)
        return UNDECODED "the keys of the 401 do not fit this packet";
    if (tunnel->cipher == CIPHER_NULL)
        return UNDECODED "set " NULL_HEURISTIC;
    if (tunnel->keys == KEYS_NO_ROOM)
        return UNDECODED
            "the limit of 16 security associations is reached; split the capture by UE";
    if (tunnel->keys == KEYS_SWITCHED_OFF)
        return UNDECODED "the keys are known; set imsconf.install_keys:TRUE";
    if (tunnel->cipher == CIPHER_UNSUPPORTED)
        return UNDECODED "add this algorithm's keys to the ESP SA table and set "
                         "esp.enable_encryption_decode:TRUE";
    return UNDECODED "it is encrypted; set imsconf.usim_k and imsconf.usim_opc (or usim_op), or "
                     "fill the ESP SA table and set esp.enable_encryption_decode:TRUE";
}

static int innermost_protocol(const packet_info *pinfo)
{
    for (wmem_list_frame_t *frame = wmem_list_tail(pinfo->layers); frame;
         frame = wmem_list_frame_prev(frame)) {
        int id = GPOINTER_TO_INT(wmem_list_frame_data(frame));
        if (id != proto_imsconf && id != proto_data)
            return id;
    }
    return 0;
}

static bool is_x11_port(guint port)
{
    dissector_handle_t handle = dissector_get_uint_handle(tcp_ports, port);
    return handle && dissector_handle_get_protocol_index(handle) == proto_x11 &&
           proto_is_protocol_enabled(find_protocol_by_id(proto_x11));
}

Hidden esp_find_hidden(const Session *session, const packet_info *pinfo)
{
    int innermost = innermost_protocol(pinfo);
    /* X11 takes SIP for the start of a long request, and then leaves no layer behind. */
    bool is_x11 =
        innermost == proto_x11 ||
        (innermost == proto_tcp && (is_x11_port(pinfo->srcport) || is_x11_port(pinfo->destport)));
    if (innermost != proto_esp && !is_x11)
        return (Hidden){0};
    IpAddress source = hook_address(&pinfo->src);
    IpAddress destination = hook_address(&pinfo->dst);
    const Tunnel *tunnel =
        tunnels_find(session_tunnels(session), &source, &destination, pinfo->num);
    if (innermost == proto_esp)
        return (Hidden){esp_advice(tunnel), tunnel};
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
    const Tunnel *tunnel = tunnels_find(session_tunnels(session), &pcscf, &ue, pinfo->num + 1);
    for (guint i = 0; tunnel && tunnel->frame == pinfo->num && i < 2; i++) {
        guint ue_port = tunnel->ports[i];
        guint pcscf_port = tunnel->ports[3 - i];
        if (is_x11_port(ue_port) || is_x11_port(pcscf_port) ||
            find_conversation(pinfo->num, &pinfo->src, &pinfo->dst, CONVERSATION_TCP, pcscf_port,
                              ue_port, 0))
            continue;
        conversation_set_dissector(conversation_new(pinfo->num, &pinfo->src, &pinfo->dst,
                                                    CONVERSATION_TCP, pcscf_port, ue_port, 0),
                                   find_dissector("sip.tcp"));
    }
}

static pref_t *decryption_preference(void)
{
    return prefs_find_preference(prefs_find_module("esp"), "enable_encryption_decode");
}

/* The keys of TS 33.203 annex I, as "0x" and hex digits: the block, then `repeated` bytes of it
 * again, then `zeros`. */
static char *expand_key(const Block *block, guint repeated, guint zeros)
{
    GString *text = g_string_new("0x");
    for (guint i = 0; i < BLOCK_LENGTH + repeated + zeros; i++)
        g_string_append_printf(text, "%02x",
                               i < BLOCK_LENGTH + repeated ? block->bytes[i % BLOCK_LENGTH] : 0);
    return g_string_free(text, FALSE);
}

static void add_associations(const Tunnel *tunnel, const char *cipher_key,
                             const char *integrity_key, Arena *arena)
{
    static const guint8 ALGORITHMS[] = {[CIPHER_NULL] = ENCRYPT_NULL,
                                        [CIPHER_3DES] = ENCRYPT_3DES_CBC,
                                        [CIPHER_AES] = ENCRYPT_AES_CBC};
    const char *ue = ip_show(arena, &tunnel->ue);
    const char *pcscf = ip_show(arena, &tunnel->pcscf);
    for (guint i = 0; i < ASSOCIATIONS_PER_TUNNEL; i++) {
        bool to_ue = i < 2;
        guint32 spi = (to_ue ? tunnel->spis_to_ue : tunnel->spis_to_pcscf)[i % 2];
        esp_sa_record_add_from_dissector(
            tunnel->ue.length == 4 ? SA_IPV4 : SA_IPV6, to_ue ? pcscf : ue, to_ue ? ue : pcscf,
            arena_printf(arena, "0x%08x", spi), ALGORITHMS[tunnel->cipher], cipher_key,
            tunnel->uses_md5 ? AUTH_HMAC_MD5_96 : AUTH_HMAC_SHA1_96, integrity_key);
        installed++;
    }
}

bool esp_install_keys(const Tunnel *tunnel, const Block *ck, const Block *ik)
{
    if (installed + ASSOCIATIONS_PER_TUNNEL > MAX_ASSOCIATIONS)
        return false;
    g_autoptr(Arena) arena = arena_new();
    g_autofree char *cipher_key =
        expand_key(ck, tunnel->cipher == CIPHER_3DES ? BLOCK_LENGTH / 2 : 0, 0);
    g_autofree char *integrity_key = expand_key(ik, 0, tunnel->uses_md5 ? 0 : 4);
    volatile bool added = true;
    TRY
    {
        add_associations(tunnel, cipher_key, integrity_key, arena);
    }
    CATCH(DissectorError)
    {
        /* Another plugin has used up the room. */
        added = false;
    }
    ENDTRY;

    pref_t *preference = decryption_preference();
    if (added && preference && !prefs_get_bool_value(preference, pref_current)) {
        prefs_set_bool_value(preference, true, pref_current);
        turned_decryption_on = true;
    }
    return added;
}

void esp_restore_preference(void)
{
    if (turned_decryption_on)
        prefs_set_bool_value(decryption_preference(), false, pref_current);
    turned_decryption_on = false;
    installed = 0;
}
