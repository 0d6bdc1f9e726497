/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "log/parties.h"

#include "sip/list.h"

typedef struct {
    IpAddress source;
    IpAddress destination;
} Ends;

/* A host that puts itself into Via. */
typedef struct {
    IpAddress address;
    IpAddress network; /* where it sends its requests */
    const char *instance;
    bool is_ue;
    bool is_proxy; /* a UE routes its requests to it; in a test on one host, both hold */
} Host;

typedef struct {
    Host *ue;
    const char *from_tag; /* of the first request */
    bool is_from_ue;      /* was the first request */
} Dialog;

typedef struct {
    Arena *arena;
    Arena *scratch;
    GHashTable *hosts;        /* by the name in Via, and by that with an instance id */
    GHashTable *dialogs;      /* by Call-ID, and by that with the UE's host */
    GHashTable *transactions; /* Ends, by Call-ID, CSeq and Via's sent-by */
    Host *latest_ue;
    guint32 unnamed_hosts;
    Direction of_ues; /* what the log says of the requests of UEs */
} Parties;

/* The dummy address of RFC 7600 and the next, and two of the discard prefix of RFC 6666. */
static IpAddress made_up_network(const IpAddress *ue, bool is_beyond)
{
    return ue->length == 16 ? (IpAddress){16, {1, [15] = (guint8)(1 + is_beyond)}}
                            : (IpAddress){4, {192, 0, 0, (guint8)(8 + is_beyond)}};
}

/* From the reserved range 240.0.0.0/4. */
static IpAddress made_up_host(Parties *parties)
{
    guint32 number = ++parties->unnamed_hosts;
    return (IpAddress){4, {240, (guint8)(number >> 16), (guint8)(number >> 8), (guint8)number}};
}

static const char *key_of(const Parties *parties, Slice a, Slice b, Slice c)
{
    Arena *arena = parties->scratch;
    return arena_printf(arena, "%s %s %s", arena_copy(arena, a), arena_copy(arena, b),
                        arena_copy(arena, c));
}

static void keep(const Parties *parties, GHashTable *table, const char *key, void *value)
{
    g_hash_table_insert(table, arena_copy(parties->arena, slice_of(key)), value);
}

static Host *find_host(const Parties *parties, Slice name)
{
    return g_hash_table_lookup(parties->hosts, key_of(parties, name, SLICE_NONE, SLICE_NONE));
}

static Host *host_named(Parties *parties, Slice name)
{
    Host *host = find_host(parties, name);
    if (!host) {
        host = arena_array(parties->arena, Host, 1);
        keep(parties, parties->hosts, key_of(parties, name, SLICE_NONE, SLICE_NONE), host);
    }
    return host;
}

static Slice via_host(Slice via)
{
    return sip_hostport_parse(sip_via_parse(via).sent_by).host;
}

/* Returns the number of Via values. The last one is that of the request's first sender. */
static guint read_vias(const SipMessage *sip, Slice *top, Slice *last)
{
    guint count = 0;
    *top = *last = SLICE_NONE;
    FOR_EACH_VALUE (item, sip_values(sip->headers[HEADER_VIA])) {
        *last = via_host(item.value);
        *top = count++ ? *top : *last;
    }
    return count;
}

/* Two phones may have the same private or masked address. Their instance ids still differ. */
static Host *ue_named(Parties *parties, Slice name, Slice instance)
{
    Host *ue = host_named(parties, name);
    if (instance.len && ue->instance && !slice_is(instance, ue->instance)) {
        IpAddress network = ue->network;
        ue = g_hash_table_lookup(parties->hosts, key_of(parties, name, instance, SLICE_NONE));
        if (!ue) {
            ue = arena_array(parties->arena, Host, 1);
            *ue = (Host){made_up_host(parties), network, NULL, true, false};
        }
    }
    if (instance.len && !ue->instance) {
        ue->instance = arena_copy(parties->arena, instance);
        keep(parties, parties->hosts, key_of(parties, name, instance, SLICE_NONE), ue);
    }
    if (!ue->address.length && !ip_parse(name, &ue->address))
        ue->address = made_up_host(parties);
    if (!ue->network.length || ip_equal(&ue->network, &ue->address))
        ue->network = made_up_network(&ue->address, false);
    ue->is_ue = true;
    return parties->latest_ue = ue;
}

