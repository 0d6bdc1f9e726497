/* SPDX-License-Identifier: GPL-2.0-or-later */
/* epan's headers, and every difference between Wireshark 4.0 and later versions. */
#ifndef IMSCONF_WIRESHARK_COMPAT_H
#define IMSCONF_WIRESHARK_COMPAT_H

#include <wireshark.h>
#include <ws_version.h>

#include <epan/expert.h>
#include <epan/packet.h>
#include <epan/prefs.h>

#define WIRESHARK_AT_LEAST(major, minor)                                                           \
    (WIRESHARK_VERSION_MAJOR * 100 + WIRESHARK_VERSION_MINOR >= (major)*100 + (minor))

#if WIRESHARK_AT_LEAST(4, 4)
#include <wsutil/plugins.h>
typedef bool PrefBool;
#define HAVE_PLUGIN_DESCRIBE 1
#else
typedef gboolean PrefBool;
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

#endif
