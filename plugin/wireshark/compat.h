/* SPDX-License-Identifier: GPL-2.0-or-later */
/* epan's headers, and every difference between Wireshark 4.0 and later versions. */
#ifndef IMSCONF_WIRESHARK_COMPAT_H
#define IMSCONF_WIRESHARK_COMPAT_H

#include <wireshark.h>
#include <ws_version.h>

#include <epan/expert.h>
#include <epan/packet.h>
#include <epan/prefs-int.h>
#include <epan/prefs.h>

#define WIRESHARK_AT_LEAST(major, minor)                                                           \
    (WIRESHARK_VERSION_MAJOR * 100 + WIRESHARK_VERSION_MINOR >= (major)*100 + (minor))

#if WIRESHARK_AT_LEAST(4, 2)
#define FIELD_VALUE(item) ((item)->value)
#else
#define FIELD_VALUE(item) (&(item)->value)
#endif

#if WIRESHARK_AT_LEAST(4, 4)
#include <wsutil/plugins.h>
typedef bool PrefBool;
typedef bool HeuristicResult;
#define HAVE_PLUGIN_DESCRIBE 1
#else
typedef gboolean PrefBool;
typedef gboolean HeuristicResult;
#define tvb_child_uncompress_zlib tvb_child_uncompress
#endif

#if WIRESHARK_AT_LEAST(4, 6)
typedef bool StatInitResult;
#define STAT_INIT_RETURN(succeeded) return (succeeded)
#else
typedef void StatInitResult;
/* These versions give a statistic no way to refuse its argument. */
#define STAT_INIT_RETURN(succeeded)                                                                \
    do {                                                                                           \
        if (!(succeeded))                                                                          \
            exit(EXIT_FAILURE);                                                                    \
    } while (0)
#endif

/* A dissector that only passes bytes on, and so stays out of frame.protocols. */
static inline dissector_handle_t wrapper_handle(dissector_t dissector, const char *name,
                                                const char *description)
{
    return create_dissector_handle_with_name_and_description(dissector, -1, name, description);
}

/* Reads a switch of another protocol. */
static inline bool preference_is_on(const char *protocol, const char *name)
{
    pref_t *preference = prefs_find_preference(prefs_find_module(protocol), name);
    return preference && prefs_get_bool_value(preference, pref_current);
}

#endif
