/* SPDX-License-Identifier: GPL-2.0-or-later */
/* imsconf [OPTIONS] CAPTURE...: judges captures side by side and prints one report. */
#include "command/explain.h"
#include "command/tshark.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <locale.h>
#include <unistd.h>

typedef struct {
    const Options *options;
    GAsyncQueue *finished;
} Workshop;

static void work(gpointer job, gpointer data)
{
    const Workshop *workshop = data;
    tshark_run(workshop->options, job);
    g_async_queue_push(workshop->finished, job);
}

static void run_jobs(const Options *options, Job *jobs, guint count)
{
    g_autoptr(GAsyncQueue) finished = g_async_queue_new();
    g_autoptr(GTimer) timer = g_timer_new();
    Workshop workshop = {options, finished};
    GThreadPool *pool =
        g_thread_pool_new(work, &workshop, (int)MIN(options->jobs, count), FALSE, NULL);
    bool shown = false;
    for (guint i = 0; i < count; i++)
        g_thread_pool_push(pool, &jobs[i], NULL);
    for (guint done = 0; done < count;) {
        done += g_async_queue_timeout_pop(finished, G_USEC_PER_SEC / 2) != NULL;
        double seconds = g_timer_elapsed(timer, NULL);
        if (seconds >= 2 && isatty(STDERR_FILENO)) {
            g_printerr("\rimsconf: %u of %u captures read, %.0f s\033[K", done, count, seconds);
            shown = true;
        }
    }
    if (shown)
        g_printerr("\r\033[K");
    g_thread_pool_free(pool, FALSE, TRUE);
}

static bool write_out(const char *path, const GString *text)
{
    FILE *file = path ? g_fopen(path, "w") : stdout;
    bool written = file && fwrite(text->str, 1, text->len, file) == text->len;
    written = file && (path ? fclose(file) : fflush(file)) == 0 && written;
    if (!written)
        complain("cannot write %s: %s", path ? path : "the report", g_strerror(errno));
    return written;
}

static bool overwrites_input(const Options *options)
{
    GStatBuf output;
    GStatBuf input;
    for (char **path = options->inputs; options->output && *path; path++) {
        if (g_stat(options->output, &output) == 0 && g_stat(*path, &input) == 0 &&
            output.st_dev == input.st_dev && output.st_ino == input.st_ino)
            return true;
    }
    return false;
}

static int judge_inputs(const Options *options)
{
    static const int EXIT_CODES[] = {EXIT_PASSED, EXIT_INCONCLUSIVE, EXIT_FAILED};
    guint count = g_strv_length(options->inputs);
    Job *jobs = arena_array(options->arena, Job, count);
    const char **bodies = arena_array(options->arena, const char *, count);
    for (guint i = 0; i < count; i++)
        jobs[i].input = options->inputs[i];
    run_jobs(options, jobs, count);

    g_autoptr(GHashTable) problems = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Verdict worst = VERDICT_PASS;
    guint reported = 0;
    for (Job *job = jobs; job < jobs + count; job++) {
        /* A missing tshark or plugin is the same for every input, and is said once. */
        if (job->problem && !g_hash_table_contains(problems, job->problem))
            complain("%s", job->problem);
        if (job->problem) {
            g_hash_table_add(problems, job->problem);
            worst = MAX(worst, VERDICT_INCONCLUSIVE);
        }
        if (job->body) {
            bodies[reported++] = arena_copy(options->arena, slice_of(job->body));
            worst = MAX(worst, job->verdict);
            g_free(job->body);
        }
    }
    if (!reported)
        return EXIT_BAD_CALL;
    g_autoptr(GString) out = g_string_new(NULL);
    report_format_join(options->format, out, bodies, reported, count > 1, worst);
    return write_out(options->output, out) && !g_hash_table_size(problems) ? EXIT_CODES[worst]
                                                                           : EXIT_BAD_CALL;
}

static int refuse(const char *mistake)
{
    complain("%s", mistake);
    return EXIT_BAD_CALL;
}

static int act(const Options *options)
{
    const Ruleset *ruleset = ruleset_load(options->arena, options->settings.edition,
                                          options->settings.text[TEXT_RULES_FILE]);
    g_autoptr(GString) out = g_string_new(NULL);
    if (ruleset->mistake)
        return refuse(ruleset->mistake);
    if (options->version) {
        g_string_append(out, "imsconf " IMSCONF_VERSION " (for Wireshark " IMSCONF_WIRESHARK ")\n");
    } else if (options->list_rules) {
        list_rules(out, ruleset);
    } else if (options->explain) {
        if (!explain_rules(out, options->arena, ruleset, options->explain))
            return refuse(arena_printf(options->arena,
                                       "edition %u has no rule \"%s\"; see imsconf --list-rules",
                                       ruleset->edition, options->explain));
    } else if (!options->inputs) {
        return refuse("no capture given; see imsconf --help");
    } else {
        return overwrites_input(options) ? refuse("the output file is one of the inputs")
                                         : judge_inputs(options);
    }
    return write_out(options->output, out) ? EXIT_PASSED : EXIT_BAD_CALL;
}

int main(int argc G_GNUC_UNUSED, char **argv)
{
    Options options;
    (void)setlocale(LC_CTYPE, "");
    const char *mistake = options_parse(&options, argv);
    int status = mistake ? refuse(mistake) : act(&options);
    options_clear(&options);
    return status;
}
