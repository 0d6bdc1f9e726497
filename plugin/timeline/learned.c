/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/learned.h"

void learned_set(Learned *learned, Slice text, guint32 frame)
{
    slice_keep(&learned->text, text);
    learned->frame = frame;
}

void learned_set_list(Learned *learned, Arena *arena, const SipHeader *header, guint32 frame)
{
    learned_set(learned, header ? sip_join_values(arena, header, false) : SLICE_NONE, frame);
}

void challenge_set(Challenge *challenge, const SipHeader *header, guint32 frame)
{
    learned_set(&challenge->header, sip_header_value(header), frame);
    challenge->uses = 0;
}

bool challenge_is_used_by(const Challenge *challenge, const SipHeader *credentials)
{
    return challenge->header.text &&
           slice_equal(sip_auth_param(sip_header_value(credentials), "nonce").value,
                       sip_auth_param(slice_of(challenge->header.text), "nonce").value);
}

void challenge_count_use(Challenge *challenge, const SipHeader *credentials, guint32 frame)
{
    if (challenge_is_used_by(challenge, credentials)) {
        challenge->uses++;
        challenge->last_use_frame = frame;
    }
}
