/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "sip/uri.h"

#include "base/ip.h"
#include "sip/list.h"

#define RESERVED ";/?:@&=+$,"

static bool is_host(Slice host)
{
    IpAddress ip;
    if (ip_parse(host, &ip))
        return true;
    Slice label = SLICE_NONE;
    while (host.len) {
        label = slice_cut(&host, '.');
        for (size_t i = 0; i < label.len; i++) {
            if (!g_ascii_isalnum(label.ptr[i]) && label.ptr[i] != '-' && label.ptr[i] != '_')
                return false;
        }
        if (!label.len)
            return false;
    }
    return label.len > 0;
}

HostPort sip_hostport_parse(Slice text)
{
    HostPort result = {0};
    text = slice_trim(text);
    const char *bracket = slice_starts(text, "[") ? slice_find_char(text, ']') : NULL;
    size_t in_brackets = bracket ? (size_t)(bracket - text.ptr) : 0;
    Slice port = slice_skip(text, in_brackets);
    result.host = slice_trim(slice_take(text, in_brackets + slice_cut(&port, ':').len));
    result.port = slice_to_uint(slice_trim(port), 0);
    result.valid =
        is_host(result.host) && (!port.ptr || (result.port && result.port <= G_MAXUINT16));
    return result;
}

bool sip_host_equal(Slice a, Slice b)
{
    IpAddress ip;
    return slice_equal_caseless(a, b) || (ip_parse(a, &ip) && ip_is_spelled(&ip, b));
}

bool sip_hostport_equal(HostPort a, HostPort b)
{
    return a.port == b.port && sip_host_equal(a.host, b.host);
}

SipUri sip_uri_parse(Slice text)
{
    SipUri uri = {0};
    Slice scheme = slice_cut(&text, ':');
    if (slice_is(scheme, "tel")) {
        uri.scheme = URI_TEL;
        uri.user = slice_cut(&text, ';');
        uri.params = text;
    } else if (slice_is(scheme, "sip") || slice_is(scheme, "sips")) {
        uri.scheme = scheme.len == 3 ? URI_SIP : URI_SIPS;
        if (slice_find_char(text, '@'))
            uri.user = slice_cut(&text, '@');
        uri.params = slice_cut(&text, '?');
        uri.headers = text;
        uri.hostport = slice_cut(&uri.params, ';');
        uri.endpoint = sip_hostport_parse(uri.hostport);
    }
    return uri;
}

/* An escaped reserved character gets a value above 255, so it differs from the plain one. */
static int cut_any_character(Slice *text, bool caseless, const char *reserved)
{
    guint64 code = (guchar)text->ptr[0];
    bool escaped =
        code == '%' && text->len >= 3 && slice_to_number((Slice){text->ptr + 1, 2}, 16, &code);
    *text = slice_skip(*text, escaped ? 3 : 1);
    if (escaped && code && strchr(reserved, (int)code))
        return (int)code + 256;
    return caseless ? (guchar)g_ascii_tolower((char)code) : (int)code;
}

static inline int cut_character(Slice *text, bool caseless, const char *reserved)
{
    guchar plain = (guchar)text->ptr[0];
    if (plain == '%' || g_ascii_isupper(plain))
        return cut_any_character(text, caseless, reserved);
    *text = slice_skip(*text, 1);
    return plain;
}

bool sip_unescaped_equal(Slice a, Slice b, bool caseless, const char *reserved)
{
    if (slice_equal(a, b))
        return true;
    while (a.len && b.len) {
        if (cut_character(&a, caseless, reserved) != cut_character(&b, caseless, reserved))
            return false;
    }
    return !a.len && !b.len;
}

static bool is_visual_separator(char c)
{
    return c == '-' || c == '.' || c == '(' || c == ')';
}

static bool skip_separators(Slice *number)
{
    while (number->len && is_visual_separator(number->ptr[0]))
        *number = slice_skip(*number, 1);
    return number->len > 0;
}

static bool is_dialled(char c)
{
    return g_ascii_isdigit(c) || c == '+';
}

bool sip_number_equal(Slice a, Slice b)
{
    /* Every ordinary call is compared with each emergency number, and most differ at once. */
    if (a.len && b.len && a.ptr[0] != b.ptr[0] && is_dialled(a.ptr[0]) && is_dialled(b.ptr[0]))
        return false;
    for (;;) {
        bool more_a = skip_separators(&a);
        bool more_b = skip_separators(&b);
        if (!more_a || !more_b)
            return more_a == more_b;
        if (cut_character(&a, true, "") != cut_character(&b, true, ""))
            return false;
    }
}

Slice sip_uri_number(const SipUri *uri)
{
    Slice user = uri->user;
    return slice_cut(&user, ';');
}

/* `transport` is left out: RFC 3261 19.1.4 says both, and ignoring it cannot fail a good UE. */
static bool must_be_in_both(Slice name)
{
    return slice_is(name, "user") || slice_is(name, "ttl") || slice_is(name, "method") ||
           slice_is(name, "maddr");
}

static bool params_agree(Slice params, Slice others, char separator, bool all_count)
{
    for (SipParam param = {.rest = params}; sip_param_next(&param, separator);) {
        SipParam other = {.rest = others};
        bool found = false;
        while (!found && sip_param_next(&other, separator))
            found = sip_unescaped_equal(param.name, other.name, true, RESERVED);
        if (found ? !sip_unescaped_equal(param.value, other.value, true, RESERVED)
                  : all_count || must_be_in_both(param.name))
            return false;
    }
    return true;
}

static bool params_equal(Slice a, Slice b, char separator, bool all_count)
{
    return params_agree(a, b, separator, all_count) && params_agree(b, a, separator, all_count);
}

bool sip_uri_equal(Slice a, Slice b)
{
    if (slice_equal(a, b))
        return true;
    SipUri x = sip_uri_parse(a);
    SipUri y = sip_uri_parse(b);
    if (x.scheme != y.scheme)
        return false;
    if (x.scheme == URI_OTHER)
        return slice_equal_caseless(a, b);
    if (x.scheme == URI_TEL)
        return sip_number_equal(x.user, y.user) && params_equal(x.params, y.params, ';', true);
    return sip_unescaped_equal(x.user, y.user, false, RESERVED) &&
           sip_hostport_equal(x.endpoint, y.endpoint) &&
           params_equal(x.params, y.params, ';', false) &&
           params_equal(x.headers, y.headers, '&', true);
}
