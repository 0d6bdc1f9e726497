/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/tshark.h"

#include "command/first_pass/first_pass.h"
#include "command/process.h"
#include "command/terminal.h"
#include "context/excerpt.h"
#include "context/progress_mark.h"
#include "report/document.h"
#include "report/live.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <wsutil/privileges.h>

#define MAX_ERROR_BYTES 65536

/* The settings of the "IMS Emergency" profile. */
static const char *const BASE_PREFERENCES[] = {
    "esp.enable_null_encryption_decode_heuristic:TRUE",
    "tcp.reassemble_out_of_order:TRUE",
    "sip.strict_sip_version:FALSE",
    "nas-5gs.null_decipher:TRUE",
};

typedef struct {
    Job *job;
    Endpoints *endpoints;
    FILE *body;
    GString *errors;
} TsharkRun;

static void add_report(GStrvBuilder *builder, const char *prefix, const char *name,
                       const char *filter)
{
    g_autofree char *report =
        g_strconcat("imsconf,", prefix, name, filter ? "," : NULL, filter, NULL);
    g_strv_builder_add_many(builder, "-z", report, NULL);
}

static void add_live_arguments(GStrvBuilder *builder, const Options *options)
{
    add_report(builder, "", "live", options->flags.filter);
    /* Before the interfaces, the filter holds for all of them. */
    if (options->flags.capture_filter)
        g_strv_builder_add_many(builder, "-f", options->flags.capture_filter, NULL);
    for (char **name = options->flags.interfaces; *name; name++)
        g_strv_builder_add_many(builder, "-i", *name, NULL);
    if (options->flags.save)
        g_strv_builder_add_many(builder, "-w", options->flags.save, NULL);
}

static char **command_line(const Job *job, const char *path)
{
    const Options *options = job->options;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autofree char *title = g_strconcat("imsconf.report_title:", job->name, NULL);
    g_strv_builder_add_many(builder, options->flags.tshark, "-n", "-q", "--disable-protocol", "x11",
                            "-o", title, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(BASE_PREFERENCES); i++)
        g_strv_builder_add_many(builder, "-o", BASE_PREFERENCES[i], NULL);
    for (guint i = 0; i < options->preferences->len; i++)
        g_strv_builder_add_many(builder, "-o", options->preferences->pdata[i], NULL);
    add_report(builder, "body-", options->format->name, options->flags.filter);
    if (path)
        g_strv_builder_add_many(builder, "-r", path, NULL);
    else
        add_live_arguments(builder, options);
    return g_strv_builder_end(builder);
}

static char **set_variable(char **environment, const char *name, const char *value)
{
    return value ? g_environ_setenv(environment, name, value, TRUE)
                 : g_environ_unsetenv(environment, name);
}

/* Only the same user can read a process's environment, so the keys go there. */
static char **environment_for(const Options *options, bool is_excerpt)
{
    char **environment = set_variable(g_get_environ(), EXCERPT_VARIABLE, is_excerpt ? "1" : NULL);
    environment = set_variable(environment, PROGRESS_VARIABLE, terminal_is(stderr) ? "1" : NULL);
    for (TextSetting which = TEXT_USIM_K; which <= TEXT_USIM_OPC; which++)
        environment =
            set_variable(environment, USIM_VARIABLES[which], options->settings.text[which]);
    return environment;
}

static bool cut_mark(Slice *line, const char *mark)
{
    bool has_mark = slice_starts(*line, mark);
    if (has_mark)
        *line = slice_skip(*line, strlen(mark));
    return has_mark;
}

static void on_output(Slice piece, void *data)
{
    (void)fwrite(piece.ptr, 1, piece.len, ((TsharkRun *)data)->body);
}

static void on_live_line(Slice line, void *data)
{
    const Options *options = ((TsharkRun *)data)->job->options;
    if (!cut_mark(&line, REPORT_LIVE_MARK)) {
        on_output(line, data);
        on_output(slice_of("\n"), data);
        return;
    }
    /* On standard output, these lines would spoil a report that a program is to read. */
    FILE *screen = options->output || options->format == &TEXT_FORMAT ? stdout : stderr;
    g_autoptr(GString) text = g_string_new(NULL);
    report_live_line(text, line, terminal_wants_colour(screen));
    (void)fputs(text->str, screen);
    (void)fflush(screen);
}

static void on_error_line(Slice line, void *data)
{
    TsharkRun *run = data;
    guint64 position = 0;
    line = slice_trim(line);
    if (run->endpoints && cut_mark(&line, EXCERPT_NEED_MARK))
        first_pass_take_need(run->endpoints, line);
    else if (cut_mark(&line, PROGRESS_MARK) && slice_to_number(line, 10, &position))
        progress_set(&run->job->progress, (gint64)position);
    else if (slice_starts(line, "Capturing on "))
        complain("capturing on %s; Ctrl-C ends it and writes the report", run->job->name);
    else if (slice_mentions(line, " dropped from "))
        complain("%.*s", (int)line.len, line.ptr);
    else if (run->errors->len < MAX_ERROR_BYTES && !slice_starts(line, "Running as user"))
        g_string_append_printf(run->errors, "%.*s\n", (int)line.len, line.ptr);
}

