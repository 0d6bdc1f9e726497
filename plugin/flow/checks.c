/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "flow/checks.h"

/* The test cases report under these rules by themselves. */
static void leave_to_test_case(Probe *probe G_GNUC_UNUSED)
{
}

static const Check STEP_CHECKS[] = {{"test-case-step", "", CHECK_FLOW, leave_to_test_case}, {0}};

const Check *flow_check_named(Slice name)
{
    static const Check *const LISTS[] = {ANSWER_CHECKS,     REQUEST_CHECKS, REGISTRATION_CHECKS,
                                         PROTECTION_CHECKS, CALL_CHECKS,    NAS_CHECKS,
                                         STEP_CHECKS};
    return check_find(LISTS, G_N_ELEMENTS(LISTS), name);
}
