/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/timers.h"

/* A modem's clock starts in 1970 or 1980, and is set once the network gives the date. */
#define CLOCK_IS_SET SECONDS(365 * 24 * 3600)

typedef struct {
    Time due;
    Device *device;
    Transaction *transaction;
    bool comes_again; /* at SHORTEST_TIMEOUT */
} Timer;

void timers_init(Timers *timers)
{
    *timers = (Timers){.waiting = g_sequence_new(g_free), .first_due = G_MAXINT64};
}

void timers_clear(Timers *timers)
{
    g_sequence_free(timers->waiting);
}

Time timers_read_clock(Timers *timers, Time stamp)
{
    if (timers->is_running && ABS(stamp + timers->offset - timers->latest) > CLOCK_IS_SET)
        timers->offset = timers->latest - stamp;
    timers->is_running = true;
    return timers->latest = stamp + timers->offset;
}

/* Of equal times, the one that was set first comes first. */
static gint compare_timers(gconstpointer a, gconstpointer b, gpointer added)
{
    Time first = ((const Timer *)a)->due;
    Time second = ((const Timer *)b)->due;
    if (first != second)
        return first < second ? -1 : 1;
    return a == added ? 1 : -1;
}

static void add(Timers *timers, Timer timer)
{
    Timer *added = g_memdup2(&timer, sizeof timer);
    g_sequence_insert_sorted(timers->waiting, added, compare_timers, added);
    timers->first_due = MIN(timers->first_due, timer.due);
}

void timers_set(Timers *timers, Time due, Device *device, Transaction *transaction)
{
    add(timers, (Timer){due, device, transaction, false});
}

void timers_watch(Timers *timers, const Event *event)
{
    if (event->is_timed)
        add(timers, (Timer){event->time + SHORT_WAIT, event->device, event->transaction, true});
}

void timers_take(Timers *timers, Event *event)
{
    GSequenceIter *first = g_sequence_get_begin_iter(timers->waiting);
    Timer timer = *(const Timer *)g_sequence_get(first);
    GSequenceIter *next = g_sequence_iter_next(first);
    timers->first_due =
        g_sequence_iter_is_end(next) ? G_MAXINT64 : ((const Timer *)g_sequence_get(next))->due;
    g_sequence_remove(first);
    Time again = timer.due - SHORT_WAIT + SHORTEST_TIMEOUT;
    if (timer.comes_again && again > event->time)
        timers_set(timers, again, timer.device, timer.transaction);

    Transaction *transaction = event->transaction = timer.transaction;
    event->kind = EVENT_TIMER;
    event->is_followed = true;
    event->device = timer.device;
    event->call = transaction ? transaction->call : NULL;
    event->dialog = transaction ? transaction->dialog : NULL;
    event->registration = transaction ? transaction->registration : NULL;
    if (event->call)
        event->registration = event->call->kind.registration;
}
