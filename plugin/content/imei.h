/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The IMEI URN (RFC 7254). */
#ifndef IMSCONF_CONTENT_IMEI_H
#define IMSCONF_CONTENT_IMEI_H

#include "base/slice.h"

#define IMEI_URN_PREFIX "urn:gsma:imei:"
#define IMEI_DIGITS 15

typedef struct {
    bool valid;
    char digits[IMEI_DIGITS + 1];
    Slice text;       /* as sent: 8, 6 and 1 digits */
    Slice parameters; /* svn and vers, if there are any */
} Imei;

Imei imei_parse(Slice urn);

#endif
