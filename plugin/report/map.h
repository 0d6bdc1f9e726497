/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A call's positions as an SVG drawing to scale: each shape, and each MSD with its recent
 * positions. */
#ifndef IMSCONF_REPORT_MAP_H
#define IMSCONF_REPORT_MAP_H

#include "report/carried.h"

/* Writes nothing if there is no position. */
void map_write(GString *out, Arena *arena, const Carried *carried);

#endif
