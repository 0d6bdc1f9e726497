/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Registration, and the post-dissector: judge on the first pass, then draw what was stored. */
#define WS_BUILD_DLL
#include "wireshark/plugin.h"

#include "wireshark/carriers.h"
#include "wireshark/decoded.h"
#include "wireshark/esp.h"
#include "wireshark/fields.h"
#include "wireshark/frame_number.h"
#include "wireshark/hook.h"
#include "wireshark/msd.h"
#include "wireshark/nas.h"
#include "wireshark/preferences.h"
#include "wireshark/progress.h"
#include "wireshark/tap.h"
#include "wireshark/traffic.h"
#include "wireshark/tree.h"

WS_DLL_PUBLIC_DEF const char plugin_version[] = IMSCONF_VERSION;
WS_DLL_PUBLIC_DEF const int plugin_want_major = WIRESHARK_VERSION_MAJOR;
WS_DLL_PUBLIC_DEF const int plugin_want_minor = WIRESHARK_VERSION_MINOR;
WS_DLL_PUBLIC void plugin_register(void);

static dissector_handle_t handle;

static int dissect_imsconf(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data _U_)
{
    Session *session = current_session();
    progress_tell(pinfo);
    if (!session)
        return 0;
    guint32 frame = frame_number(pinfo);
    bool is_new = !PINFO_FD_VISITED(pinfo);
    const Record *records =
        is_new ? hook_feed(session, pinfo, tree) : session_records(session, frame);
    if (is_new && session_tunnels(session)->latest_frame == frame)
        esp_claim_ports(session, pinfo);
    bool has_message = records && records->kind != RECORD_EVENT;
    Hidden hidden = has_message ? (Hidden){0} : esp_find_hidden(session, pinfo);
    nas_feed(session, pinfo, tree);
    if (is_new) {
        traffic_feed(session, tvb, pinfo, tree, hidden.tunnel != NULL);
        records = session_records(session, frame);
    }
    if (!records && !hidden.advice)
        return 0;

    for (const Record *record = records; record; record = record->next)
        tree_draw_record(tvb, pinfo, tree, record);
    if (hidden.tunnel)
        tree_draw_hidden(tvb, pinfo, tree, hidden);
    tap_send(pinfo, records, hidden);
    return records || hidden.tunnel ? (int)tvb_captured_length(tvb) : 0;
}

static void close_session(void)
{
    tap_end_session();
    replace_session(NULL);
}

static void open_session(void)
{
    Settings settings = preferences_read();
    close_session();
    replace_session(session_new(&settings, NULL, NULL));
    traffic_reset();
}

static void proto_register_imsconf(void)
{
    proto_imsconf = proto_register_protocol("IMS Emergency Conformance", "IMSCONF", "imsconf");
    fields_register(proto_imsconf);
    decoded_register(proto_imsconf);
    msd_register();
    carriers_register();
    preferences_register(proto_imsconf);
    tap_register();
    register_init_routine(open_session);
    register_cleanup_routine(close_session);
    handle = register_dissector("imsconf", dissect_imsconf, proto_imsconf);
    register_postdissector(handle);
}

static void proto_reg_handoff_imsconf(void)
{
    GArray *wanted = hook_attach(handle);
    traffic_attach(wanted);
    nas_attach(wanted);
    carriers_attach();
    msd_attach();
    reports_register();
    statistics_register();
    save_menu_register();
}

void plugin_register(void)
{
    static const proto_plugin PLUGIN = {proto_register_imsconf, proto_reg_handoff_imsconf};
    proto_register_plugin(&PLUGIN);
}

#ifdef HAVE_PLUGIN_DESCRIBE
WS_DLL_PUBLIC uint32_t plugin_describe(void);

uint32_t plugin_describe(void)
{
    return WS_PLUGIN_DESC_DISSECTOR;
}
#endif
