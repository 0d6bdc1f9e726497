/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "unit.h"

#include "engine/ruleset.h"

/* With A1 true, A2 false and A3 unknown. */
static Truth evaluate(const char *text, bool header_present)
{
    Conditions conditions;
    const char *error = NULL;
    const Expression *expression =
        expression_parse(test_arena, TABLE_INVITE, slice_of(text), &error);
    g_assert_null(error);
    conditions_fill(&conditions, TRUTH_UNKNOWN);
    conditions.of[FACT_A1].truth = TRUTH_YES;
    conditions.of[FACT_A2].truth = TRUTH_NO;
    return expression_evaluate(expression, &conditions, header_present);
}

static void test_three_valued_logic(void)
{
    static const struct {
        const char *text;
        Truth truth;
    } CASES[] = {
        {"NOT A3", TRUTH_UNKNOWN},      {"A3 AND A2", TRUTH_NO},     {"A3 AND A1", TRUTH_UNKNOWN},
        {"A3 OR A1", TRUTH_YES},        {"A3 or a2", TRUTH_UNKNOWN}, {"A1, A2 AND A2", TRUTH_YES},
        {"A1 OR A1 AND A2", TRUTH_YES}, {"NOT A2 AND A2", TRUTH_NO}, {"NOT (A1,A2)", TRUTH_NO},
        {"A1(o)", TRUTH_YES},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++)
        g_assert_cmpint(evaluate(CASES[i].text, true), ==, CASES[i].truth);
    g_assert_cmpint(evaluate("A1(o)", false), ==, TRUTH_NO);
}

static void test_broken_expressions(void)
{
    static const char *const CASES[] = {"",    "A1 AND", "(A1",    "A1)",     "A1 A2",
                                        "A33", "A0",     "AND A1", "A1 && A2"};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        const char *error = NULL;
        g_assert_null(expression_parse(test_arena, TABLE_INVITE, slice_of(CASES[i]), &error));
        g_assert_nonnull(error);
    }
}

static void test_editions_share_their_ids(void)
{
    const Ruleset *first = ruleset_load(test_arena, 1, NULL);
    const Ruleset *third = ruleset_load(test_arena, 3, NULL);
    g_assert_cmpstr(ruleset_find(first, "invite.accept-contact.video")->when_text, ==, "A11");
    g_assert_cmpstr(ruleset_find(third, "invite.accept-contact.video")->when_text, ==,
                    "A10 AND A11");
    g_assert_null(ruleset_find(first, "invite.geolocation-routing.yes"));
    g_assert_null(ruleset_find(third, "invite.session-id.present"));
}

static void test_users_key_replaces_every_edition(void)
{
    const Ruleset *ruleset = ruleset_load_bytes(
        test_arena, 1, "own", slice_of("[invite.accept-contact.video]\nwhen = A3"));
    g_assert_cmpstr(ruleset_find(ruleset, "invite.accept-contact.video")->when_text, ==, "A3");
}

void add_engine_tests(void)
{
    g_test_add_func("/engine/three-valued-logic", test_three_valued_logic);
    g_test_add_func("/engine/broken-expressions", test_broken_expressions);
    g_test_add_func("/engine/editions", test_editions_share_their_ids);
    g_test_add_func("/engine/overlay", test_users_key_replaces_every_edition);
}
