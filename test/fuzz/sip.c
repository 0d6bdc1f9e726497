/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The message parser, and every grammar on every header. */
#include "fuzz.h"

#include "base/text.h"
#include "content/cell.h"
#include "content/imei.h"
#include "sip/message.h"
#include "sip/security.h"
#include "sip/urn.h"
#include "sip/via.h"

static void read_value(Arena *arena, Slice value, Slice other)
{
    NameAddr address = sip_name_addr(value);
    sip_hostport_parse(sip_via_parse(value).sent_by);
    imei_parse(sip_instance_id(address.params));
    urn_is_emergency(address.uri);
    urn_ecall_kind(address.uri);
    sip_auth_param(value, "nonce");
    g_assert(sip_uri_equal(address.uri, other) == sip_uri_equal(other, address.uri));
    g_assert(security_mechanism_equal(value, other) == security_mechanism_equal(other, value));
    assert_printable(text_show(arena, value));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(Arena) arena = arena_new();
    SipMessage message;
    if (!sip_message_parse(arena, (Slice){(const char *)data, size}, size % 3, &message))
        return 0;
    for (HeaderId id = 0; id < HEADER_COUNT; id++) {
        cell_read(message.headers[id]);
        sip_join_values(arena, message.headers[id], size % 2);
        FOR_EACH_VALUE (item, sip_values(message.headers[id]))
            read_value(arena, item.value, message.to.uri);
    }
    return 0;
}
