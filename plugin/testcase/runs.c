/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "testcase/runs.h"

struct Runs {
    const Ruleset *ruleset;
};
Runs *runs_new(Arena *arena, const Settings *settings G_GNUC_UNUSED, const Ruleset *ruleset,
               Timers *timers G_GNUC_UNUSED, const char **mistake G_GNUC_UNUSED)
{
    Runs *runs = arena_array(arena, Runs, 1);
    runs->ruleset = ruleset;
    return runs;
}
void runs_free(Runs *runs G_GNUC_UNUSED)
{
}
const char *runs_named(const Runs *runs G_GNUC_UNUSED)
{
    return NULL;
}
RunsNeeds runs_needs(const Runs *runs G_GNUC_UNUSED)
{
    return (RunsNeeds){0};
}
const Ruleset *runs_prepare(Runs *runs, const Event *event G_GNUC_UNUSED,
                            Situation *situation G_GNUC_UNUSED)
{
    return runs->ruleset;
}
void runs_follow(Runs *runs G_GNUC_UNUSED, Recorder *recorder G_GNUC_UNUSED)
{
}
GPtrArray *runs_results(const Runs *runs G_GNUC_UNUSED, Arena *arena G_GNUC_UNUSED)
{
    return g_ptr_array_new();
}
