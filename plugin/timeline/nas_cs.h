/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The calls that a UE makes in the CS domain, from MM and CC. */
#ifndef IMSCONF_TIMELINE_NAS_CS_H
#define IMSCONF_TIMELINE_NAS_CS_H

#include "timeline/nas_ue.h"

void nas_cs_take(NasStep step);

#endif
