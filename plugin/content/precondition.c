/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "content/precondition.h"

/* What follows these words on a line of the audio; SLICE_NONE without such a line. */
static Slice find_line(const Sdp *sdp, const char *start)
{
    for (Slice rest = sdp->audio_lines; rest.len;) {
        Slice line = slice_cut_line(&rest);
        if (slice_starts(line, start))
            return slice_trim(slice_skip(line, strlen(start)));
    }
    return SLICE_NONE;
}

bool precondition_is_unmet(const Sdp *offer)
{
    return slice_is(find_line(offer, "a=curr:qos local "), "none") &&
           find_line(offer, "a=des:qos mandatory local ").ptr;
}

bool precondition_is_kept(const Sdp *answer)
{
    return find_line(answer, "a=curr:qos ").ptr;
}

bool precondition_asks_to_confirm(const Sdp *answer)
{
    return find_line(answer, "a=conf:qos remote ").ptr;
}
