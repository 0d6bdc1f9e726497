/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The geodetic shapes of RFC 5491 section 5, and the older GML point of RFC 4119. */
#ifndef IMSCONF_CONTENT_SHAPE_H
#define IMSCONF_CONTENT_SHAPE_H

#include "content/xml.h"

typedef enum {
    MEASURE_RADIUS,
    MEASURE_SEMI_MAJOR,
    MEASURE_SEMI_MINOR,
    MEASURE_VERTICAL,
    MEASURE_ORIENTATION,
    MEASURE_INNER_RADIUS,
    MEASURE_OUTER_RADIUS,
    MEASURE_START_ANGLE,
    MEASURE_OPENING_ANGLE,
    MEASURE_HEIGHT,
    MEASURE_COUNT,
} Measure;

/* Ways in which a well-formed location can be useless or incomplete. */
typedef enum {
    DOUBT_EMPTY,
    DOUBT_COORDINATES,
    DOUBT_SRS,
    DOUBT_UNITS,
    DOUBT_DIMENSIONS,
    DOUBT_POLYGON,
    DOUBT_USAGE_RULES,
    DOUBT_COUNT,
} LocationDoubt;

typedef struct {
    double latitude;
    double longitude;
    double altitude;
} Position;

typedef struct {
    const char *name;
    Slice srs;
    bool has_position;
    bool has_altitude;
    Position position; /* for a polygon, the mean of its corners */
    Position *corners;
    guint corner_count;
    bool has_measure[MEASURE_COUNT];
    double measures[MEASURE_COUNT]; /* metres or degrees */
} Shape;

/* Returns NULL if the element is no shape. Sets the entries of `doubts` that are still NULL. */
Shape *shape_read(Arena *arena, const XmlElement *element, const char *doubts[DOUBT_COUNT]);

/* Such as "Circle 48.2082 N, 16.3738 E, radius 20 m". */
const char *shape_summary(Arena *arena, const Shape *shape);

/* How far from its position the shape reaches, in metres. */
double shape_reach(const Shape *shape);

/* Such as "48.2082 N, 16.3738 E". */
const char *position_show(Arena *arena, Position position);
const char *position_map_url(Arena *arena, Position position);

/* Along the earth's surface, in metres. */
double position_distance(Position a, Position b);

/* A finite decimal number and nothing else. */
bool shape_number(Slice text, double *number);

#endif