/* The first line that mentions this, without the name of the program that wrote it. */
static Slice find_complaint(const char *errors, const char *words)
{
    for (Slice rest = slice_of(errors); rest.len;) {
        Slice line = slice_cut_line(&rest);
        bool mentions = slice_mentions(line, words);
        cut_mark(&line, "tshark:");
        cut_mark(&line, " ");
        cut_mark(&line, "imsconf: ");
        if (mentions && line.len)
            return line;
    }
    return SLICE_NONE;
}

static void append_output(Slice piece, void *text)
{
    g_string_append_len(text, piece.ptr, (gssize)piece.len);
}

static char *explain_missing_plugin(const Options *options, const char *errors)
{
    Slice refusal = find_complaint(errors, "imsconf.so");
    if (refusal.ptr)
        return g_strdup_printf("the plugin did not load; rebuild it for this Wireshark. %.*s",
                               (int)refusal.len, refusal.ptr);
    g_autofree char *program = g_strdup(options->flags.tshark);
    g_autoptr(GString) output = g_string_new(NULL);
    char option[] = "--version";
    Process process = {(char *[]){program, option, NULL}, .on_output = append_output,
                       .data = output};
    (void)process_run(&process, NULL);
    Slice version = slice_of(strpbrk(output->str, "0123456789"));
    version = slice_cut_word(&version);
    if (version.len && !slice_starts(version, IMSCONF_WIRESHARK "."))
        return g_strdup_printf("the plugin is built for Wireshark " IMSCONF_WIRESHARK
                               ", and tshark is %.*s; rebuild it",
                               (int)version.len, version.ptr);
    return g_strdup_printf("tshark did not load the plugin imsconf.so; install it%s",
                           running_with_special_privs()
                               ? " system-wide, since root's tshark ignores personal plugins"
                               : " (tshark -G folders shows where)");
}

/* tshark's own words, but for the path, which may be that of a temporary file. */
static char *quote_complaint(const char *errors, const char *path, const GError *error)
{
    Slice line = find_complaint(errors, "imsconf: ");
    if (!line.ptr)
        line = find_complaint(errors, "tshark: ");
    if (!line.ptr && error && g_error_matches(error, G_SPAWN_ERROR, G_SPAWN_ERROR_FAILED))
        return g_strdup_printf("tshark did not finish: %s", error->message);
    if (!line.ptr)
        line = find_complaint(errors, "");
    if (!line.ptr)
        return g_strdup("tshark ended without a report");
    GString *text = g_string_new_len(line.ptr, (gssize)line.len);
    g_autofree char *quoted = g_strdup_printf(" \"%s\"", path ? path : "");
    g_string_replace(text, quoted, "", 0);
    return g_string_free(text, FALSE);
}

static void diagnose(Job *job, const char *path, const char *errors, const GError *error)
{
    bool is_reported = report_body_is_whole(job->body_path);
    if (is_reported && !error && !strstr(errors, "imsconf: "))
        return;
    if (error && error->domain == G_SPAWN_ERROR && error->code != G_SPAWN_ERROR_FAILED) {
        job->problem_is_shared = true;
        job->problem =
            g_strdup_printf("cannot run %s: %s", job->options->flags.tshark,
                            error->code == G_SPAWN_ERROR_NOENT
                                ? "not found; install the tshark package, or give --tshark"
                                : error->message);
    } else if (!is_reported &&
               (strstr(errors, "imsconf.report_title") || strstr(errors, "Invalid -z argument"))) {
        job->problem_is_shared = true;
        job->problem = explain_missing_plugin(job->options, errors);
    } else if (strstr(errors, "isn't a capture file")) {
        job->problem = g_strdup("neither a capture nor text with SIP messages");
    } else if (strstr(errors, "cut short in the middle of a packet")) {
        job->problem = g_strdup(CUT_SHORT_PROBLEM);
    } else {
        job->problem = quote_complaint(errors, path, error);
    }
}

void tshark_run(Job *job, const char *path, Endpoints *endpoints)
{
    g_auto(GStrv) arguments = command_line(job, path);
    g_auto(GStrv) environment = environment_for(job->options, endpoints != NULL);
    g_autoptr(GString) errors = g_string_new(NULL);
    g_autoptr(GError) error = NULL;
    TsharkRun run = {job, endpoints, g_fopen(job->body_path, "wb"), errors};
    Process process = {
        .arguments = arguments,
        .environment = environment,
        .on_output = path ? on_output : on_live_line,
        .output_by_line = !path,
        .on_error_line = on_error_line,
        .data = &run,
        .cancellable = job->cancellable,
    };
    bool is_written = run.body != NULL;
    if (run.body) {
        (void)process_run(&process, &error);
        is_written = fflush(run.body) == 0 && !ferror(run.body);
        is_written &= fclose(run.body) == 0;
    }
    if (is_written)
        diagnose(job, path, errors->str, error);
    else
        job->problem = g_strdup_printf(TEMPORARY_FILE_PROBLEM, g_get_tmp_dir(), g_strerror(errno));
}
