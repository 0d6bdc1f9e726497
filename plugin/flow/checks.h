/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The checks that flow rules can name. Each list has a file of its own. */
#ifndef IMSCONF_FLOW_CHECKS_H
#define IMSCONF_FLOW_CHECKS_H

#include "engine/check.h"

extern const Check ANSWER_CHECKS[], REQUEST_CHECKS[], REGISTRATION_CHECKS[], PROTECTION_CHECKS[],
    CALL_CHECKS[], NAS_CHECKS[];

/* Only these checks can take an EVENT_NAS. */
bool check_reads_nas(const Check *check);

/* NULL for an unknown name. */
const Check *flow_check_named(Slice name);

#endif
