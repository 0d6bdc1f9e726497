/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/tunnel.h"

#include "sip/security.h"

/* The keys and the Security-Server travel on different hops; the nonce joins them. */
typedef struct {
    bool has_keys;
    Block ck;
    Block ik;
    Tunnel *tunnel;
} Pairing;

static guint hash_addresses(gconstpointer key)
{
    const Tunnel *tunnel = key;
    return (guint)(slice_hash(ip_bytes(&tunnel->ue), 0) + slice_hash(ip_bytes(&tunnel->pcscf), 0));
}

/* A packet does not say which of its addresses is the UE's. */
static gboolean have_same_addresses(gconstpointer first, gconstpointer second)
{
    const Tunnel *a = first;
    const Tunnel *b = second;
    return (ip_equal(&a->ue, &b->ue) && ip_equal(&a->pcscf, &b->pcscf)) ||
           (ip_equal(&a->ue, &b->pcscf) && ip_equal(&a->pcscf, &b->ue));
}

void tunnels_clear(Tunnels *tunnels)
{
    g_clear_pointer(&tunnels->by_nonce, g_hash_table_unref);
    g_clear_pointer(&tunnels->by_addresses, g_hash_table_unref);
}

static Pairing *pairing_for(Tunnels *tunnels, Slice challenge)
{
    char *nonce = arena_copy(tunnels->arena, sip_auth_param(challenge, "nonce").value);
    if (!tunnels->by_nonce)
        tunnels->by_nonce = g_hash_table_new(g_str_hash, g_str_equal);
    Pairing *pairing = g_hash_table_lookup(tunnels->by_nonce, nonce);
    if (!pairing) {
        pairing = arena_array(tunnels->arena, Pairing, 1);
        g_hash_table_insert(tunnels->by_nonce, nonce, pairing);
    }
    return pairing;
}

static bool install_if_complete(const Tunnels *tunnels, const Pairing *pairing)
{
    Tunnel *tunnel = pairing->tunnel;
    if (!tunnel || !pairing->has_keys || tunnel->keys != KEYS_UNKNOWN ||
        tunnel->ipsec.cipher == CIPHER_UNSUPPORTED)
        return false;
    tunnel->keys = tunnels->settings->install_keys ? KEYS_INSTALLED : KEYS_SWITCHED_OFF;
    tunnel->ipsec.ck = pairing->ck;
    tunnel->ipsec.ik = pairing->ik;
    return true;
}

const Tunnel *tunnels_learn_keys(Tunnels *tunnels, const SipMessage *response)
{
    for (const SipHeader *header = response->headers[HEADER_WWW_AUTHENTICATE]; header;
         header = header->next) {
        Block ck;
        Block ik;
        if (!block_from_hex(sip_auth_param(header->value, "ck").value, &ck) ||
            !block_from_hex(sip_auth_param(header->value, "ik").value, &ik))
            continue;
        Pairing *pairing = pairing_for(tunnels, header->value);
        *pairing = (Pairing){true, ck, ik, pairing->tunnel};
        return install_if_complete(tunnels, pairing) ? pairing->tunnel : NULL;
    }
    return NULL;
}

const Tunnel *tunnels_add(Tunnels *tunnels, const Registration *registration)
{
    const Association *proposed = &registration->proposed;
    SipValues servers = sip_values_in(slice_of(proposed->server.text));
    SipValues clients = sip_values_in(slice_of(proposed->client.text));
    if (!registration->ue.length || registration->ue.length != registration->pcscf.length ||
        !sip_values_next(&servers))
        return NULL;
    /* Where the lists have nothing in common, the network's first choice is the best guess. */
    sip_values_next(&clients);
    Slice client = clients.value;
    Slice server = servers.value;
    security_agree(proposed->client.text, proposed->server.text, &client, &server);

    Tunnel *tunnel = arena_array(tunnels->arena, Tunnel, 1);
    *tunnel = (Tunnel){
        .frame = proposed->server.frame,
        .ue = registration->ue,
        .pcscf = registration->pcscf,
        .spis_to_ue = {security_number(client, "spi-c"), security_number(client, "spi-s")},
        .spis_to_pcscf = {security_number(server, "spi-c"), security_number(server, "spi-s")},
        .ports = {security_number(client, "port-c"), security_number(client, "port-s"),
                  security_number(server, "port-c"), security_number(server, "port-s")},
    };
    ipsec_choose_algorithms(&tunnel->ipsec, security_cipher(server),
                            sip_param(sip_params_of(server), "alg").value);
    if (!tunnels->by_addresses)
        tunnels->by_addresses = g_hash_table_new(hash_addresses, have_same_addresses);
    tunnel->earlier = g_hash_table_lookup(tunnels->by_addresses, tunnel);
    g_hash_table_add(tunnels->by_addresses, tunnel);
    tunnels->latest_frame = tunnel->frame;

    Slice challenge = slice_of(registration->challenge.header.text);
    Pairing *pairing = pairing_for(tunnels, challenge);
    AkaResult derived;
    if (!pairing->has_keys && tunnels->settings->has_usim &&
        milenage_answer_nonce(&tunnels->settings->usim, sip_auth_param(challenge, "nonce").value,
                              &derived))
        *pairing = (Pairing){true, derived.ck, derived.ik, NULL};
    pairing->tunnel = tunnel;
    install_if_complete(tunnels, pairing);
    return tunnel;
}

const Tunnel *tunnels_find(const Tunnels *tunnels, const IpAddress *a, const IpAddress *b,
                           guint32 frame)
{
    if (!tunnels->by_addresses)
        return NULL;
    const Tunnel *tunnel =
        g_hash_table_lookup(tunnels->by_addresses, &(Tunnel){.ue = *a, .pcscf = *b});
    while (tunnel && tunnel->frame >= frame)
        tunnel = tunnel->earlier;
    return tunnel;
}

bool tunnel_has_port(const Tunnel *tunnel, guint port)
{
    for (size_t i = 0; i < G_N_ELEMENTS(tunnel->ports); i++) {
        if (tunnel->ports[i] == port)
            return true;
    }
    return false;
}

bool tunnel_has_spi(const Tunnel *tunnel, guint32 spi)
{
    return spi == tunnel->spis_to_ue[0] || spi == tunnel->spis_to_ue[1] ||
           spi == tunnel->spis_to_pcscf[0] || spi == tunnel->spis_to_pcscf[1];
}
