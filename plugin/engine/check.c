/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "engine/check.h"

const Check *check_find(const Check *const *lists, size_t count, Slice name)
{
    for (size_t i = 0; i < count; i++) {
        for (const Check *check = lists[i]; check->name; check++) {
            if (slice_is(name, check->name))
                return check;
        }
    }
    return NULL;
}

const Check *check_named(Slice name)
{
    static const Check *const LISTS[] = {
        HEADER_CHECKS,   ADDRESS_CHECKS, TRANSPORT_CHECKS, ROUTE_CHECKS, DIALOG_CHECKS,
        SECURITY_CHECKS, BODY_CHECKS,    LOCATION_CHECKS,  ECALL_CHECKS, DEVICE_CHECKS,
        SDP_CHECKS,      DIGEST_CHECKS,  CONTROL_CHECKS};
    return check_find(LISTS, G_N_ELEMENTS(LISTS), name);
}

static bool fits(Slice pattern, const char *argument)
{
    if (g_ascii_isupper(pattern.ptr[0]))
        return true;
    while (pattern.len) {
        if (slice_is(slice_cut(&pattern, '|'), argument))
            return true;
    }
    return false;
}

bool check_takes(const Check *check, const char *const *arguments, const char **wrong)
{
    Slice usage = slice_of(check->usage);
    for (Slice word = slice_cut_word(&usage); word.len; word = slice_cut_word(&usage)) {
        bool optional = word.ptr[0] == '[';
        if (!*arguments)
            return optional;
        if (slice_mentions(word, "..."))
            return true;
        if (!fits(optional ? (Slice){word.ptr + 1, word.len - 2} : word, *arguments)) {
            *wrong = *arguments;
            return false;
        }
        arguments++;
    }
    return !*arguments;
}
