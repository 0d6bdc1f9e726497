/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/mark.h"

#include "testcase/recognise.h"

const TestCaseResult *mark_current_result(Arena *arena, const TestCaseMark *mark)
{
    Match match;
    return run_match(mark->run, false, &match) && match.test_case == mark->test_case
               ? match_result(arena, &match, run_waived(mark->run))
               : NULL;
}

const char *mark_verdict_text(Arena *arena, const TestCaseMark *mark)
{
    return mark && mark->decision ? arena_printf(arena, "%s: %s", mark->test_case->id,
                                                 verdict_name(mark->decision->conclusion.verdict))
                                  : NULL;
}
