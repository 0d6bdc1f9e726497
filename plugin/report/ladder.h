/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An attempt's messages as an SVG ladder diagram, with those of the registration before it. */
#ifndef IMSCONF_REPORT_LADDER_H
#define IMSCONF_REPORT_LADDER_H

#include "report/format.h"

void ladder_write(const Writer *writer, const Attempt *attempt);

/* True if a rule fails on one of the attempt's own rows. */
bool ladder_has_failure(const Writer *writer, const Attempt *attempt);

#endif
