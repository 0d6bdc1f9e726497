/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "flow/checks.h"

const Check *flow_check_named(Slice name)
{
    static const Check *const LISTS[] = {ANSWER_CHECKS, REQUEST_CHECKS, REGISTRATION_CHECKS,
                                         PROTECTION_CHECKS, CALL_CHECKS};
    return check_find(LISTS, G_N_ELEMENTS(LISTS), name);
}
