/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The tap, and -z imsconf,FORMAT[,FILTER]. */
#include "wireshark/tap.h"

#include "report/format.h"
#include "wireshark/hook.h"

#include <epan/stat_tap_ui.h>
#include <epan/tap.h>
#include <wsutil/report_message.h>

#define BODY_PREFIX "body-"

static int tap;

typedef struct {
    const ReportFormat *format;
    bool body_only; /* for the imsconf command */
    Report *report;
} Listener;

void tap_register(void)
{
    tap = register_tap(TAP_NAME);
}

void tap_send(packet_info *pinfo, const Record *records, Hidden hidden)
{
    if (!have_tap_listener(tap))
        return;
    TapFrame *frame = wmem_new(pinfo->pool, TapFrame);
    *frame = (TapFrame){records, hidden, PINFO_FD_VISITED(pinfo)};
    tap_queue_packet(tap, pinfo, frame);
}

static Report *report_of(Listener *listener)
{
    if (!listener->report)
        listener->report = report_new(current_session());
    return listener->report;
}

static void on_reset(void *data)
{
    g_clear_pointer(&((Listener *)data)->report, report_free);
}

static tap_packet_status on_frame(void *data, packet_info *pinfo, epan_dissect_t *edt _U_,
                                  const void *tapped, tap_flags_t flags _U_)
{
    const TapFrame *frame = tapped;
    Report *report = report_of(data);
    for (const Record *record = frame->records; record; record = record->next) {
        if (!record->text)
            report_add(report, record, hook_bytes(hook_message_tvb(pinfo, record)));
    }
    if (frame->hidden.advice)
        report_add_hidden(report, frame->hidden.advice, frame->hidden.tunnel != NULL, pinfo->num);
    return TAP_PACKET_DONT_REDRAW;
}

static void on_draw(void *data)
{
    Listener *listener = data;
    if (!current_session())
        return;
    if (!proto_is_protocol_enabled(find_protocol_by_id(proto_imsconf)))
        report_failure("imsconf: the protocol is disabled in this profile, so nothing was judged");
    g_autoptr(GString) body = g_string_new(NULL);
    g_autoptr(GString) out = g_string_new(NULL);
    Verdict verdict = report_verdict(report_of(listener));
    listener->format->body(body, listener->report);
    if (listener->body_only)
        g_string_append_printf(out, REPORT_BODY_MARK "%s\n%s", verdict_name(verdict), body->str);
    else
        report_format_join(listener->format, out, (const char *[]){body->str}, 1, false, verdict);
    if (fputs(out->str, stdout) == EOF)
        report_failure("imsconf: cannot write the report");
}

static void on_finish(void *data)
{
    on_reset(data);
    g_free(data);
}

static bool start_listener(const char *argument)
{
    Slice filter = slice_of(argument);
    slice_cut(&filter, ',');
    Slice name = slice_cut(&filter, ',');
    bool body_only = slice_starts(name, BODY_PREFIX);
    const ReportFormat *format =
        report_format_named(slice_skip(name, body_only ? strlen(BODY_PREFIX) : 0));
    if (!format) {
        report_failure("imsconf: invalid \"-z %s\"; write -z imsconf,FORMAT[,FILTER] with text, "
                       "json, junit or html",
                       argument);
        return false;
    }
    Listener *listener = g_new0(Listener, 1);
    *listener = (Listener){format, body_only, NULL};
    g_autoptr(GString) error = register_tap_listener(TAP_NAME, listener, filter.ptr, 0, on_reset,
                                                     on_frame, on_draw, on_finish);
    if (error) {
        report_failure("imsconf: %s", error->str);
        g_free(listener);
    }
    return !error;
}

static StatInitResult on_option(const char *argument, void *data _U_)
{
    STAT_INIT_RETURN(start_listener(argument));
}

static void register_option(const char *option)
{
    stat_tap_ui *ui = wmem_new0(wmem_epan_scope(), stat_tap_ui);
    *ui = (stat_tap_ui){
        .group = REGISTER_STAT_GROUP_GENERIC, .cli_string = option, .tap_init_cb = on_option};
    register_stat_tap_ui(ui, NULL);
}

/* Wireshark tries the longest option first, so the bare name gets only what fits no other. */
void reports_register(void)
{
    register_option(TAP_NAME);
    for (const ReportFormat *const *format = REPORT_FORMATS; *format; format++)
        register_option(wmem_strdup_printf(wmem_epan_scope(), TAP_NAME ",%s", (*format)->name));
}
