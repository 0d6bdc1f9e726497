/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/tshark.h"

#include "command/pasted.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <unistd.h>

#define MAX_TEXT_BYTES ((goffset)256 << 20)

/* The settings of the "IMS Emergency" profile. */
static const char *const BASE_ARGUMENTS[] = {
    "-n",
    "-q",
    "--disable-protocol",
    "x11",
    "-o",
    "esp.enable_null_encryption_decode_heuristic:TRUE",
    "-o",
    "tcp.reassemble_out_of_order:TRUE",
    "-o",
    "sip.strict_sip_version:FALSE",
    "-o",
    "nas-5gs.null_decipher:TRUE",
    NULL,
};

/* False, with the job's problem set, if tshark could not be started. */
static bool spawn(Job *job, char **arguments, char **out, char **err, int *status)
{
    g_autoptr(GError) error = NULL;
    if (!g_spawn_sync(NULL, arguments, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, out, err, status,
                      &error))
        job->problem =
            g_strdup_printf("cannot run %s: %s", arguments[0],
                            error->code == G_SPAWN_ERROR_NOENT
                                ? "not found; install the tshark package, or give --tshark"
                                : error->message);
    return !error;
}

/* The path of a capture made from the input if that is text, else NULL. */
static char *convert_text(Job *job)
{
    char start[32];
    GStatBuf status;
    if (g_stat(job->input, &status) != 0 || g_access(job->input, R_OK) != 0) {
        job->problem = g_strdup_printf("%s: %s", job->input, g_strerror(errno));
        return NULL;
    }
    if (S_ISDIR(status.st_mode) || (S_ISREG(status.st_mode) && !status.st_size)) {
        job->problem = g_strdup_printf("%s: %s, not a capture", job->input,
                                       S_ISDIR(status.st_mode) ? "a folder" : "an empty file");
        return NULL;
    }
    FILE *file = S_ISREG(status.st_mode) && status.st_size <= MAX_TEXT_BYTES
                     ? g_fopen(job->input, "rb")
                     : NULL;
    if (!file)
        return NULL;
    size_t count = fread(start, 1, sizeof start, file);
    (void)fclose(file);

    g_autofree char *bytes = NULL;
    gsize length = 0;
    if (!pasted_is_text((Slice){start, count}) ||
        !g_file_get_contents(job->input, &bytes, &length, NULL))
        return NULL;
    g_autoptr(GString) capture = pasted_to_capture((Slice){bytes, length});
    g_autoptr(GError) error = NULL;
    char *path = NULL;
    int descriptor = capture ? g_file_open_tmp("imsconf-XXXXXX.pcap", &path, &error) : -1;
    if (descriptor >= 0 && g_close(descriptor, &error))
        g_file_set_contents_full(path, capture->str, (gssize)capture->len, G_FILE_SET_CONTENTS_NONE,
                                 0600, &error);
    if (error)
        job->problem = g_strdup_printf("%s: %s", job->input, error->message);
    return path;
}

static char **command_line(const Options *options, const Job *job, const char *converted)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autofree char *title = g_strconcat("imsconf.report_title:", job->input, NULL);
    g_autofree char *report = g_strconcat("imsconf,body-", options->format->name,
                                          options->filter ? "," : NULL, options->filter, NULL);
    g_strv_builder_add(builder, options->tshark);
    for (const char *const *argument = BASE_ARGUMENTS; *argument; argument++)
        g_strv_builder_add(builder, *argument);
    g_strv_builder_add_many(builder, "-o", title, "-o",
                            converted ? "imsconf.pasted_text:TRUE" : "imsconf.pasted_text:FALSE",
                            NULL);
    for (guint i = 0; i < options->preferences->len; i++)
        g_strv_builder_add_many(builder, "-o", options->preferences->pdata[i], NULL);
    g_strv_builder_add_many(builder, "-z", report, "-r", converted ? converted : job->input, NULL);
    return g_strv_builder_end(builder);
}

/* tshark's first complaint, without its prefix; the warning about root is none. */
static char *first_complaint(const char *err)
{
    for (Slice rest = slice_of(err); rest.len;) {
        Slice line = slice_trim(slice_cut_line(&rest));
        if (slice_starts(line, "tshark:"))
            line = slice_trim(slice_skip(line, strlen("tshark:")));
        if (slice_starts(line, "imsconf:"))
            line = slice_trim(slice_skip(line, strlen("imsconf:")));
        if (line.len && !slice_starts(line, "Running as user"))
            return g_strndup(line.ptr, line.len);
    }
    return g_strdup("tshark ended without a report");
}

static char *explain_missing_plugin(const Options *options, Job *job, const char *err)
{
    g_autofree char *program = g_strdup(options->tshark);
    g_autofree char *out = NULL;
    g_autofree char *ignored = NULL;
    char option[] = "--version";
    for (Slice rest = slice_of(err); rest.len;) {
        Slice line = slice_trim(slice_cut_line(&rest));
        if (slice_mentions(line, "imsconf.so"))
            return g_strdup_printf("the plugin did not load; rebuild it for this Wireshark. %.*s",
                                   (int)line.len, line.ptr);
    }
    if (!spawn(job, (char *[]){program, option, NULL}, &out, &ignored, NULL))
        return g_steal_pointer(&job->problem);
    Slice version = slice_of(strpbrk(out, "0123456789"));
    version = slice_cut_word(&version);
    if (version.len && !slice_starts(version, IMSCONF_WIRESHARK "."))
        return g_strdup_printf("the plugin is built for Wireshark " IMSCONF_WIRESHARK
                               ", and tshark is %.*s; rebuild it",
                               (int)version.len, version.ptr);
    return g_strdup_printf("tshark did not load the plugin imsconf.so; install it%s",
                           geteuid()
                               ? " (tshark -G folders shows where)"
                               : " system-wide, since root's tshark ignores personal plugins");
}

static bool take_report(Job *job, const char *out)
{
    Slice body = slice_of(strstr(out, REPORT_BODY_MARK));
    Slice verdict = slice_skip(slice_cut_line(&body), strlen(REPORT_BODY_MARK));
    for (job->verdict = VERDICT_PASS;
         job->verdict < VERDICT_FAIL && !slice_is(verdict, verdict_name(job->verdict));)
        job->verdict++;
    job->body = g_strdup(body.ptr);
    return job->body != NULL;
}

static void run(const Options *options, Job *job, const char *converted)
{
    g_auto(GStrv) arguments = command_line(options, job, converted);
    g_autofree char *out = NULL;
    g_autofree char *err = NULL;
    int status = 0;
    if (!spawn(job, arguments, &out, &err, &status))
        return;
    bool reported = take_report(job, out);
    if (reported && !status && !strstr(err, "imsconf: "))
        return;

    g_autofree char *complaint = first_complaint(err);
    if (!reported && (strstr(err, "imsconf.report_title") || strstr(err, "Invalid -z argument")))
        job->problem = explain_missing_plugin(options, job, err);
    else if (strstr(err, "isn't a capture file"))
        job->problem =
            g_strdup_printf("%s: neither a capture nor text with SIP messages", job->input);
    else
        job->problem = g_strdup_printf("%s: %s", job->input, complaint);
}

void tshark_run(const Options *options, Job *job)
{
    g_autofree char *converted = convert_text(job);
    if (!job->problem)
        run(options, job, converted);
    if (converted)
        (void)g_unlink(converted);
}
