/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A run's messages as an SVG ladder diagram. */
#ifndef IMSCONF_REPORT_LADDER_H
#define IMSCONF_REPORT_LADDER_H

#include "report/report.h"

void ladder_write(GString *out, const Report *report, const Run *run);

#endif
