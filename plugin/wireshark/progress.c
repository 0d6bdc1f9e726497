/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/progress.h"

#include "context/progress_mark.h"

#include <stdio.h>

#define FRAMES_BETWEEN_LINES 1024

void progress_tell(const packet_info *pinfo)
{
    if (pinfo->num % FRAMES_BETWEEN_LINES == 0 && g_getenv(PROGRESS_VARIABLE))
        (void)fprintf(stderr, PROGRESS_MARK "%" G_GINT64_FORMAT "\n", (gint64)pinfo->fd->file_off);
}
