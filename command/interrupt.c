/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "command/interrupt.h"

#include <signal.h>

static volatile sig_atomic_t count;
static volatile sig_atomic_t latest;

static void on_interrupt(int number)
{
    (void)signal(number, on_interrupt); /* Windows forgets a handler once it has run */
    latest = number;
    count++;
}

void interrupts_catch(void)
{
    (void)signal(SIGINT, on_interrupt);
    (void)signal(SIGTERM, on_interrupt);
#ifdef SIGHUP
    if (signal(SIGHUP, on_interrupt) == SIG_IGN)
        (void)signal(SIGHUP, SIG_IGN); /* as nohup asked */
    (void)signal(SIGPIPE, on_interrupt);
    (void)signal(SIGXFSZ, SIG_IGN); /* the write then fails, as on a full disk */
#endif
}

int interrupts_count(void)
{
    return count;
}

void interrupts_obey(void)
{
    if (!count)
        return;
    (void)signal(latest, SIG_DFL);
    (void)raise(latest);
}
