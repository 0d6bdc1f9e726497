/* SPDX-License-Identifier: GPL-2.0-or-later */
/* PIDF-LO documents (RFC 4119, RFC 5139, RFC 5491), read by namespace. */
#ifndef IMSCONF_CONTENT_PIDF_H
#define IMSCONF_CONTENT_PIDF_H

#include "content/shape.h"

#define PIDF_TYPE "application/pidf+xml"

/* One shape or one civic address. */
typedef struct Location {
    const Shape *shape;
    const XmlElement *civic;
    Slice holder; /* "tuple", "device" or "person" */
    Slice method;
    Slice confidence;
    Slice timestamp;
    Slice retransmission_allowed;
    Slice retention_expiry;
    Slice speed;
    Slice heading;
    struct Location *next;
} Location;

typedef struct {
    XmlDocument document;
    const char *incomplete;  /* what table A.2.1 demands and the document lacks */
    const char *miscounted;  /* set unless each geopriv has one location-info and one usage-rules */
    const char *misplaced;   /* set if no geopriv is in a tuple, device or person */
    bool is_without_geopriv; /* a PIDF that says that no location is known */
    const char *doubts[DOUBT_COUNT];
    Location *locations;
} Pidf;

Pidf *pidf_parse(Arena *arena, Slice bytes, Slice charset);

/* Such as "Circle 48.2082 N, 16.3738 E, radius 20 m (GPS)". */
const char *location_summary(Arena *arena, const Location *location);

#endif
