/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The tables of messages. Each numbers its conditions in its own way. */
#ifndef IMSCONF_ENGINE_TABLE_H
#define IMSCONF_ENGINE_TABLE_H

#include "context/condition.h"

typedef enum {
    TABLE_INVITE,
    TABLE_UPDATE,
    TABLE_REGISTER,
    TABLE_ACK,
    TABLE_BYE,
    TABLE_PRACK,
    TABLE_INFO,
    TABLE_OK,
    TABLE_CANCEL,
    TABLE_PUBLISH,
    TABLE_FLOW, /* no message's table: what the UE owes over time */
    TABLE_COUNT,
} Table;

typedef struct {
    const char *name;
    Fact fact;
    const char *meaning;
} ConditionName;

typedef struct {
    const ConditionName *items;
    guint count;
} ConditionNames;

/* TABLE_COUNT for an unknown name. */
Table table_named(Slice name);

const char *table_name(Table table);

/* The table's own numbered conditions. */
ConditionNames table_conditions(Table table, guint edition);

/* The named conditions that the rules of every table may use. */
ConditionNames common_conditions(void);

/* FACT_NONE if the table has no such condition. */
Fact table_fact(Table table, Slice name);

#endif
