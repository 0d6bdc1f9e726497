/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/test_case.h"

#include "engine/data_file.h"
#include "engine/embedded.h"

/* The files are built in, so a mistake in one is a programming error that the tests catch. */
static void require(bool holds, const EmbeddedFile *file, const char *what)
{
    if (!holds)
        g_error("built-in %s: %s", file->name, what);
}

static Traits read_traits(const EmbeddedFile *file, Slice words)
{
    Traits traits = 0;
    for (Slice word = slice_cut_word(&words); word.len; word = slice_cut_word(&words)) {
        require(trait_named(word), file, "unknown word for a message");
        traits |= trait_named(word);
    }
    return traits;
}

static Step read_step(const EmbeddedFile *file, const Section *section, const char *label)
{
    Step step = {
        .label = label,
        .text = section_get(section, "text"),
        .message = read_traits(file, slice_of(section_get(section, "message"))),
        .prompt = read_traits(file, slice_of(section_get(section, "prompt"))),
        .optional = slice_is(slice_of(section_get(section, "optional")), "true"),
        .purpose = slice_to_uint(slice_of(section_get(section, "purpose")), 0),
    };
    Slice excuses = slice_of(section_get(section, "excused-by"));
    for (guint i = 0; i < MAX_EXCUSES; i++)
        step.excuses[i] = read_traits(file, slice_cut(&excuses, ','));
    require(step.text && !excuses.ptr && step.purpose <= MAX_PURPOSES, file,
            "a step lacks its text, or has too many excuses");
    return step;
}

static TestCase *read_test_case(Arena *arena, const EmbeddedFile *file)
{
    const char *mistake = NULL;
    const Section *head = data_file_parse(arena, file->text, &mistake);
    require(head, file, mistake ? mistake : "empty");
    TestCase *test_case = arena_array(arena, TestCase, 1);
    test_case->id = section_get(head, "id");
    test_case->title = section_get(head, "title");
    test_case->summary = section_get(head, "summary");
    test_case->clause = section_get(head, "clause");
    test_case->declares = section_get(head, "declares");
    test_case->fits =
        expression_parse(arena, TABLE_INVITE, slice_of(section_get(head, "fits")), &mistake);
    require(test_case->fits, file, mistake);
    require(test_case->id && test_case->title && test_case->summary && test_case->clause, file,
            "id, title, summary or clause is missing");

    for (const Section *section = head->next; section; section = section->next) {
        if (g_str_has_prefix(section->name, "purpose ") &&
            test_case->purpose_count < MAX_PURPOSES) {
            test_case->purposes[test_case->purpose_count++] = section_get(section, "text");
            continue;
        }
        require(g_str_has_prefix(section->name, "step ") && test_case->step_count < MAX_STEPS, file,
                "an unknown section, or too many");
        Step step = read_step(file, section, section->name + strlen("step "));
        test_case->steps[test_case->step_count++] = step;
        test_case->traits |= step.message;
    }
    return test_case;
}

const TestCase *test_cases_load(Arena *arena)
{
    TestCase *first = NULL;
    TestCase **link = &first;
    for (const EmbeddedFile *file = EMBEDDED_TEST_CASES; file->name; file++) {
        *link = read_test_case(arena, file);
        link = &(*link)->next;
    }
    return first;
}

const TestCase *test_case_named(const TestCase *list, const char *id)
{
    while (list && g_strcmp0(list->id, id) != 0)
        list = list->next;
    return list;
}

const TestCase *test_case_fitting(const TestCase *list, const Conditions *conditions)
{
    while (list && expression_evaluate(list->fits, conditions, true) == TRUTH_NO)
        list = list->next;
    return list;
}
