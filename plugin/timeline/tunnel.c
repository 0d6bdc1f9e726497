/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/tunnel.h"

#include "sip/security.h"

enum { KEY_NONCE = 1, KEY_ADDRESS };

/* The keys and the Security-Server travel on different hops; the nonce joins them. */
typedef struct {
    bool has_keys;
    Block ck;
    Block ik;
    Tunnel *tunnel;
} Pairing;

static Pairing *pairing_for(Tunnels *tunnels, Slice challenge)
{
    guint64 key = slice_hash(sip_auth_param(challenge, "nonce").value, KEY_NONCE);
    Pairing *pairing = index_get(&tunnels->index, key);
    if (!pairing) {
        pairing = arena_array(tunnels->arena, Pairing, 1);
        index_set(&tunnels->index, key, pairing);
    }
    return pairing;
}

static bool install_if_complete(const Tunnels *tunnels, const Pairing *pairing)
{
    Tunnel *tunnel = pairing->tunnel;
    if (!tunnel || !pairing->has_keys || tunnel->keys != KEYS_UNKNOWN ||
        tunnel->cipher == CIPHER_UNSUPPORTED)
        return false;
    if (!tunnels->settings->install_keys || !tunnels->install)
        tunnel->keys = KEYS_SWITCHED_OFF;
    else
        tunnel->keys =
            tunnels->install(tunnel, &pairing->ck, &pairing->ik) ? KEYS_INSTALLED : KEYS_NO_ROOM;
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

static guint64 address_key(const IpAddress *a, const IpAddress *b)
{
    return slice_hash(ip_bytes(a), KEY_ADDRESS) + slice_hash(ip_bytes(b), KEY_ADDRESS);
}

static Cipher cipher_of(Slice mechanism)
{
    static const char *const NAMES[CIPHER_UNSUPPORTED] = {"null", "des-ede3-cbc", "aes-cbc"};
    Slice integrity = sip_param(sip_params_of(mechanism), "alg").value;
    if (!slice_is(integrity, "hmac-sha-1-96") && !slice_is(integrity, "hmac-md5-96"))
        return CIPHER_UNSUPPORTED;
    Cipher cipher = CIPHER_NULL;
    while (cipher < CIPHER_UNSUPPORTED && !slice_is(security_cipher(mechanism), NAMES[cipher]))
        cipher++;
    return cipher;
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

    guint64 key = address_key(&registration->ue, &registration->pcscf);
    Tunnel *tunnel = arena_array(tunnels->arena, Tunnel, 1);
    *tunnel = (Tunnel){
        .earlier = index_get(&tunnels->index, key),
        .frame = proposed->server.frame,
        .ue = registration->ue,
        .pcscf = registration->pcscf,
        .spis_to_ue = {security_number(client, "spi-c"), security_number(client, "spi-s")},
        .spis_to_pcscf = {security_number(server, "spi-c"), security_number(server, "spi-s")},
        .ports = {security_number(client, "port-c"), security_number(client, "port-s"),
                  security_number(server, "port-c"), security_number(server, "port-s")},
        .cipher = cipher_of(server),
        .uses_md5 = slice_is(sip_param(sip_params_of(server), "alg").value, "hmac-md5-96"),
    };
    index_set(&tunnels->index, key, tunnel);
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
    const Tunnel *tunnel = index_get(&tunnels->index, address_key(a, b));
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
