/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a UE supports, as far as its REGISTERs show it. */
#ifndef IMSCONF_ENGINE_CAPABILITIES_H
#define IMSCONF_ENGINE_CAPABILITIES_H

#include "engine/situation.h"

/* Sets the facts that the REGISTERs decide. `facts` must hold the access already. */
void capabilities_infer(const Situation *situation, Condition *facts);

#endif
