/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a call carried, as keys of the open JSON object. */
#ifndef IMSCONF_REPORT_JSON_CARRIED_H
#define IMSCONF_REPORT_JSON_CARRIED_H

#include "report/carried.h"

void json_write_carried(GString *out, Arena *arena, const Carried *carried);

#endif
