/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The access network and cell of P-Access-Network-Info (RFC 7315, TS 24.229 7.2A.4). */
#ifndef IMSCONF_CONTENT_CELL_H
#define IMSCONF_CONTENT_CELL_H

#include "sip/list.h"

typedef enum {
    ACCESS_UNKNOWN,
    ACCESS_EUTRAN,
    ACCESS_NR,
    ACCESS_UTRAN,
    ACCESS_GERAN,
    ACCESS_WLAN,
    ACCESS_OTHER,
} Access;

typedef struct {
    Access access;
    Slice type;
    const char *parameter; /* that holds the cell or node id on this access; NULL if none does */
    Slice identity;        /* its value */
    const char *lengths;   /* that the value may have, in words */
    bool decoded;          /* the value fits; for a cell, the parts below are set */
    Slice mcc;
    Slice mnc;
    Slice area; /* hex digits */
    Slice cell;
    Slice network; /* NID of a private NR network */
} Cell;

/* Reads the first value that the UE, and not the network, provided. */
Cell cell_read(const SipHeader *header);

#endif
