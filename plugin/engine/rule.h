/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One row of a table, compiled from its section of a rules file for one edition. */
#ifndef IMSCONF_ENGINE_RULE_H
#define IMSCONF_ENGINE_RULE_H

#include "engine/data_file.h"
#include "engine/expression.h"
#include "sip/header.h"

typedef enum { SEVERITY_FAIL, SEVERITY_WARN, SEVERITY_OFF } Severity;

#define MAX_ARGUMENTS 6
#define MAX_AFTER 4

typedef struct Rule {
    /* What judging reads comes first, to share a cache line. */
    const struct Check *check;
    const char *header_name; /* NULL for the request line, the Request-URI and the body */
    HeaderId header;
    Severity severity;
    guint index; /* within the table */
    Table table;
    const char *arguments[MAX_ARGUMENTS + 1];
    const struct Reference *reference; /* that the last argument names, if the check takes one */

    const char *when_text; /* as the table writes it; NULL for always */
    const char *also_text;
    const char *unless_text;
    const Expression *when;
    const Expression *also;   /* where our reading applies the row besides */
    const Expression *unless; /* where a more specific row wins */
    const char *warn_if_text;
    const Expression *warn_if; /* where no table gives the row, so that it only warns */
    const char *after_ids;
    const struct Rule *after[MAX_AFTER + 1]; /* silent where one of these reports the fault */

    const char *id;
    const char *expect;
    const char *clause;
    const char *note;
} Rule;

/* Returns the cause of a mistake, or NULL. `rule->id` stays NULL if the edition lacks the rule. */
const char *rule_compile(Arena *arena, const Section *section, guint edition, Rule *rule);

Truth rule_applies(const Rule *rule, const Conditions *conditions, bool header_present);

Severity rule_severity(const Rule *rule, const Conditions *conditions);

bool rule_depends_on(const Rule *rule, Fact fact);

/* The whole condition in words, such as "A1,A7, unless A6"; "always" without one. */
const char *rule_condition_text(Arena *arena, const Rule *rule);

const char *severity_name(Severity severity);

#endif
