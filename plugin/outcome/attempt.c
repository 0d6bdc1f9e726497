/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "outcome/attempt.h"

const char *attempt_kind_name(AttemptKind kind)
{
    static const char *const NAMES[] = {"bearer", "registration", "call"};
    return NAMES[kind];
}

const char *ending_name(Ending ending)
{
    static const char *const NAMES[] = {"open",      "succeeded",  "rejected", "redirected",
                                        "cancelled", "unanswered", "abandoned"};
    return NAMES[ending];
}
