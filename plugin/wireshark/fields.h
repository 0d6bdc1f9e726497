/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The fields, subtrees and expert items of the verdict. docs/fields.md lists them. */
#ifndef IMSCONF_WIRESHARK_FIELDS_H
#define IMSCONF_WIRESHARK_FIELDS_H

#include "wireshark/plugin.h"

#include "engine/wording.h"

typedef struct {
    int verdict, results[RESULT_COUNT], seen, expected, clause, applies, rules_off;
    int cond, cond_false, cond_unknown, evidence;
    int line, skipped, copy_of, earlier, earlier_verdict, judged_in;
    int tc_id, tc_step, tc_verdict, tc_purpose, tc_frame;
    int outcome, attempt;
    int note, refers_to, answered_in, msd_ack, hidden, error;
} Fields;

typedef struct {
    int message, finding, unchecked, passed, conditions, condition, test_case, note, earlier,
        outcome;
} Subtrees;

typedef struct {
    expert_field failure, warning, test_case_failed, hidden, unanswered, outcome, error;
} Experts;

extern Fields hf;
extern Subtrees ett;
extern Experts ei;

void fields_register(int protocol);

/* Registers fields and subtrees, and first gives them the value that means "not registered". */
void fields_add(int protocol, hf_register_info *fields, size_t field_count, int *const *subtrees,
                size_t subtree_count);

#define FIELD(id, name, filter, type, display, strings, blurb)                                     \
    {                                                                                              \
        &(id),                                                                                     \
        {                                                                                          \
            name, "imsconf." filter, type, display, strings, 0, blurb, HFILL                       \
        }                                                                                          \
    }
#define STRING_FIELD(id, name, filter, blurb)                                                      \
    FIELD(id, name, filter, FT_STRING, BASE_NONE, NULL, blurb)
#define FRAME_FIELD(id, name, filter, blurb)                                                       \
    FIELD(id, name, filter, FT_FRAMENUM, BASE_NONE, NULL, blurb)

static inline proto_item *generated(proto_item *item)
{
    proto_item_set_generated(item);
    return item;
}

#endif
