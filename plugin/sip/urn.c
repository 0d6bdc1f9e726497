/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "sip/urn.h"

#define SOS "urn:service:sos"

static bool is_label(Slice label)
{
    for (size_t i = 0; i < label.len; i++) {
        bool inner = i > 0 && i + 1 < label.len;
        if (!g_ascii_isalnum(label.ptr[i]) && !(inner && label.ptr[i] == '-'))
            return false;
    }
    return label.len > 0;
}

bool urn_is_emergency(Slice uri)
{
    if (!slice_is(slice_cut(&uri, '.'), SOS))
        return false;
    while (uri.ptr) {
        if (!is_label(slice_cut(&uri, '.')))
            return false;
    }
    return true;
}

bool urn_means_emergency(Slice uri)
{
    if (slice_starts(uri, "<"))
        uri = slice_skip(uri, 1);
    /* Some stacks take the URN for a user name, and may escape its colons. */
    if (slice_starts(uri, "sip:") || slice_starts(uri, "sips:")) {
        slice_cut(&uri, ':');
        uri = slice_cut(&uri, '@');
    }
    return (slice_starts(uri, "urn:") || slice_starts(uri, "urn%3a")) &&
           slice_mentions(uri, "sos") && !slice_mentions(uri, "test.sos");
}

EcallKind urn_ecall_kind(Slice uri)
{
    if (slice_is(uri, "urn:service:test.sos.ecall"))
        return ECALL_TEST;
    if (!urn_means_emergency(uri) || !slice_mentions(uri, "ecall"))
        return ECALL_NONE;
    if (slice_mentions(uri, "manual"))
        return ECALL_MANUAL;
    return slice_mentions(uri, "auto") ? ECALL_AUTOMATIC : ECALL_NONE;
}
