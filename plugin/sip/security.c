/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "sip/security.h"

guint32 security_number(Slice mechanism, const char *name)
{
    return slice_to_uint(sip_param(sip_params_of(mechanism), name).value, 0);
}

guint security_port(const char *list, const char *name, guint preferred)
{
    guint first = 0;
    FOR_EACH_VALUE (item, sip_values_in(slice_of(list))) {
        guint port = security_number(item.value, name);
        if (port && port == preferred)
            return port;
        if (!first)
            first = port;
    }
    return first;
}

/* A q-value in thousandths, so that 0.5 equals 0.500. */
static guint32 thousandths(Slice q)
{
    guint32 value = slice_to_uint(slice_cut(&q, '.'), 0);
    for (size_t place = 0; place < 3; place++)
        value = value * 10 + slice_to_uint(slice_take(slice_skip(q, place), 1), 0);
    return value;
}

static bool values_equal(const SipParam *a, const SipParam *b)
{
    guint64 x = 0;
    guint64 y = 0;
    if (slice_is(a->name, "q"))
        return thousandths(a->value) == thousandths(b->value);
    if (slice_to_number(a->value, 10, &x) && slice_to_number(b->value, 10, &y))
        return x == y;
    return slice_equal_caseless(a->value, b->value);
}

static bool params_included(Slice params, Slice others)
{
    FOR_EACH_PARAM (param, params) {
        bool found = false;
        for (SipParam other = {.rest = others}; !found && sip_param_next(&other, ';');)
            found = slice_equal_caseless(param.name, other.name) && values_equal(&param, &other);
        if (!found)
            return false;
    }
    return true;
}

bool security_mechanism_equal(Slice a, Slice b)
{
    return slice_equal(a, b) || (slice_equal_caseless(sip_bare_value(a), sip_bare_value(b)) &&
                                 params_included(sip_params_of(a), sip_params_of(b)) &&
                                 params_included(sip_params_of(b), sip_params_of(a)));
}

bool security_lists_equal(SipValues a, SipValues b)
{
    while (sip_values_next(&a)) {
        if (!sip_values_next(&b) || !security_mechanism_equal(a.value, b.value))
            return false;
    }
    return !sip_values_next(&b);
}

Slice security_cipher(Slice mechanism)
{
    Slice cipher = sip_param(sip_params_of(mechanism), "ealg").value;
    return cipher.len ? cipher : slice_of("null");
}

static Slice matching_offer(const char *client_list, Slice server)
{
    Slice integrity = sip_param(sip_params_of(server), "alg").value;
    Slice cipher = security_cipher(server);
    FOR_EACH_VALUE (offer, sip_values_in(slice_of(client_list))) {
        if (slice_equal_caseless(sip_param(sip_params_of(offer.value), "alg").value, integrity) &&
            slice_equal_caseless(security_cipher(offer.value), cipher))
            return offer.value;
    }
    return SLICE_NONE;
}

bool security_agree(const char *client_list, const char *server_list, Slice *client, Slice *server)
{
    gint64 best = -1;
    FOR_EACH_VALUE (item, sip_values_in(slice_of(server_list))) {
        guint32 preference = thousandths(sip_param(sip_params_of(item.value), "q").value);
        if (preference <= best || !slice_is(sip_bare_value(item.value), "ipsec-3gpp"))
            continue;
        Slice offer = matching_offer(client_list, item.value);
        if (offer.ptr) {
            best = preference;
            *client = offer;
            *server = item.value;
        }
    }
    return best >= 0;
}
