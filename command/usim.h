/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A test USIM's keys, which must stay off every command line: all users can read those. */
#ifndef IMSCONF_COMMAND_USIM_H
#define IMSCONF_COMMAND_USIM_H

#include "context/settings.h"

/* Fills in the keys that the settings lack from `path`, which may be NULL, and then from the
 * environment. Returns the mistake, or NULL. */
const char *usim_complete(Settings *settings, Arena *arena, const char *path);

/* True if the preference, as NAME:VALUE, is one of the keys. It is then in the settings. */
bool usim_take_preference(Settings *settings, const char *preference);

/* Overwrites the keys in this process's own arguments. */
void usim_wipe_arguments(const Settings *settings, char **arguments);

#endif
