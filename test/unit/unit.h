/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Shared by the unit tests of the core. */
#ifndef IMSCONF_TEST_UNIT_UNIT_H
#define IMSCONF_TEST_UNIT_UNIT_H

#include "base/arena.h"

/* Emptied when the tests end. */
extern Arena *test_arena;

#define assert_slice(actual, expected) g_assert_cmpstr(arena_copy(test_arena, actual), ==, expected)
#define assert_mentions(text, part) g_assert_true(slice_mentions(slice_of(text), part))

void add_base_tests(void);
void add_sip_tests(void);
void add_content_tests(void);
void add_engine_tests(void);
void add_key_tests(void);

#endif
