/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Shared by the checks that read a part of the body. */
#ifndef IMSCONF_ENGINE_CHECKS_BODY_H
#define IMSCONF_ENGINE_CHECKS_BODY_H

#include "engine/check.h"

/* True if there is such a part. Otherwise the rule fails for want of `name`, or stays silent if
 * `name` is NULL or another rule reports that the body cannot be read. */
bool probe_has_part(Probe *probe, const MimePart *part, const char *name);

/* The value of Call-Info with this purpose, or SLICE_NONE. */
Slice probe_call_info(const Probe *probe, const char *purpose);

/* Fails unless the URI of Call-Info with this purpose names the part, called `name` in the finding.
 */
void probe_demand_named(Probe *probe, const MimePart *part, const char *name, const char *purpose);

#endif
