/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The user's own Wireshark configuration, on top of which tshark runs. */
#ifndef IMSCONF_COMMAND_CONFIGURATION_H
#define IMSCONF_COMMAND_CONFIGURATION_H

#include <glib.h>
#include <stdbool.h>

/* True if tshark may decode packets otherwise than it does by default. */
bool configuration_changes_decoding(void);

/* The same for one preference, as NAME:VALUE. */
bool preference_changes_decoding(const char *preference);

/* True if imsconf.report_mask is on, after these preferences, which may be NULL, are set. */
bool configuration_masks_reports(char **overrides);

/* The paths of the configuration's files, and of those that its preferences may name. */
GPtrArray *configuration_files(void);

#endif
