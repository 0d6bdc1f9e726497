/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a message carries. Each piece is decoded when it is first asked for, and only once. */
#ifndef IMSCONF_CONTENT_CONTENT_H
#define IMSCONF_CONTENT_CONTENT_H

#include "content/cell.h"
#include "content/msd.h"
#include "content/pidf.h"
#include "content/sdp.h"
#include "sip/mime.h"

typedef struct LocationPart {
    const MimePart *part;
    const Pidf *pidf;
    struct LocationPart *next;
} LocationPart;

typedef struct {
    Arena *arena;
    const SipMessage *message;

    /* Private: use the functions. */
    guint decoded;
    MimeBody body;
    const MimePart *sdp_part;
    const MimePart *msd_part;
    const MimePart *pidf_part;
    Sdp sdp;
    const Msd *msd;
    LocationPart *locations;
    Cell cell;
} Content;

const MimeBody *content_body(Content *content);

/* The first part of each kind, or NULL. */
const MimePart *content_sdp_part(Content *content);
const MimePart *content_msd_part(Content *content);
const MimePart *content_pidf_part(Content *content);

/* NULL without such a part. */
const Sdp *content_sdp(Content *content);
const Msd *content_msd(Content *content);
const LocationPart *content_locations(Content *content);

const Cell *content_cell(Content *content);

/* A Geolocation header or a PIDF-LO part. */
bool content_has_location(Content *content);

#endif
