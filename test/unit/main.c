/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "unit.h"

Arena *test_arena;

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    test_arena = arena_new();
    add_base_tests();
    add_sip_tests();
    add_content_tests();
    add_engine_tests();
    add_key_tests();
    int status = g_test_run();
    arena_free(test_arena);
    return status;
}
