/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "fuzz.h"

#include "content/msd.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(Arena) arena = arena_new();
    Slice bytes = {(const char *)data, size};
    const Msd *msd = msd_decode(arena, bytes);
    assert_printable(msd_summary(arena, msd));
    msd_range_problem(arena, msd);
    for (MsdField field = 0; !msd->error && field < MSD_FIELD_COUNT; field++)
        g_assert(!msd->spans[field].ptr || slice_encloses(bytes, msd->spans[field]));
    return 0;
}
