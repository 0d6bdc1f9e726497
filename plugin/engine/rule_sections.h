/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One section for each rule: the built-in files with their shared rows filled in, and the user's
 * changes on top. */
#ifndef IMSCONF_ENGINE_RULE_SECTIONS_H
#define IMSCONF_ENGINE_RULE_SECTIONS_H

#include "engine/data_file.h"
#include "engine/table.h"

typedef struct {
    Arena *arena;
    GPtrArray *in_order;
    GHashTable *by_id;
    const Section *shared_rows;
    const char *table_clauses[TABLE_COUNT];
} RuleSections;

RuleSections *rule_sections_built_in(Arena *arena);
void rule_sections_free(RuleSections *sections);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(RuleSections, rule_sections_free)

/* Applies the text of a user's file. Returns its first mistake, or NULL. */
const char *rule_sections_change(RuleSections *sections, const char *text);

/* In any letter case; NULL if there is no such rule in any edition. */
Section *rule_sections_find(const RuleSections *sections, const char *id);

#endif
