/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Tools > Save IMS Emergency Report. */
#include "wireshark/tap.h"

#include "report/document.h"

#include <epan/funnel.h>
#include <epan/tap.h>
#include <errno.h>
#include <glib/gstdio.h>
#include <wsutil/report_message.h>

#define TITLE "Save IMS Emergency Report"

static tap_packet_status on_frame(void *report, packet_info *pinfo, epan_dissect_t *edt _U_,
                                  const void *frame, tap_flags_t flags _U_)
{
    tap_add_to_report(report, pinfo, frame);
    return TAP_PACKET_DONT_REDRAW;
}

static void on_session_end(void *report)
{
    report_end_session(report, current_session());
}

/* It takes its name only when it is whole. Returns 0 or the errno. */
static int write_file(const char *path, Report *report)
{
    g_autofree char *unfinished = g_strconcat(path, ".part", NULL);
    FILE *file = g_fopen(unfinished, "wb");
    if (!file)
        return errno;
    report_write_document(file, report, current_session());
    bool is_written = !ferror(file);
    if (fclose(file) == 0 && is_written && g_rename(unfinished, path) == 0)
        return 0;
    int cause = errno ? errno : EIO;
    (void)g_unlink(unfinished);
    return cause;
}

static void save(const funnel_ops_t *gui, const char *path)
{
    g_autoptr(Report) report = report_new(&HTML_FORMAT, false);
    g_autoptr(GString) error =
        register_tap_listener(TAP_NAME, report, NULL, 0, NULL, on_frame, NULL, NULL);
    if (error) {
        report_failure("imsconf: %s", error->str);
        return;
    }
    tap_watch_session_end(on_session_end, report);
    gui->retap_packets(gui->ops_id);
    tap_unwatch_session_end(report);
    remove_tap_listener(report);

    int cause = write_file(path, report);
    if (cause) {
        report_failure("imsconf: cannot write %s: %s", path, g_strerror(cause));
        return;
    }
    g_autofree char *done = g_strdup_printf("The report is saved as %s", path);
    gui->set_text(gui->new_text_window(gui->ops_id, TITLE), done);
}

/* The name always ends in .html, so that no capture can be overwritten. */
static void on_answer(char **values, void *data _U_)
{
    g_auto(GStrv) answers = values;
    const char *name = g_strstrip(answers[0]);
    g_autofree char *whole_name =
        g_strconcat(name, g_str_has_suffix(name, ".html") ? NULL : ".html", NULL);
    g_autofree char *path = g_canonicalize_filename(whole_name, g_get_home_dir());
    if (name[0])
        save(funnel_get_funnel_ops(), path);
}

static void on_menu(void *data _U_)
{
    const funnel_ops_t *gui = funnel_get_funnel_ops();
    g_autofree char *path = g_build_filename(g_get_home_dir(), "imsconf-report.html", NULL);
    if (!current_session()) {
        report_failure("imsconf: open a capture first");
        return;
    }
    gui->new_dialog(gui->ops_id, TITLE, (const char *[]){"HTML file", NULL},
                    (const char *[]){path, NULL}, on_answer, NULL, NULL);
}

void save_menu_register(void)
{
    funnel_register_menu(TITLE "...", REGISTER_TOOLS_GROUP_UNSORTED, on_menu, NULL, NULL, false);
}
