/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "sip/header.h"

static const char *const NAMES[HEADER_COUNT] = {
    [HEADER_ACCEPT] = "Accept",
    [HEADER_ACCEPT_CONTACT] = "Accept-Contact",
    [HEADER_AUTHORIZATION] = "Authorization",
    [HEADER_CALL_ID] = "Call-ID",
    [HEADER_CALL_INFO] = "Call-Info",
    [HEADER_CONTACT] = "Contact",
    [HEADER_CONTENT_DISPOSITION] = "Content-Disposition",
    [HEADER_CONTENT_ENCODING] = "Content-Encoding",
    [HEADER_CONTENT_ID] = "Content-ID",
    [HEADER_CONTENT_LENGTH] = "Content-Length",
    [HEADER_CONTENT_TYPE] = "Content-Type",
    [HEADER_CSEQ] = "CSeq",
    [HEADER_EVENT] = "Event",
    [HEADER_EXPIRES] = "Expires",
    [HEADER_FROM] = "From",
    [HEADER_GEOLOCATION] = "Geolocation",
    [HEADER_GEOLOCATION_ROUTING] = "Geolocation-Routing",
    [HEADER_INFO_PACKAGE] = "Info-Package",
    [HEADER_MAX_FORWARDS] = "Max-Forwards",
    [HEADER_MIN_EXPIRES] = "Min-Expires",
    [HEADER_P_ACCESS_NETWORK_INFO] = "P-Access-Network-Info",
    [HEADER_P_ASSERTED_IDENTITY] = "P-Asserted-Identity",
    [HEADER_P_ASSOCIATED_URI] = "P-Associated-URI",
    [HEADER_P_CALLED_PARTY_ID] = "P-Called-Party-ID",
    [HEADER_P_CHARGING_FUNCTION_ADDRESSES] = "P-Charging-Function-Addresses",
    [HEADER_P_CHARGING_VECTOR] = "P-Charging-Vector",
    [HEADER_P_EARLY_MEDIA] = "P-Early-Media",
    [HEADER_P_PREFERRED_IDENTITY] = "P-Preferred-Identity",
    [HEADER_P_PREFERRED_SERVICE] = "P-Preferred-Service",
    [HEADER_PATH] = "Path",
    [HEADER_PROXY_AUTHENTICATE] = "Proxy-Authenticate",
    [HEADER_PROXY_AUTHORIZATION] = "Proxy-Authorization",
    [HEADER_PROXY_REQUIRE] = "Proxy-Require",
    [HEADER_RACK] = "RAck",
    [HEADER_REASON] = "Reason",
    [HEADER_RECORD_ROUTE] = "Record-Route",
    [HEADER_RECV_INFO] = "Recv-Info",
    [HEADER_REQUIRE] = "Require",
    [HEADER_RETRY_AFTER] = "Retry-After",
    [HEADER_ROUTE] = "Route",
    [HEADER_RSEQ] = "RSeq",
    [HEADER_SECURITY_CLIENT] = "Security-Client",
    [HEADER_SECURITY_SERVER] = "Security-Server",
    [HEADER_SECURITY_VERIFY] = "Security-Verify",
    [HEADER_SERVICE_ROUTE] = "Service-Route",
    [HEADER_SESSION_ID] = "Session-ID",
    [HEADER_SUPPORTED] = "Supported",
    [HEADER_TO] = "To",
    [HEADER_VIA] = "Via",
    [HEADER_WARNING] = "Warning",
    [HEADER_WWW_AUTHENTICATE] = "WWW-Authenticate",
};

static const char *const COMPACT_NAMES[G_MAXUINT8 + 1] = {
    ['a'] = "Accept-Contact",
    ['b'] = "Referred-By",
    ['c'] = "Content-Type",
    ['d'] = "Request-Disposition",
    ['e'] = "Content-Encoding",
    ['f'] = "From",
    ['i'] = "Call-ID",
    ['j'] = "Reject-Contact",
    ['k'] = "Supported",
    ['l'] = "Content-Length",
    ['m'] = "Contact",
    ['o'] = "Event",
    ['r'] = "Refer-To",
    ['s'] = "Subject",
    ['t'] = "To",
    ['u'] = "Allow-Events",
    ['v'] = "Via",
    ['x'] = "Session-Expires",
    ['y'] = "Identity",
};

/* Every header of every message is looked up, so names are found by a hash that ignores case. */
static guint8 buckets[G_MAXUINT8 + 1];
static guint8 name_lengths[HEADER_COUNT];

static guint8 first_bucket(Slice name)
{
    return (guint8)(name.len * 29 + (size_t)(name.ptr[0] & 0x1f) * 7 +
                    (name.ptr[name.len - 1] & 0x1fU));
}

static void fill_buckets(void)
{
    for (HeaderId id = HEADER_OTHER + 1; id < HEADER_COUNT; id++) {
        Slice name = {NAMES[id], strlen(NAMES[id])};
        guint8 position = first_bucket(name);
        while (buckets[position])
            position++;
        buckets[position] = (guint8)id;
        name_lengths[id] = (guint8)name.len;
    }
}

Slice sip_header_full_name(Slice name)
{
    const char *full = name.len == 1 ? COMPACT_NAMES[(guchar)g_ascii_tolower(name.ptr[0])] : NULL;
    return full ? slice_of(full) : name;
}

HeaderId sip_header_id(Slice name)
{
    if (G_UNLIKELY(!name_lengths[HEADER_VIA]))
        fill_buckets();
    name = sip_header_full_name(name);
    if (!name.len)
        return HEADER_OTHER;
    for (guint8 position = first_bucket(name); buckets[position]; position++) {
        HeaderId id = buckets[position];
        if (name.len == name_lengths[id] && bytes_equal_caseless(name.ptr, NAMES[id], name.len))
            return id;
    }
    return HEADER_OTHER;
}

const char *sip_header_name(HeaderId id)
{
    return NAMES[id];
}

static bool is_token(Slice text)
{
    for (size_t i = 0; i < text.len; i++) {
        char c = text.ptr[i];
        if (!g_ascii_isalnum(c) && !(c && strchr("-.!%*_+`'~", c)))
            return false;
    }
    return text.len > 0;
}

bool sip_header_cut(Slice *rest, SipHeader *header)
{
    const char *start = rest->ptr;
    const char *end = slice_end(*rest);
    const char *stop = NULL;
    const char *line_feed = NULL;
    do {
        line_feed = find_or_end(line_feed ? line_feed + 1 : start, end, '\n');
        stop = line_feed > start && line_feed[-1] == '\r' ? line_feed - 1 : line_feed;
    } while (stop > start && end - line_feed > 1 && (line_feed[1] == ' ' || line_feed[1] == '\t'));
    *rest = line_feed < end ? slice_between(line_feed + 1, end) : SLICE_NONE;

    const char *colon = find_or_end(start, stop, ':');
    *header = (SipHeader){.line = slice_between(start, stop)};
    if (colon == stop)
        return false;
    header->name = slice_trim(slice_between(start, colon));
    header->value =
        slice_trim(slice_between(colon + 1 + (stop - colon > 1 && colon[1] == ' '), stop));
    header->id = sip_header_id(header->name);
    return header->id != HEADER_OTHER || is_token(header->name);
}
