/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The test cases under rules/testcases/, each a list of steps. */
#ifndef IMSCONF_TESTCASE_TEST_CASE_H
#define IMSCONF_TESTCASE_TEST_CASE_H

#include "engine/expression.h"
#include "testcase/trait.h"

#define MAX_STEPS 48
#define MAX_PURPOSES 8
#define MAX_EXCUSES 4

typedef struct {
    const char *label;
    const char *text;
    Traits message;              /* 0: a step that SIP does not show */
    Traits prompt;               /* the UE owes the step only after such a message */
    Traits excuses[MAX_EXCUSES]; /* with such a message, the step's absence is not the UE's fault */
    bool optional;               /* without its prompt, the step is simply left out */
    guint purpose;               /* from 1; 0 for none */
} Step;

typedef struct TestCase {
    const char *id;
    const char *title;
    const char *summary; /* a few words, for a menu */
    const char *clause;
    const Expression *fits;
    const char *declares;
    Traits traits; /* of all its steps together */
    Step steps[MAX_STEPS];
    guint step_count;
    const char *purposes[MAX_PURPOSES];
    guint purpose_count;
    struct TestCase *next;
} TestCase;

const TestCase *test_cases_load(Arena *arena);

const TestCase *test_case_named(const TestCase *list, const char *id);

/* The first whose condition holds, or may hold but for what is unknown; NULL if none does. */
const TestCase *test_case_fitting(const TestCase *list, const Conditions *conditions);

#endif
