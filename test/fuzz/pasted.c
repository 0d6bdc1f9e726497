/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "fuzz.h"

#include "command/pasted.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Slice bytes = {(const char *)data, size};
    g_autoptr(GString) capture = pasted_is_text(bytes) ? pasted_to_capture(bytes) : NULL;
    g_assert(!capture || capture->len > 24);
    return 0;
}
