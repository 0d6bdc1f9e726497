/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How the plugin tells the imsconf command how far tshark has read. */
#ifndef IMSCONF_CONTEXT_PROGRESS_MARK_H
#define IMSCONF_CONTEXT_PROGRESS_MARK_H

/* Set in tshark's environment if the command shows progress. */
#define PROGRESS_VARIABLE "IMSCONF_PROGRESS"

/* Begins a line on standard error, which goes on with an offset in the file. */
#define PROGRESS_MARK "imsconf-progress: "

#endif
