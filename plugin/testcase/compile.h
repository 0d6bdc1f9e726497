/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Turns an outline into a test case. */
#ifndef IMSCONF_TESTCASE_COMPILE_H
#define IMSCONF_TESTCASE_COMPILE_H

#include "testcase/outline.h"

/* Returns the mistake, with its line, or NULL. */
const char *test_case_compile(Arena *arena, UrnList *urns, const Outline *outline,
                              TestCase *test_case);

/* "E-UTRA", "NR", "WLAN" or "any". */
const char *test_case_access_name(const TestCase *test_case);

#endif
