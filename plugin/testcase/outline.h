/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Writes a test case out flat: what it takes from its twin and its procedures, with its changes. */
#ifndef IMSCONF_TESTCASE_OUTLINE_H
#define IMSCONF_TESTCASE_OUTLINE_H

#include "testcase/script.h"

typedef struct {
    Section keys; /* its name is the label, and its line that of the latest change */
    Section *rows;
} OutlineStep;

typedef struct {
    Section head;
    Section purposes;
    OutlineStep *steps;
    guint count;
} Outline;

/* One file. */
typedef struct {
    const char *name;
    const char *id;
    const Section *sections;
    bool is_procedure;
    bool is_users;
    bool is_open; /* it is being outlined */
    Outline *outline;
} ScriptFile;

typedef struct {
    Arena *arena;
    GPtrArray *sources;
    const ScriptFile *culprit; /* whose mistake was returned */
} Library;

ScriptFile *library_find(const Library *library, const char *id, bool is_procedure);

/* Sets the source's outline. Returns the mistake, or NULL. */
const char *outline_make(Library *library, ScriptFile *source);

/* An empty value counts as none, so that a twin can take a key back. */
const char *outline_value(const Section *section, const char *key);

/* The cause, if the section has a key that is not among `keys`; else NULL. */
const char *outline_check_keys(Arena *arena, const Section *section, const char *const *keys);

#endif
