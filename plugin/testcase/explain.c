/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/explain.h"

#include "testcase/compile.h"

/* What is shown under a step, in this order. A flag shows only its words. */
static const struct {
    const char *key;
    const char *words;
    bool is_flag;
} DETAILS[] = {
    {"ue", "from the UE", false},
    {"network", "from the network", false},
    {"either", "from either side", false},
    {"call", "call", false},
    {"forbidden", "forbidden", true},
    {"optional", "optional", true},
    {"parallel", "in parallel with the later steps", true},
    {"decisive", "no capture shows it, and there is no pass without it", true},
    {"instead-of", "instead of step", false},
    {"must", "must be", false},
    {"given", "inconclusive unless", false},
    {"not-before", "not before", false},
    {"within", "within", false},
};

void catalog_list(GString *out, const Catalog *catalog)
{
    for (const TestCase *each = catalog->test_cases; each < catalog->test_cases + catalog->count;
         each++)
        g_string_append_printf(out, "%-8s %-7s %s\n", each->id, test_case_access_name(each),
                               each->title);
}

static void explain_step(GString *out, const Step *step)
{
    const char *separator = "\n             ";
    g_string_append_printf(out, "  %-8s %s", step->label, step->text);
    if (step->purpose)
        g_string_append_printf(out, " (test purpose %u)", step->purpose);
    for (size_t i = 0; i < G_N_ELEMENTS(DETAILS); i++) {
        Slice value = slice_of(outline_value(step->keys, DETAILS[i].key));
        if (!value.len || (DETAILS[i].is_flag && !slice_is(value, "yes")))
            continue;
        g_string_append_printf(out, "%s%s", separator, DETAILS[i].words);
        if (!DETAILS[i].is_flag)
            g_string_append_printf(out, ": %s%s", value.ptr,
                                   slice_find_char(value, '%') ? " of the granted expiry" : "");
        separator = "; ";
    }
    for (const Section *row = step->rows; row; row = row->next) {
        const char *expect = outline_value(row, "expect");
        const char *check = expect ? expect : outline_value(row, "check");
        const char *severity = outline_value(row, "severity");
        g_string_append_printf(out, "\n             row %s (%s)%s%s", row->name,
                               severity ? severity : "fail", check ? ": " : "", check ? check : "");
    }
    g_string_append_c(out, '\n');
}

void test_case_explain(GString *out, const TestCase *test_case)
{
    g_string_append_printf(out, "Test case %s: %s\nClause: %s\nAccess: %s\nRecognised: %s\n",
                           test_case->id, test_case->title, test_case->clause,
                           test_case_access_name(test_case),
                           test_case->rank ? "yes" : "no; name it with --test-case");
    if (test_case->note)
        g_string_append_printf(out, "Note: %s\n", test_case->note);
    for (guint i = 0; i < test_case->purpose_count; i++)
        g_string_append_printf(out, "Test purpose %u: %s\n", i + 1, test_case->purposes[i]);
    g_string_append(out, "\nSteps:\n");
    for (guint i = 0; i < test_case->step_count; i++)
        explain_step(out, &test_case->steps[i]);
}
