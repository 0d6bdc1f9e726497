/* SPDX-License-Identifier: GPL-2.0-or-later */
/* -z imsconf,FORMAT[,FILTER] and -z imsconf,live[,FILTER]. */
#include "wireshark/tap.h"

#include "report/document.h"
#include "report/live.h"

#include <epan/stat_tap_ui.h>
#include <epan/tap.h>
#include <wsutil/report_message.h>

#define BODY_PREFIX "body-"
#define LIVE "live"

typedef struct {
    const ReportFormat *format;
    bool body_only; /* for the imsconf command */
    bool filtered;
    Report *report; /* NULL once it is written */
} Listener;

static void on_reset(void *data)
{
    Listener *listener = data;
    g_clear_pointer(&listener->report, report_free);
    listener->report = report_new(listener->format, listener->filtered);
}

static tap_packet_status on_frame(void *data, packet_info *pinfo, epan_dissect_t *edt _U_,
                                  const void *frame, tap_flags_t flags _U_)
{
    Listener *listener = data;
    if (listener->report)
        tap_add_to_report(listener->report, pinfo, frame);
    return TAP_PACKET_DONT_REDRAW;
}

static void on_session_end(void *data)
{
    Listener *listener = data;
    if (listener->report)
        report_end_session(listener->report, current_session());
}

static void on_draw(void *data)
{
    Listener *listener = data;
    g_autoptr(Report) report = g_steal_pointer(&listener->report);
    if (!report)
        return;
    if (!proto_is_protocol_enabled(find_protocol_by_id(proto_imsconf)))
        report_failure("imsconf: the protocol is disabled in this profile, so nothing was judged");
    (listener->body_only ? report_write_marked_body : report_write_document)(stdout, report,
                                                                             current_session());
    if (ferror(stdout))
        report_failure("imsconf: cannot write the report");
}

static void on_finish(void *data)
{
    Listener *listener = data;
    tap_unwatch_session_end(listener);
    g_clear_pointer(&listener->report, report_free);
    g_free(listener);
}

static GString *listen_for_report(const ReportFormat *format, bool body_only, Slice filter)
{
    Listener *listener = g_new(Listener, 1);
    *listener = (Listener){format, body_only, filter.len, report_new(format, filter.len)};
    tap_watch_session_end(on_session_end, listener);
    GString *error = register_tap_listener(TAP_NAME, listener, filter.ptr, 0, on_reset, on_frame,
                                           on_draw, on_finish);
    if (error)
        on_finish(listener);
    return error;
}

static tap_packet_status on_live_frame(void *sink, packet_info *pinfo _U_, epan_dissect_t *edt _U_,
                                       const void *frame, tap_flags_t flags _U_)
{
    for (const Record *record = ((const TapFrame *)frame)->records; record; record = record->next) {
        if (!record->text)
            report_live_write(sink, current_session(), record);
    }
    return TAP_PACKET_DONT_REDRAW;
}

static void on_live_finish(void *sink)
{
    sink_close(sink);
    g_free(sink);
}

static GString *listen_live(Slice filter)
{
    Sink *sink = g_new(Sink, 1);
    *sink = sink_for_document(stdout, true, false);
    GString *error = register_tap_listener(TAP_NAME, sink, filter.ptr, 0, NULL, on_live_frame, NULL,
                                           on_live_finish);
    if (error)
        on_live_finish(sink);
    return error;
}

static bool start_listener(const char *argument)
{
    Slice filter = slice_of(argument);
    slice_cut(&filter, ',');
    Slice name = slice_cut(&filter, ',');
    bool body_only = slice_starts(name, BODY_PREFIX);
    const ReportFormat *format =
        report_format_named(slice_skip(name, body_only ? strlen(BODY_PREFIX) : 0));
    if (!format && !slice_is(name, LIVE)) {
        report_failure("imsconf: invalid \"-z %s\"; write -z imsconf,FORMAT[,FILTER] with text, "
                       "json, junit, html or live",
                       argument);
        return false;
    }
    g_autoptr(GString) error =
        format ? listen_for_report(format, body_only, filter) : listen_live(filter);
    if (error)
        report_failure("imsconf: %s", error->str);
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
    register_option(TAP_NAME "," LIVE);
    for (const ReportFormat *const *format = REPORT_FORMATS; *format; format++)
        register_option(wmem_strdup_printf(wmem_epan_scope(), TAP_NAME ",%s", (*format)->name));
}
