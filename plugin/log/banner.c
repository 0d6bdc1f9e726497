/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "log/banner.h"

#include "log/grammar.h"

#define BYTES_SEARCHED 512

typedef enum { END_NONE, END_SOURCE, END_DESTINATION } End;

typedef struct {
    IpAddress ip;
    guint16 port;
} Endpoint;

typedef struct {
    Endpoint ends[END_DESTINATION + 1]; /* at END_NONE: the last one that no word has named */
    End named;                          /* by the last word or arrow */
    End last_named;                     /* the end that the last address was for */
    End before_arrow; /* what the address before an arrow is, if another follows */
    bool expects_port;
    bool names_protocol;
    bool is_about_media;
    Transport transport;
} Banner;

static bool is_among(Slice word, const char *words)
{
    for (Slice rest = slice_of(words); rest.len;) {
        if (slice_equal_caseless(word, slice_cut(&rest, ' ')))
            return true;
    }
    return false;
}

static guint16 port_in(Slice digits)
{
    guint32 port = slice_to_uint(digits, 0);
    return port <= G_MAXUINT16 ? (guint16)port : 0;
}

/* The port follows a colon, or tcpdump's dot. Without brackets, an IPv6 address with a port may
 * read as another address, so a last group of four or five digits is taken for the port. */
static bool read_endpoint(Slice text, Endpoint *endpoint)
{
    size_t at = text.len;
    while (at && g_ascii_isdigit(text.ptr[at - 1]))
        at--;
    guint16 port = port_in(slice_skip(text, at));
    bool has_port = at && port && log_is_one_of(text.ptr[at - 1], ":.") &&
                    ip_parse(slice_take(text, at - 1), &endpoint->ip) &&
                    (port > 999 || endpoint->ip.length == 4 || text.ptr[0] == '[');
    endpoint->port = has_port ? port : 0;
    return has_port || (text.len > 2 && ip_parse(text, &endpoint->ip));
}

/* Returns the length of the address that `text` begins with, or 0. */
static size_t take_endpoint(Banner *banner, Slice text)
{
    enum { LONGEST = 56 };
    size_t length = 0;
    bool in_brackets = text.ptr[0] == '[';
    for (length = in_brackets; length < MIN(text.len, LONGEST); length++) {
        char c = text.ptr[length];
        if (c == ']' && in_brackets)
            in_brackets = false;
        else if (!g_ascii_isxdigit(c) && c != ':' && c != '.')
            break;
    }
    while (length && log_is_one_of(text.ptr[length - 1], ":."))
        length--;
    Endpoint endpoint;
    if (!read_endpoint(slice_take(text, length), &endpoint))
        return 0;
    if (banner->named && banner->before_arrow && !banner->ends[banner->before_arrow].ip.length)
        banner->ends[banner->before_arrow] = banner->ends[END_NONE];
    banner->before_arrow = END_NONE;
    banner->last_named = banner->named;
    banner->ends[banner->named].ip = endpoint.ip;
    if (endpoint.port || banner->named == END_NONE)
        banner->ends[banner->named].port = endpoint.port;
    banner->named = END_NONE;
    return length;
}

/* A port without a name of its own belongs to the address before it. */
static void take_port(Banner *banner, guint16 port)
{
    if (banner->named)
        banner->ends[banner->named].port = port;
    else if (!banner->ends[banner->last_named].port)
        banner->ends[banner->last_named].port = port;
}

static void take_word(Banner *banner, Slice word)
{
    bool is_port = log_ends_with(word, "port") && !slice_is(word, "transport");
    if (slice_starts(word, "src") || slice_starts(word, "source") || is_among(word, "from sport"))
        banner->named = END_SOURCE;
    else if (slice_starts(word, "dst") || slice_starts(word, "dest") || is_among(word, "to dport"))
        banner->named = END_DESTINATION;
    else if (is_among(word, "udp datagram"))
        banner->transport = TRANSPORT_UDP;
    else if (is_among(word, "tcp transmission"))
        banner->transport = TRANSPORT_TCP;
    else if (banner->expects_port && port_in(word))
        take_port(banner, port_in(word));
    else if (!is_port && !is_among(word, "ip addr address host tls ws wss"))
        banner->named = banner->before_arrow = END_NONE;
    banner->expects_port = is_port;
    banner->names_protocol |= is_among(word, "proto protocol transport");
    banner->is_about_media |= is_among(word, "rtp rtcp dns stun audio media");
}

