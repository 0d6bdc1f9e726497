/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/tap.h"

#include "wireshark/frame_number.h"
#include "wireshark/hook.h"

#include <epan/tap.h>

static int tap;
static GHookList watchers;

void tap_register(void)
{
    tap = register_tap(TAP_NAME);
    g_hook_list_init(&watchers, sizeof(GHook));
}

void tap_send(packet_info *pinfo, const Record *records, Hidden hidden)
{
    if (!have_tap_listener(tap))
        return;
    TapFrame *frame = wmem_new(pinfo->pool, TapFrame);
    *frame = (TapFrame){records, hidden};
    tap_queue_packet(tap, pinfo, frame);
}

void tap_end_session(void)
{
    if (current_session())
        g_hook_list_invoke(&watchers, FALSE);
}

void tap_watch_session_end(SessionEndFunc function, void *data)
{
    GHook *hook = g_hook_alloc(&watchers);
    hook->func = G_GNUC_EXTENSION(gpointer) function;
    hook->data = data;
    g_hook_append(&watchers, hook);
}

void tap_unwatch_session_end(void *data)
{
    GHook *hook = g_hook_find_data(&watchers, TRUE, data);
    if (hook)
        g_hook_destroy_link(&watchers, hook);
}

void tap_add_to_report(Report *report, packet_info *pinfo, const TapFrame *frame)
{
    for (const Record *record = frame->records; record; record = record->next) {
        /* One with a text of its own comes with the later record that brings it into scope. */
        if (!record->text)
            report_add(report, current_session(), record,
                       record->place.length ? hook_bytes(hook_message_tvb(pinfo, record))
                                            : SLICE_NONE);
    }
    if (frame->hidden.advice)
        report_add_hidden(report, frame->hidden.advice, frame->hidden.tunnel != NULL,
                          frame_number(pinfo));
}
