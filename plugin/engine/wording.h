/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Puts a stored judgement into words, the same for the tree and for the reports. */
#ifndef IMSCONF_ENGINE_WORDING_H
#define IMSCONF_ENGINE_WORDING_H

#include "engine/record.h"

/* In the order in which they are shown. */
typedef enum { RESULT_FAIL, RESULT_WARN, RESULT_UNCHECKED, RESULT_PASS, RESULT_COUNT } Result;

const char *result_name(Result result);
Result finding_result(Finding finding);

static inline const Rule *finding_rule(const Judgement *judgement, Finding finding)
{
    return &judgement->ruleset->tables[judgement->table].rules[finding.rule];
}

/* What the message has; for an unchecked rule, why it is unchecked. NULL for a pass. */
const char *finding_seen(Arena *arena, const Judgement *judgement, Finding finding);
const char *finding_expected(const Judgement *judgement, Finding finding);

/* The line of a text log that it is about. 0 in a capture, and for a pass or an open condition. */
static inline guint32 finding_line(const Judgement *judgement, Finding finding)
{
    return finding.outcome > OUTCOME_UNDECIDED ? (guint32)judgement->wordings[finding.wording].line
                                               : 0;
}

/* "SEEN; expected EXPECTED", and the rule's note. */
const char *finding_join(Arena *arena, const Rule *rule, const char *seen, const char *expected);

/* Such as "Via port is 6401; expected the UE's protected server port 6400". */
const char *finding_sentence(Arena *arena, const Judgement *judgement, Finding finding);

/* The rule's condition, and those of its terms that hold. */
const char *finding_condition(Arena *arena, const Judgement *judgement, Finding finding);

/* Such as "2 failed, 1 warning, 7 unchecked, 40 passed". */
const char *judgement_counts(Arena *arena, const Judgement *judgement);
guint judgement_count(const Judgement *judgement, Result result);

static inline ConditionNames judgement_condition_names(const Judgement *judgement)
{
    return table_conditions(judgement->table, judgement->ruleset->edition);
}

/* Such as "seen: emergency registration refused". */
const char *condition_evidence(Arena *arena, const Condition *condition);

#endif
