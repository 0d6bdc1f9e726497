/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/judge.h"

#include "command/batch.h"
#include "command/inputs.h"
#include "command/interrupt.h"
#include "command/output.h"
#include "command/scratch.h"
#include "command/terminal.h"
#include "report/document.h"

static guint count_inputs(const Options *options)
{
    return options->flags.interfaces ? 1 : options->inputs->len;
}

static const char *input_name(const Options *options, guint index)
{
    if (options->flags.interfaces) {
        g_autofree char *names = g_strjoinv(", ", options->flags.interfaces);
        return arena_copy(options->arena, slice_of(names));
    }
    const char *input = options->inputs->pdata[index];
    return g_str_equal(input, STANDARD_STREAM) ? "standard input" : input;
}

static int write_report(const Options *options, const ReportInput *inputs)
{
    static const int EXIT_CODES[] = {EXIT_PASSED, EXIT_INCONCLUSIVE, EXIT_FAILED};
    Output output;
    if (!output_open(&output, options->output))
        return EXIT_BAD_CALL;
    DocumentOptions shape = {.several = options->several,
                             .colour = terminal_wants_colour(output.file),
                             .settings = &options->settings};
    Verdict verdict =
        report_document_write(output.file, options->format, inputs, count_inputs(options), &shape);
    bool is_wanted = options->flags.interfaces || !interrupts_count();
    return output_close(&output, is_wanted) ? EXIT_CODES[verdict] : EXIT_BAD_CALL;
}

void judge_report_mistake(const Options *options, const char *mistake)
{
    guint count = count_inputs(options);
    ReportInput *inputs = arena_array(options->arena, ReportInput, count);
    for (guint i = 0; i < count; i++)
        inputs[i] = (ReportInput){.name = input_name(options, i), .problem = mistake};
    if (count && options->output)
        (void)write_report(options, inputs);
}

static Job *plan_jobs(const Options *options, const char *scratch, guint count)
{
    Arena *arena = options->arena;
    Job *jobs = arena_array(arena, Job, count);
    for (guint i = 0; i < count; i++) {
        const char *stem = arena_printf(arena, "%s" G_DIR_SEPARATOR_S "%u", scratch, i);
        jobs[i] = (Job){
            .options = options,
            .input = options->flags.interfaces ? NULL : options->inputs->pdata[i],
            .name = input_name(options, i),
            .copy_path = arena_printf(arena, "%s-input", stem),
            .excerpt_path = arena_printf(arena, "%s-excerpt.pcapng", stem),
            .body_path = arena_printf(arena, "%s-body", stem),
        };
    }
    return jobs;
}

static int conclude(const Options *options, Job *jobs, guint count)
{
    ReportInput *inputs = arena_array(options->arena, ReportInput, count);
    const char *shared = NULL;
    bool has_problem = false;
    bool has_results = false;
    for (guint i = 0; i < count; i++) {
        const Job *job = &jobs[i];
        bool has_body = report_body_is_whole(job->body_path);
        inputs[i] = (ReportInput){.name = job->name,
                                  .body_path = has_body ? job->body_path : NULL,
                                  .problem = job->problem};
        has_results |= has_body;
        has_problem |= job->problem != NULL;
        if (job->problem && !job->problem_is_shared)
            complain("%s: %s", job->name, job->problem);
        else if (job->problem && !shared)
            complain("%s", shared = job->problem);
    }
    /* Where the user asked for no report by name, one without results would only say it twice. */
    int status = has_results || options->output || options->flags.format
                     ? write_report(options, inputs)
                     : EXIT_BAD_CALL;
    for (guint i = 0; i < count; i++)
        g_free(jobs[i].problem);
    return has_problem ? EXIT_BAD_CALL : status;
}

int judge_inputs(const Options *options)
{
    g_autoptr(GError) error = NULL;
    interrupts_catch();
    g_autofree char *scratch = scratch_new(&error);
    if (!scratch) {
        complain("%s", error->message);
        judge_report_mistake(options, error->message);
        return EXIT_BAD_CALL;
    }
    guint count = count_inputs(options);
    Job *jobs = plan_jobs(options, scratch, count);
    bool finished = batch_run(options, jobs, count);
    int status = finished ? conclude(options, jobs, count) : EXIT_BAD_CALL;
    scratch_remove(scratch);
    if (!finished || !options->flags.interfaces)
        interrupts_obey();
    return status;
}
