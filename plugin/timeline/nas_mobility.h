/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A UE's attaches, updates, service requests and security, from EMM and 5GMM. */
#ifndef IMSCONF_TIMELINE_NAS_MOBILITY_H
#define IMSCONF_TIMELINE_NAS_MOBILITY_H

#include "timeline/nas_ue.h"

void nas_mobility_take(NasStep step);

#endif
