/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "context/excerpt.h"

#include <stdio.h>

bool excerpt_is_read(void)
{
    static int is_set = -1;
    if (is_set < 0)
        is_set = g_getenv(EXCERPT_VARIABLE) != NULL;
    return is_set;
}

void excerpt_need(const IpAddress *ip, guint16 port, guint32 frame)
{
    if (!excerpt_is_read() || !ip->length)
        return;
    g_autoptr(Arena) arena = arena_new_small();
    (void)fprintf(stderr, EXCERPT_NEED_MARK "%s %u %u\n", ip_show(arena, ip), port, frame);
}
