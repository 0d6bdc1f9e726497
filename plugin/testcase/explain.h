/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Test cases as text, for the command. */
#ifndef IMSCONF_TESTCASE_EXPLAIN_H
#define IMSCONF_TESTCASE_EXPLAIN_H

#include "testcase/catalog.h"

/* One line for each: its id, access and title. */
void catalog_list(GString *out, const Catalog *catalog);

/* The whole script, with its procedures written out. */
void test_case_explain(GString *out, const TestCase *test_case);

#endif
