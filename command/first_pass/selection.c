/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/first_pass/selection.h"

/* Where Wireshark or the plugin finds SIP, NAS, IPsec or more packets by the port alone. */
static bool is_kept_port(guint port, PacketKind kind)
{
    switch (port) {
    case 5060: /* SIP */
    case 5061:
    case 5555: /* SigComp */
    case 6666:
    case 4500: /* IKE and ESP */
        return true;
    case 500:
    case 4729:  /* GSMTAP */
    case 47290: /* SCAT */
    case 9899:  /* SCTP */
    case 2123:  /* GTP */
    case 3386:
    case GTP_PORT:
    case 1701:  /* L2TP */
    case 3544:  /* Teredo */
    case 4341:  /* LISP */
    case 4754:  /* GRE */
    case 4789:  /* VXLAN */
    case 4790:  /* VXLAN-GPE */
    case 5072:  /* AYIYA */
    case 5247:  /* CAPWAP */
    case 6081:  /* Geneve */
    case 6343:  /* sFlow */
    case 6635:  /* MPLS */
    case 37008: /* TZSP */
        return kind == PACKET_UDP;
    default:
        return false;
    }
}

/* What follows the first `word`, or SLICE_NONE. Unlike slice_mentions() it runs at memchr's speed,
 * but letter case counts. */
static Slice find_after(Slice text, const char *word)
{
    Slice wanted = slice_of(word);
    for (const char *found; (found = slice_find_char(text, word[0]));) {
        text = slice_between(found, slice_end(text));
        if (slice_equal(slice_take(text, wanted.len), wanted))
            return slice_skip(text, wanted.len);
        text = slice_skip(text, 1);
    }
    return SLICE_NONE;
}

/* Every start line and Via has one, so this finds SIP at any offset and in any piece. */
static bool has_sip_version(Slice payload)
{
    for (Slice rest = payload; (rest = find_after(rest, "/2.0")).ptr;) {
        if (rest.ptr - payload.ptr >= 7 && slice_is((Slice){rest.ptr - 7, 3}, "SIP"))
            return true;
    }
    return false;
}

/* A start line as Wireshark takes it, with any version or none: "SIP/", or "METHOD scheme:". */
static bool begins_like_sip(Slice payload)
{
    size_t end = 0;
    while (end < MIN(payload.len, 16) && g_ascii_isupper(payload.ptr[end]))
        end++;
    Slice rest = slice_take(slice_skip(payload, end), 16);
    if (end < 3 || !slice_starts(rest, " "))
        return slice_starts(payload, "SIP/");
    Slice scheme = slice_trim(slice_cut(&rest, ':'));
    return rest.ptr && scheme.len >= 3 && slice_is_all(scheme, G_ASCII_ALPHA) &&
           !slice_starts(scheme, "http");
}

/* These are known by how they begin, on any port. HTTP/2 can hold NAS, and WebSocket masks SIP. */
static bool begins_carrier(Slice payload)
{
    return slice_starts(payload, "HEP3") || slice_starts(payload, "PRI * HTTP/2") ||
           (slice_starts(payload, "GET ") && slice_mentions(payload, "WebSocket-Protocol: sip"));
}

static guint hash_host(gconstpointer ip)
{
    return (guint)slice_hash(ip_bytes(ip), 0);
}

static gboolean equal_hosts(gconstpointer a, gconstpointer b)
{
    return ip_equal(a, b);
}

static void want_media(Selection *selection, const Packet *packet, guint32 number)
{
    /* A segment or fragment may hold the port without the address. */
    Endpoint media = packet->source;
    Slice connection = find_after(packet->payload, "c=IN IP");
    IpAddress ip = {0};
    slice_cut_word(&connection);
    if (ip_parse(slice_cut_word(&connection), &ip))
        media.ip = ip;
    for (Slice rest = packet->payload; (rest = find_after(rest, "\nm=")).ptr;) {
        slice_cut_word(&rest);
        media.port = (guint16)slice_to_uint(slice_cut_word(&rest), 0);
        endpoints_want(selection->endpoints, &media, number);
    }
}

/* A wrong guess costs only time, since the plugin names the media that it needs. */
static void guess_media(Selection *selection, const Packet *packet, guint32 number)
{
    const IpAddress *source = &packet->source.ip;
    Slice target = find_after(packet->payload, "INVITE ");
    if (!slice_starts(target, "urn:"))
        slice_cut(&target, ':');
    if (slice_starts(target, "urn:") || slice_starts(target, "112") || slice_starts(target, "911"))
        g_hash_table_add(selection->callers, g_memdup2(source, sizeof *source));
    if (g_hash_table_contains(selection->callers, source))
        want_media(selection, packet, number);
}

static Choice choose_by_content(Selection *selection, const Packet *packet)
{
    bool always_stays = packet->kind == PACKET_OTHER ||
                        is_kept_port(packet->source.port, packet->kind) ||
                        is_kept_port(packet->destination.port, packet->kind);
    bool begins = begins_like_sip(packet->payload) || begins_carrier(packet->payload);
    if (!begins && !has_sip_version(packet->payload))
        return always_stays || packet->is_fragment || endpoints_keep(selection->endpoints, packet)
                   ? CHOICE_KEEP
                   : CHOICE_LEAVE_OUT;
    if (!begins && !always_stays && packet->kind == PACKET_UDP)
        return CHOICE_READ_ALL; /* SIP inside something else: a tunnel that is not known here */

    /* A stream is reassembled from its start. A connection between these hosts that is refused or
     * loses a segment counts too, on any port. */
    endpoints_need_tcp(selection->endpoints, packet);
    if (packet->kind == PACKET_UDP) {
        endpoints_need(selection->endpoints, &packet->source, 0);
        endpoints_need(selection->endpoints, &packet->destination, 0);
    }
    return CHOICE_KEEP;
}

/* Between messages, the plugin looks at its timers on the first frame of each second. */
static bool begins_second(Selection *selection, const Frame *frame, guint32 number)
{
    gint64 microsecond = (gint64)(frame->nanoseconds / 1000);
    if (number == 1)
        selection->first_microsecond = microsecond;
    gint64 second = (microsecond - selection->first_microsecond) / G_USEC_PER_SEC;
    bool is_new = second > selection->latest_second;
    selection->latest_second = MAX(second, selection->latest_second);
    return is_new;
}

void selection_init(Selection *selection, Endpoints *endpoints)
{
    *selection = (Selection){
        .endpoints = endpoints,
        .callers = g_hash_table_new_full(hash_host, equal_hosts, g_free, NULL),
        .latest_second = -1,
    };
    endpoints_rewind(endpoints);
}

void selection_clear(Selection *selection)
{
    g_hash_table_unref(selection->callers);
}

Choice selection_choose(Selection *selection, const Frame *frame, guint32 number)
{
    Packet packet;
    packet_parse(frame, &packet);
    Choice choice = choose_by_content(selection, &packet);
    if (choice == CHOICE_KEEP)
        guess_media(selection, &packet, number);
    return begins_second(selection, frame, number) ? MAX(choice, CHOICE_KEEP) : choice;
}