static bool has_network_headers(const SipMessage *sip)
{
    return sip->headers[HEADER_RECORD_ROUTE] || sip->headers[HEADER_P_ASSERTED_IDENTITY] ||
           sip->headers[HEADER_P_CALLED_PARTY_ID];
}

static bool opens_emergency_or_registers(const SipMessage *sip)
{
    return !sip->status &&
           (sip->method == METHOD_REGISTER || slice_starts(sip->request_uri, "urn:service:"));
}

/* Decides from its first message which UE a dialog is with, and which side began it. */
static Dialog open_dialog(Parties *parties, const SipMessage *sip, Direction direction)
{
    Slice top, last;
    guint vias = read_vias(sip, &top, &last);
    Host *sender = find_host(parties, last);
    Slice target_name = sip_uri_parse(sip->request_uri).endpoint.host;
    /* A URN names no host, and neither does a Via that the log has lost. */
    Host *target = target_name.len ? find_host(parties, target_name) : NULL;
    bool is_against = sip->method != METHOD_REGISTER && direction && parties->of_ues &&
                      direction != parties->of_ues;
    bool is_from_ue = sender && sender->is_ue;
    if (!is_from_ue && !(target && target->is_ue) && !(sender && sender->is_proxy))
        is_from_ue = vias > 1 ? opens_emergency_or_registers(sip)
                              : sip->status || !(is_against || has_network_headers(sip));
    Dialog dialog = {NULL, arena_copy(parties->arena, sip->from_tag), is_from_ue};
    Slice route = sip_uri_parse(sip_first_address(sip->headers[HEADER_ROUTE]).uri).endpoint.host;
    if (is_from_ue && route.len)
        host_named(parties, route)->is_proxy = true;
    if (is_from_ue)
        dialog.ue = ue_named(parties, last,
                             sip->status ? SLICE_NONE
                                         : sip_param(sip->contact.params, "+sip.instance").value);
    else if (target && target->is_ue)
        dialog.ue = target;
    /* A PBX that passes an emergency call on has no UE at the other end. */
    else if (!opens_emergency_or_registers(sip))
        dialog.ue = sip->status ? parties->latest_ue : ue_named(parties, target_name, SLICE_NONE);
    return dialog;
}

/* The ends of the request that the message is, or answers. */
static Ends ends_of_request(Parties *parties, const SipMessage *sip, Direction direction)
{
    /* Phones of one model may well choose the same Call-ID, so Via's host is tried with it. */
    Slice top, last;
    bool is_forwarded = read_vias(sip, &top, &last) > 1;
    Slice target = sip_uri_parse(sip->request_uri).endpoint.host;
    const char *keys[] = {key_of(parties, sip->call_id, last, SLICE_NONE),
                          key_of(parties, sip->call_id, target, SLICE_NONE),
                          key_of(parties, sip->call_id, SLICE_NONE, SLICE_NONE)};
    Dialog *dialog = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(keys) && !dialog; i++)
        dialog = g_hash_table_lookup(parties->dialogs, keys[i]);
    if (!dialog || (!sip->status && !sip->to_tag.len && sip->method != METHOD_CANCEL)) {
        dialog = arena_array(parties->arena, Dialog, 1);
        *dialog = open_dialog(parties, sip, direction);
        keep(parties, parties->dialogs, keys[!dialog->is_from_ue], dialog);
        keep(parties, parties->dialogs, keys[2], dialog);
    }
    const Host *ue = dialog->ue;
    if (!ue) {
        IpAddress any = parties->latest_ue ? parties->latest_ue->network : (IpAddress){0};
        return (Ends){any.length ? any : made_up_network(&any, false), made_up_network(&any, true)};
    }
    /* Via comes first, since a faulty UE may change its tag. */
    bool is_from_ue = (find_host(parties, last) == ue && !ue->is_proxy) ||
                      slice_equal(sip->from_tag, slice_of(dialog->from_tag)) == dialog->is_from_ue;
    if (is_from_ue && is_forwarded)
        return (Ends){ue->network, made_up_network(&ue->network, true)};
    return is_from_ue ? (Ends){ue->address, ue->network} : (Ends){ue->network, ue->address};
}

