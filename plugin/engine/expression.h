/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Conditions as the tables write them: NOT, AND, OR, brackets, the comma as the weakest OR,
 * and "(o)" after a condition under which the header is optional. */
#ifndef IMSCONF_ENGINE_EXPRESSION_H
#define IMSCONF_ENGINE_EXPRESSION_H

#include "base/arena.h"
#include "engine/table.h"

typedef struct Expression Expression;

/* Returns NULL and sets `error` for a broken expression. */
const Expression *expression_parse(Arena *arena, Table table, Slice text, const char **error);

/* A condition marked "(o)" holds only where the header is present. */
Truth expression_evaluate(const Expression *expression, const Conditions *conditions,
                          bool header_present);

/* False for a NULL expression. */
bool expression_mentions(const Expression *expression, Fact fact);

#endif
