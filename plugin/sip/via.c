/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "sip/via.h"

SipVia sip_via_parse(Slice value)
{
    SipVia via = {.params = value};
    Slice rest = slice_cut(&via.params, ';');
    via.protocol = rest;
    via.name = slice_trim(slice_cut(&rest, '/'));
    via.version = slice_trim(slice_cut(&rest, '/'));
    via.transport = slice_cut_word(&rest);
    via.sent_by = slice_trim(rest);
    if (via.transport.len)
        via.protocol = slice_between(value.ptr, slice_end(via.transport));
    return via;
}
