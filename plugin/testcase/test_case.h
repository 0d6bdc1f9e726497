/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The built-in test cases as a list. */
#ifndef IMSCONF_TESTCASE_TEST_CASE_H
#define IMSCONF_TESTCASE_TEST_CASE_H

#include "testcase/catalog.h"

static inline const TestCase *test_cases_load(Arena *arena)
{
    const Catalog *catalog = catalog_load(arena, NULL, NULL);
    for (guint i = 1; i < catalog->count; i++)
        catalog->test_cases[i - 1].next = &catalog->test_cases[i];
    return catalog->test_cases;
}

static inline const TestCase *test_case_named(const TestCase *list, const char *id)
{
    while (list && g_strcmp0(list->id, id) != 0)
        list = list->next;
    return list;
}

#endif
