/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef IMSCONF_TIMELINE_NAS_UE_H
#define IMSCONF_TIMELINE_NAS_UE_H

#include "timeline/nas_event.h"

struct NasUe {
    NasEvent *first_event;
};

#endif