/* An arrow names both the address before it and the one after it. */
static void take_arrow(Banner *banner, End before, End after)
{
    if (!banner->ends[END_NONE].ip.length && !banner->ends[before].ip.length)
        return;
    banner->before_arrow = before;
    banner->named = after;
}

static Banner read_banner(Slice line)
{
    Banner banner = {0};
    line = slice_take(line, BYTES_SEARCHED);
    /* ngrep's letters, and tcpdump's flags. */
    if (log_find(slice_take(line, 2), "U "))
        banner.transport = TRANSPORT_UDP;
    else if (log_find(slice_take(line, 2), "T ") || log_find(line, ": Flags ["))
        banner.transport = TRANSPORT_TCP;
    for (Slice rest = line; rest.len;) {
        char c = rest.ptr[0];
        size_t length = g_ascii_isxdigit(c) || c == '[' || slice_starts(rest, "::")
                            ? take_endpoint(&banner, rest)
                            : 0;
        if (!length && g_ascii_isalnum(c)) {
            while (length < rest.len && g_ascii_isalnum(rest.ptr[length]))
                length++;
            take_word(&banner, slice_take(rest, length));
        } else if (c == '>' || slice_starts(rest, "\xe2\x86\x92")) {
            take_arrow(&banner, END_SOURCE, END_DESTINATION);
        } else if (slice_starts(rest, "<-") || slice_starts(rest, "<=")) {
            take_arrow(&banner, END_DESTINATION, END_SOURCE);
        }
        /* "<->" names neither end. */
        if (slice_starts(rest, "<->") || slice_starts(rest, "<=>"))
            return (Banner){0};
        rest = slice_skip(rest, MAX(length, 1));
    }
    return banner.is_about_media ? (Banner){0} : banner;
}

bool banner_has_both_ends(Slice line)
{
    Banner banner = read_banner(line);
    return banner.ends[END_SOURCE].ip.length && banner.ends[END_DESTINATION].ip.length &&
           (log_find(line, " > ") || log_find(line, " -> "));
}

static void fill_end(const Endpoint *end, IpAddress *ip, guint16 *port)
{
    if (!*port && (!ip->length || !end->ip.length || ip_equal(ip, &end->ip)))
        *port = end->port;
    if (!ip->length)
        *ip = end->ip;
}

void banner_read(Slice line, LogMessage *message)
{
    Envelope *envelope = &message->envelope;
    Banner banner = read_banner(line);
    const Endpoint *source = &banner.ends[END_SOURCE];
    const Endpoint *destination = &banner.ends[END_DESTINATION];
    fill_end(source, &envelope->source, &envelope->source_port);
    fill_end(destination, &envelope->destination, &envelope->destination_port);
    if (!envelope->transport &&
        (banner.names_protocol || source->ip.length || destination->ip.length))
        envelope->transport = banner.transport;
}

Direction banner_direction(Slice line)
{
    line = slice_take(line, BYTES_SEARCHED);
    Direction direction = DIRECTION_UNKNOWN;
    for (size_t start = 0, end = 0; start < line.len; start = end + 1) {
        for (end = start; end < line.len && g_ascii_isalpha(line.ptr[end]);)
            end++;
        Slice word = slice_between(line.ptr + start, line.ptr + end);
        if (word.len < 2)
            continue;
        if (is_among(word, "tx snd send sent sending transmitting outgoing outbound"))
            direction = DIRECTION_SENT;
        else if (is_among(word, "rx rcv recv received receiving read incoming inbound"))
            direction = DIRECTION_RECEIVED;
    }
    return direction;
}