static bool parse(const Parties *parties, const LogMessage *message, SipMessage *sip)
{
    arena_reset(parties->scratch);
    return sip_message_parse(parties->scratch, message->bytes, message->envelope.framing, sip);
}

/* Takes what the log does say of each host, also where it says so only later or of one end. */
static void learn(Parties *parties, const LogMessage *message)
{
    const Envelope *envelope = &message->envelope;
    SipMessage sip;
    Slice top, last;
    if (!parse(parties, message, &sip) || read_vias(&sip, &top, &last) != 1)
        return;
    if (!parties->of_ues && opens_emergency_or_registers(&sip))
        parties->of_ues = message->direction;
    Host *host = host_named(parties, top);
    if (!host->address.length)
        host->address = sip.status ? envelope->destination : envelope->source;
    if (!host->network.length)
        host->network = sip.status ? envelope->source : envelope->destination;
}

static bool has_both_ends(const Envelope *envelope)
{
    return envelope->source.length && envelope->source.length == envelope->destination.length &&
           (!ip_equal(&envelope->source, &envelope->destination) ||
            envelope->source_port != envelope->destination_port);
}

static void assign(Parties *parties, LogMessage *message)
{
    Envelope *envelope = &message->envelope;
    SipMessage sip;
    if (!parse(parties, message, &sip))
        return;
    const char *key = key_of(parties, sip.call_id, sip_header_value(sip.headers[HEADER_CSEQ]),
                             sip_via_parse(sip_first_value(sip.headers[HEADER_VIA])).sent_by);
    const Ends *known = sip.status ? g_hash_table_lookup(parties->transactions, key) : NULL;
    Ends ends = known ? *known : ends_of_request(parties, &sip, message->direction);
    if (!has_both_ends(envelope)) {
        envelope->source = sip.status ? ends.destination : ends.source;
        envelope->destination = sip.status ? ends.source : ends.destination;
        envelope->source_port = envelope->destination_port = 0;
        envelope->is_made_up = true;
    }
    if (!sip.status) {
        Ends *kept = arena_array(parties->arena, Ends, 1);
        *kept = (Ends){envelope->source, envelope->destination};
        keep(parties, parties->transactions, key, kept);
    }
}

/* Addresses next to only a few messages are likely about something else. Returns true if every
 * message has both of its own. */
static bool weigh_addresses(GArray *messages)
{
    guint with_any = 0;
    guint with_both = 0;
    for (guint i = 0; i < messages->len; i++) {
        const Envelope *envelope = &g_array_index(messages, LogMessage, i).envelope;
        with_any += envelope->source.length || envelope->destination.length;
        with_both += has_both_ends(envelope);
    }
    for (guint i = 0; with_any * 3 < messages->len && i < messages->len; i++) {
        Envelope *envelope = &g_array_index(messages, LogMessage, i).envelope;
        envelope->source = envelope->destination = (IpAddress){0};
    }
    return with_both == messages->len;
}

void parties_assign(GArray *messages)
{
    if (weigh_addresses(messages))
        return;
    g_autoptr(Arena) arena = arena_new();
    g_autoptr(Arena) scratch = arena_new();
    g_autoptr(GHashTable) hosts = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) dialogs = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) transactions = g_hash_table_new(g_str_hash, g_str_equal);
    Parties parties = {arena, scratch, hosts, dialogs, .transactions = transactions};
    for (guint i = 0; i < messages->len; i++)
        learn(&parties, &g_array_index(messages, LogMessage, i));
    for (guint i = 0; i < messages->len; i++)
        assign(&parties, &g_array_index(messages, LogMessage, i));
}
