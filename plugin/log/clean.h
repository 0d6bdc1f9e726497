/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Undoes what editors, terminals and mail do to a whole text. */
#ifndef IMSCONF_LOG_CLEAN_H
#define IMSCONF_LOG_CLEAN_H

#include "base/slice.h"

typedef struct {
    Slice text;
    GArray
        *joins;   /* of guint32: for each line end that was removed, the line of `text` it was in */
    size_t width; /* at which a terminal or logger may have broken the lines; 0: at none */
} CleanText;

/* Works in place. The caller frees `joins`. Binary bytes stay, save by rare chance. */
CleanText log_clean(GString *text);

#endif
