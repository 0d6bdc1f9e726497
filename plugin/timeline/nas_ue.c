/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/nas_ue.h"

const NasEvent *nas_events(const NasUe *ue)
{
    return ue ? ue->first_event : NULL;
}
