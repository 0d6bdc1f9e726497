/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tells a UE's NAS messages from their copies and from ciphertext, which Wireshark decodes
 * whenever its first byte looks right. */
#ifndef IMSCONF_TIMELINE_NAS_SCREEN_H
#define IMSCONF_TIMELINE_NAS_SCREEN_H

#include "timeline/nas_ue.h"

/* If the capture lacks the security mode command, a protected request is doubtful until an answer
 * that fits it shows the null cipher. Returns that request if `message` is the answer, else NULL.
 */
const NasMessage *nas_screen_confirm(NasUe *ue, const NasMessage *message);

/* False for a copy, for ciphertext and for what may be ciphertext. */
bool nas_screen_admits(Arena *arena, NasUe *ue, const NasMessage *message);

#endif
