/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A private folder for the temporary files of one run. They hold keys and personal data. */
#ifndef IMSCONF_COMMAND_SCRATCH_H
#define IMSCONF_COMMAND_SCRATCH_H

#include <glib.h>

/* NULL, with the error set, if it cannot be made. */
char *scratch_new(GError **error);

/* Removes the folder with its files. */
void scratch_remove(const char *folder);

#endif
