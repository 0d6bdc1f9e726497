/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/nas.h"

#include "timeline/nas_cs.h"
#include "timeline/nas_mobility.h"
#include "timeline/nas_screen.h"

void nas_init(Nas *nas, Arena *arena)
{
    nas->arena = arena;
    nas_directory_init(&nas->directory, arena);
    nas_joins_init(&nas->joins, &nas->directory);
}

void nas_clear(Nas *nas)
{
    nas_joins_clear(&nas->joins);
    nas_directory_clear(&nas->directory);
}

static void note_cell(NasUe *ue, const NasMessage *message)
{
    bool supports_ecall = nas_has(message, NAS_SIB1_ECALL);
    ue->cells_differ |= ue->ecall_support.frame && ue->ecall_support.holds != supports_ecall;
    ue->ecall_support = (NasAnnouncement){message->envelope.frame, supports_ecall};
}

static void learn(Nas *nas, NasUe *ue, const NasMessage *message)
{
    NasStep step = {nas->arena, ue, message};
    if (!nas_screen_admits(nas->arena, ue, message))
        return;
    if (message->carrier == NAS_IN_LOG && nas_has(message, NAS_SIB1))
        note_cell(ue, message);
    if (message->system == NAS_CS) {
        nas_cs_take(step);
        return;
    }
    nas_directory_learn(&nas->directory, ue, message);
    nas_mobility_take(step);
    Bearer *activated = bearers_take(step);
    if (activated)
        nas_joins_add(&nas->joins, activated);
}

const NasEvent *nas_take(Nas *nas, const NasMessage *message, NasUe **ue)
{
    *ue = nas_directory_find(&nas->directory, message);
    if (!*ue)
        return NULL;
    const NasEvent *before = (*ue)->last_event;
    const NasMessage *confirmed = nas_screen_confirm(*ue, message);
    if (confirmed)
        learn(nas, *ue, confirmed);
    learn(nas, *ue, message);
    return before ? before->next : (*ue)->first_event;
}
