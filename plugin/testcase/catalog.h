/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The test cases in force: the built-in ones, and those of the user's files. */
#ifndef IMSCONF_TESTCASE_CATALOG_H
#define IMSCONF_TESTCASE_CATALOG_H

#include "engine/ruleset.h"
#include "testcase/script.h"

typedef struct {
    TestCase *test_cases; /* by their ids, with the user's last */
    guint count;
    UrnList urns;
    const char *mistake; /* in one of the user's files, which are then all left out */
} Catalog;

/* `path` is a file, a folder of .ini files, or NULL. The rows in them are tried on `ruleset`,
 * unless that is NULL. */
const Catalog *catalog_load(Arena *arena, const Ruleset *ruleset, const char *path);

/* The same from one file's bytes; `name` is for error messages. */
const Catalog *catalog_load_bytes(Arena *arena, const Ruleset *ruleset, const char *name,
                                  Slice bytes);

const TestCase *catalog_find(const Catalog *catalog, const char *id);

/* The mistake of naming a test case that the catalog lacks. */
const char *catalog_unknown(Arena *arena, const char *id);

#endif
