/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "sip/name_addr.h"

#include "sip/uri.h"

static Slice cut_quoted(Slice *rest)
{
    Slice text = slice_skip(*rest, 1);
    size_t length = 0;
    while (length < text.len && text.ptr[length] != '"')
        length += text.ptr[length] == '\\' ? 2 : 1;
    *rest = slice_skip(text, length + 1);
    return slice_take(text, length);
}

NameAddr sip_name_addr(Slice value)
{
    NameAddr address = {0};
    if (slice_starts(value, "\""))
        address.display = cut_quoted(&value);

    const char *bracket = slice_find_char(value, '<');
    if (bracket && !slice_find_char(slice_between(value.ptr, bracket), ';')) {
        Slice before = slice_trim(slice_cut(&value, '<'));
        if (!address.display.ptr)
            address.display = before;
        address.uri = slice_trim(slice_cut(&value, '>'));
    } else {
        address.uri = slice_trim(slice_cut(&value, ';'));
    }
    address.params = value;
    return address;
}

Slice sip_identity_uri(Slice value)
{
    return slice_find_char(value, '<') ? sip_name_addr(value).uri : value;
}

bool sip_list_has_uri(SipValues list, Slice uri)
{
    while (sip_values_next(&list)) {
        if (sip_uri_equal(sip_identity_uri(list.value), uri))
            return true;
    }
    return false;
}

bool sip_route_is_kept(Slice copy, Slice original)
{
    if (slice_equal(copy, original))
        return true;
    Slice uri = sip_identity_uri(copy);
    Slice wanted = sip_identity_uri(original);
    if (!sip_uri_equal(uri, wanted) ||
        (slice_find_char(original, '<') && !slice_find_char(copy, '<')))
        return false;
    Slice params = sip_uri_parse(uri).params;
    Slice wanted_params = sip_uri_parse(wanted).params;
    FOR_EACH_PARAM (param, wanted_params) {
        /* A UE names the transport that it uses. */
        bool kept = slice_is(param.name, "transport");
        FOR_EACH_PARAM (other, params)
            kept |= sip_unescaped_equal(param.name, other.name, true, "");
        if (!kept)
            return false;
    }
    return !sip_has_param(params, "lr") || sip_has_param(wanted_params, "lr");
}

Slice sip_instance_id(Slice contact_params)
{
    Slice instance = sip_param(contact_params, "+sip.instance").value;
    if (slice_starts(instance, "<"))
        instance = slice_skip(instance, 1);
    return slice_cut(&instance, '>');
}
