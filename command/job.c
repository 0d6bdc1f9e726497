/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/job.h"

#include "command/first_pass/first_pass.h"
#include "command/inputs.h"
#include "command/tshark.h"

#include <errno.h>
#include <glib/gstdio.h>

#define PIECE_BYTES 16384

/* The second excerpt has what the plugin missed in the first. */
#define MAX_EXCERPTS 2

static gint64 size_of(const char *path)
{
    GStatBuf status;
    return g_stat(path, &status) == 0 ? status.st_size : 0;
}

/* Both the first pass and most of Wireshark's formats need to read their input twice. */
static void copy_stream(Job *job, FILE *stream)
{
    char piece[PIECE_BYTES];
    FILE *copy = g_fopen(job->copy_path, "wb");
    bool written = copy != NULL;
    gint64 total = 0;
    progress_begin(&job->progress, STAGE_RECEIVING, 0);
    for (size_t count; written && (count = fread(piece, 1, PIECE_BYTES, stream)) > 0;) {
        written = fwrite(piece, 1, count, copy) == count;
        progress_set(&job->progress, total += (gint64)count);
    }
    if (ferror(stream))
        job->problem = g_strdup(g_strerror(errno));
    written &= copy && fclose(copy) == 0;
    if (!written && !job->problem)
        job->problem = g_strdup_printf(TEMPORARY_FILE_PROBLEM, g_get_tmp_dir(), g_strerror(errno));
}

/* Returns the file to read, or sets the problem. */
static const char *open_input(Job *job)
{
    GStatBuf status;
    if (g_str_equal(job->input, STANDARD_STREAM)) {
        copy_stream(job, stdin);
        return job->copy_path;
    }
    FILE *file = g_stat(job->input, &status) == 0 ? g_fopen(job->input, "rb") : NULL;
    if (!file) {
        job->problem = g_strdup(g_strerror(errno));
        return NULL;
    }
    bool is_pipe = S_ISFIFO(status.st_mode);
    if (is_pipe)
        copy_stream(job, file);
    else if (!S_ISREG(status.st_mode))
        job->problem = g_strdup(S_ISDIR(status.st_mode) ? "a folder without captures"
                                                        : "a device, not a capture");
    (void)fclose(file);
    return is_pipe ? job->copy_path : job->input;
}

/* False if tshark must read the whole capture after all. */
static bool judge_excerpt(Job *job, const char *path)
{
    Endpoints *endpoints = endpoints_new();
    ExcerptResult result = EXCERPT_NONE;
    bool is_judged = false;
    for (guint round = 0; round < MAX_EXCERPTS && !is_judged; round++) {
        progress_begin(&job->progress, STAGE_SEARCHING, size_of(path));
        result = first_pass(path, job->excerpt_path, endpoints, &job->progress, job->cancellable);
        if (result == EXCERPT_NONE)
            break;
        progress_begin(&job->progress, STAGE_JUDGING, size_of(job->excerpt_path));
        tshark_run(job, job->excerpt_path, endpoints);
        is_judged = job->problem || !endpoints_missed(endpoints);
    }
    if (result == EXCERPT_CUT_SHORT && is_judged && !job->problem)
        job->problem = g_strdup(CUT_SHORT_PROBLEM);
    endpoints_free(endpoints);
    (void)g_unlink(job->excerpt_path);
    return is_judged;
}

static void judge_file(Job *job)
{
    const char *path = open_input(job);
    if (!job->problem && !size_of(path))
        job->problem = g_strdup("an empty file, not a capture");
    if (job->problem || (job->options->first_pass && judge_excerpt(job, path)))
        return;
    progress_begin(&job->progress, STAGE_JUDGING, size_of(path));
    tshark_run(job, path, NULL);
}

void job_run(Job *job)
{
    if (job->input)
        judge_file(job);
    else
        tshark_run(job, NULL, NULL);
    (void)g_unlink(job->copy_path);
    progress_begin(&job->progress, STAGE_IDLE, 0);
}
