/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "fuzz.h"

#include "content/sdp.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Sdp sdp = sdp_parse((Slice){(const char *)data, size});
    Slice span;
    g_assert(sdp_missing_line(&sdp, &span) || sdp_address(sdp.connection).len);
    g_assert(!sdp_offers(&sdp, "AMR/8000") || sdp.audio.len);
    return 0;
}
