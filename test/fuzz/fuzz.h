/* SPDX-License-Identifier: GPL-2.0-or-later */
/* libFuzzer's entry point. */
#ifndef IMSCONF_TEST_FUZZ_FUZZ_H
#define IMSCONF_TEST_FUZZ_FUZZ_H

#include "base/arena.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void assert_printable(const char *text)
{
    g_assert(g_utf8_validate(text, -1, NULL));
    g_assert(!strchr(text, '\033'));
}

#endif
