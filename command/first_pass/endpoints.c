/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/first_pass/endpoints.h"

/* The endpoints that were left out are too many to store, so they go into a Bloom filter of a
 * fixed size. It errs only towards reading the capture once more. */
#define FILTER_WORD_BITS 19

typedef struct {
    Endpoint endpoint;
    guint32 since; /* no packet after this frame was left out */
} Wanted;

struct Endpoints {
    GHashTable *wanted;
    guint8 wanted_ports[(G_MAXUINT16 + 1) / 8]; /* spares most packets the table */
    guint64 *left_out;
    bool missed;
};

static inline guint64 mix(const Endpoint *endpoint)
{
    static const guint64 ODD = 0x9E3779B97F4A7C15;
    guint64 halves[2];
    memcpy(halves, endpoint->ip.bytes, sizeof halves);
    guint64 hash = halves[0] * ODD;
    hash = (hash ^ hash >> 32 ^ halves[1]) * ODD;
    hash = (hash ^ hash >> 32 ^ endpoint->port) * ODD;
    return hash ^ hash >> 32;
}

static guint hash_endpoint(gconstpointer endpoint)
{
    return (guint)mix(endpoint);
}

static gboolean equal_endpoints(gconstpointer first, gconstpointer second)
{
    const Endpoint *a = first;
    const Endpoint *b = second;
    return a->port == b->port && ip_equal(&a->ip, &b->ip);
}

/* The word of the filter that stands for the endpoint, and its bits there. */
static inline guint64 *filter_word(const Endpoints *endpoints, const Endpoint *endpoint,
                                   guint64 *bits)
{
    guint64 hash = mix(endpoint);
    *bits = 0;
    for (guint shift = 0; shift < 24; shift += 6)
        *bits |= (guint64)1 << (hash >> shift & 63);
    return &endpoints->left_out[hash >> (64 - FILTER_WORD_BITS)];
}

Endpoints *endpoints_new(void)
{
    Endpoints *endpoints = g_new0(Endpoints, 1);
    endpoints->wanted = g_hash_table_new_full(hash_endpoint, equal_endpoints, g_free, NULL);
    return endpoints;
}

void endpoints_free(Endpoints *endpoints)
{
    g_hash_table_unref(endpoints->wanted);
    g_free(endpoints->left_out);
    g_free(endpoints);
}

void endpoints_rewind(Endpoints *endpoints)
{
    GHashTableIter each;
    g_hash_table_iter_init(&each, endpoints->wanted);
    for (gpointer wanted; g_hash_table_iter_next(&each, &wanted, NULL);)
        ((Wanted *)wanted)->since = 0;
    g_free(endpoints->left_out);
    endpoints->left_out = g_new0(guint64, (gsize)1 << FILTER_WORD_BITS);
    endpoints->missed = false;
}

void endpoints_want(Endpoints *endpoints, const Endpoint *endpoint, guint32 frame)
{
    if (g_hash_table_contains(endpoints->wanted, endpoint))
        return;
    g_hash_table_add(endpoints->wanted, g_memdup2(&(Wanted){*endpoint, frame}, sizeof(Wanted)));
    endpoints->wanted_ports[endpoint->port / 8] |= (guint8)(1 << endpoint->port % 8);
}

void endpoints_need(Endpoints *endpoints, const Endpoint *endpoint, guint32 frame)
{
    const Wanted *wanted = g_hash_table_lookup(endpoints->wanted, endpoint);
    guint64 bits = 0;
    const guint64 *word = filter_word(endpoints, endpoint, &bits);
    endpoints->missed |= (!wanted || wanted->since > frame) && (*word & bits) == bits;
    endpoints_want(endpoints, endpoint, frame);
}

/* Stands for all TCP between two hosts, in either direction. It is a digest in the form of an
 * endpoint: two pairs that share one only make more be kept. */
static inline Endpoint pair_of(const Packet *packet)
{
    guint64 digest =
        mix(&(Endpoint){.ip = packet->source.ip}) + mix(&(Endpoint){.ip = packet->destination.ip});
    Endpoint pair = {.ip.length = sizeof digest, .port = (guint16)digest};
    memcpy(pair.ip.bytes, &digest, sizeof digest);
    return pair;
}

void endpoints_need_tcp(Endpoints *endpoints, const Packet *packet)
{
    Endpoint pair = pair_of(packet);
    endpoints_need(endpoints, &pair, 0);
}

static inline bool is_wanted(const Endpoints *endpoints, const Endpoint *endpoint)
{
    return endpoints->wanted_ports[endpoint->port / 8] >> endpoint->port % 8 & 1 &&
           g_hash_table_contains(endpoints->wanted, endpoint);
}

static inline void leave_out(Endpoints *endpoints, const Endpoint *endpoint)
{
    guint64 bits = 0;
    guint64 *word = filter_word(endpoints, endpoint, &bits);
    *word |= bits;
}

bool endpoints_keep(Endpoints *endpoints, const Packet *packet)
{
    if (is_wanted(endpoints, &packet->source) || is_wanted(endpoints, &packet->destination))
        return true;
    if (packet->kind == PACKET_TCP) {
        Endpoint pair = pair_of(packet);
        if (is_wanted(endpoints, &pair))
            return true;
        leave_out(endpoints, &pair);
    }
    leave_out(endpoints, &packet->source);
    leave_out(endpoints, &packet->destination);
    return false;
}

bool endpoints_missed(const Endpoints *endpoints)
{
    return endpoints->missed;
}
