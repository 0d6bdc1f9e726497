/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/batch.h"

#include "command/interrupt.h"
#include "command/terminal.h"

#define POLL_MICROSECONDS (G_USEC_PER_SEC / 10)
#define SECONDS_BEFORE_PROGRESS 1

/* One Ctrl-C can arrive twice: from the terminal, and again from a wrapper such as sudo. */
#define SECONDS_OF_SAME_INTERRUPT 1

static void run_job(gpointer job, gpointer finished)
{
    if (!g_cancellable_is_cancelled(((Job *)job)->cancellable))
        job_run(job);
    g_async_queue_push(finished, job);
}

static void show_progress(Job *jobs, guint count, guint done, double seconds)
{
    g_autoptr(GString) line = g_string_new(NULL);
    g_string_printf(line, "imsconf: %u of %u captures read", done, count);
    size_t bare = line->len;
    for (guint i = 0; i < count && line->len == bare; i++)
        progress_describe(&jobs[i].progress, line);
    g_string_append_printf(line, ", %.0f s", seconds);
    terminal_show_progress(line->str);
}

static bool wait_for_files(GAsyncQueue *finished, Job *jobs, guint count)
{
    g_autoptr(GTimer) timer = g_timer_new();
    bool shown = false;
    for (guint done = 0; done < count && !interrupts_count();) {
        done += g_async_queue_timeout_pop(finished, POLL_MICROSECONDS) != NULL;
        double seconds = g_timer_elapsed(timer, NULL);
        shown = seconds >= SECONDS_BEFORE_PROGRESS && terminal_is(stderr);
        if (shown)
            show_progress(jobs, count, done, seconds);
    }
    if (shown)
        terminal_show_progress("");
    return !interrupts_count();
}

static bool wait_for_live(GAsyncQueue *finished, GCancellable *cancellable)
{
    g_autoptr(GTimer) since_interrupt = g_timer_new();
    int known = 0;
    while (!g_async_queue_timeout_pop(finished, POLL_MICROSECONDS)) {
        if (!interrupts_count())
            g_timer_start(since_interrupt);
        else if (g_timer_elapsed(since_interrupt, NULL) < SECONDS_OF_SAME_INTERRUPT)
            known = interrupts_count();
        if (interrupts_count())
            g_cancellable_cancel(cancellable);
        if (known && interrupts_count() > known)
            return false;
    }
    return true;
}

bool batch_run(const Options *options, Job *jobs, guint count)
{
    GAsyncQueue *finished = g_async_queue_new();
    GCancellable *cancellable = g_cancellable_new();
    GThreadPool *pool = g_thread_pool_new(run_job, finished,
                                          (int)MIN((guint)options->flags.jobs, count), FALSE, NULL);
    for (guint i = 0; i < count; i++) {
        jobs[i].cancellable = cancellable;
        g_thread_pool_push(pool, &jobs[i], NULL);
    }
    if (!(options->flags.interfaces ? wait_for_live(finished, cancellable)
                                    : wait_for_files(finished, jobs, count))) {
        /* A job may be waiting for standard input, so none is waited for. */
        g_cancellable_cancel(cancellable);
        return false;
    }
    g_thread_pool_free(pool, FALSE, TRUE);
    g_object_unref(cancellable);
    g_async_queue_unref(finished);
    return true;
}
