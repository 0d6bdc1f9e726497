/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads a capture far faster than tshark, and writes an excerpt of the frames that can matter. */
#ifndef IMSCONF_COMMAND_FIRST_PASS_FIRST_PASS_H
#define IMSCONF_COMMAND_FIRST_PASS_FIRST_PASS_H

#include "command/first_pass/endpoints.h"
#include "command/progress.h"

#include <gio/gio.h>

typedef enum {
    EXCERPT_NONE, /* tshark must read the capture itself */
    EXCERPT_WRITTEN,
    EXCERPT_CUT_SHORT, /* written, from a capture that is cut short */
} ExcerptResult;

/* `endpoints` is what is known of this capture so far, and learns more. */
ExcerptResult first_pass(const char *capture, const char *excerpt, Endpoints *endpoints,
                         Progress *progress, GCancellable *cancellable);

/* Takes what follows EXCERPT_NEED_MARK in a line from the plugin. */
void first_pass_take_need(Endpoints *endpoints, Slice line);

#endif
