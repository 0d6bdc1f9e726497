/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The rules in force: the built-in ones of an edition, changed by the user's file. */
#ifndef IMSCONF_ENGINE_RULESET_H
#define IMSCONF_ENGINE_RULESET_H

#include "engine/rule.h"

typedef struct {
    Rule *rules;
    guint count;
    guint off; /* how many of them are switched off */
} RuleTable;

typedef struct {
    guint edition;
    RuleTable tables[TABLE_COUNT];
    const char *mistake; /* in the user's file, which is then left out whole */
} Ruleset;

/* `path` may be NULL. */
const Ruleset *ruleset_load(Arena *arena, guint edition, const char *path);

/* The same from a file's bytes; `name` is for error messages. */
const Ruleset *ruleset_load_bytes(Arena *arena, guint edition, const char *name, Slice bytes);

const Rule *ruleset_find(const Ruleset *ruleset, const char *id);

#endif
