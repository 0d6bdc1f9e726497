/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/map.h"

#include "base/text.h"
#include "report/sink.h"

#include <math.h>

enum { WIDTH = 400, HEIGHT = 280, MARGIN = 36, HEADING_LENGTH = 22, ARC_STEPS = 72 };

#define METRES_PER_DEGREE 111195.0
#define RADIANS (G_PI / 180)
#define SMALLEST_EXTENT_METRES 20.0
#define LARGEST_MEASURE_METRES 2e7

/* Metres from the origin. */
typedef struct {
    double east;
    double north;
} Offset;

typedef struct {
    GString *out;
    Arena *arena;
    Position origin;
    bool has_origin;
    Offset low; /* the corners of all that is drawn */
    Offset high;
    double scale; /* pixels to a metre */
} Map;

/* Flat around the origin, which is exact enough for the few kilometres that matter. */
static Offset locate(Map *map, Position position)
{
    if (!map->has_origin)
        map->origin = position;
    map->has_origin = true;
    return (Offset){remainder(position.longitude - map->origin.longitude, 360) * METRES_PER_DEGREE *
                        cos(map->origin.latitude * RADIANS),
                    remainder(position.latitude - map->origin.latitude, 360) * METRES_PER_DEGREE};
}

/* `bearing` is in degrees clockwise from north. */
static Offset step(Offset from, double bearing, double metres)
{
    double angle = remainder(bearing, 360) * RADIANS;
    metres = CLAMP(metres, -LARGEST_MEASURE_METRES, LARGEST_MEASURE_METRES);
    return (Offset){from.east + metres * sin(angle), from.north + metres * cos(angle)};
}

/* The edge of the shape as a polygon; for a point, nothing. */
static GArray *outline(Map *map, const Shape *shape)
{
    GArray *points = g_array_new(FALSE, FALSE, sizeof(Offset));
    const double *measures = shape->measures;
    Offset centre = locate(map, shape->position);
    for (guint i = 0; i < shape->corner_count; i++) {
        Offset corner = locate(map, shape->corners[i]);
        g_array_append_val(points, corner);
    }
    for (guint i = 0; shape->has_measure[MEASURE_OUTER_RADIUS] && i <= 2 * ARC_STEPS + 1; i++) {
        bool is_outer = i <= ARC_STEPS;
        double part = (double)(is_outer ? i : 2 * ARC_STEPS + 1 - i) / ARC_STEPS;
        double bearing = remainder(measures[MEASURE_START_ANGLE], 360) +
                         part * CLAMP(measures[MEASURE_OPENING_ANGLE], 0, 360);
        Offset point =
            step(centre, bearing, measures[is_outer ? MEASURE_OUTER_RADIUS : MEASURE_INNER_RADIUS]);
        g_array_append_val(points, point);
    }
    double major = fmax(measures[MEASURE_RADIUS], measures[MEASURE_SEMI_MAJOR]);
    double minor = fmax(measures[MEASURE_RADIUS], measures[MEASURE_SEMI_MINOR]);
    for (guint i = 0; major > 0 && i < ARC_STEPS; i++) {
        double angle = 2 * G_PI * i / ARC_STEPS;
        Offset point = step(step(centre, measures[MEASURE_ORIENTATION], major * cos(angle)),
                            measures[MEASURE_ORIENTATION] + 90, minor * sin(angle));
        g_array_append_val(points, point);
    }
    return points;
}

static void take_in(Map *map, Offset point)
{
    map->low = (Offset){fmin(map->low.east, point.east), fmin(map->low.north, point.north)};
    map->high = (Offset){fmax(map->high.east, point.east), fmax(map->high.north, point.north)};
}

static void measure(Map *map, const Carried *carried)
{
    for (const CarriedLocation *location = carried->locations; location;
         location = location->next) {
        if (!location->shape)
            continue;
        g_autoptr(GArray) points = outline(map, location->shape);
        take_in(map, locate(map, location->shape->position));
        for (guint i = 0; i < points->len; i++)
            take_in(map, g_array_index(points, Offset, i));
    }
    for (const CarriedMsd *msd = carried->msds; msd; msd = msd->next) {
        for (guint i = 0; i < msd->track_length; i++)
            take_in(map, locate(map, msd->track[i]));
    }
    map->scale = fmin(
        (WIDTH - 2 * MARGIN) / fmax(map->high.east - map->low.east, SMALLEST_EXTENT_METRES),
        (HEIGHT - 2 * MARGIN) / fmax(map->high.north - map->low.north, SMALLEST_EXTENT_METRES));
}

static const char *pixel(const Map *map, Offset point)
{
    double x = WIDTH / 2.0 + (point.east - (map->low.east + map->high.east) / 2) * map->scale;
    double y = HEIGHT / 2.0 - (point.north - (map->low.north + map->high.north) / 2) * map->scale;
    return arena_printf(map->arena, "%s,%s", text_number(map->arena, x, 1),
                        text_number(map->arena, y, 1));
}

static void draw_dot(const Map *map, Offset point, guint radius, const char *label)
{
    append_markup(map->out,
                  "<g transform=\"translate(%s)\"><circle r=\"%u\"/><title>%s</title></g>",
                  pixel(map, point), radius, label);
}

static void draw_location(Map *map, const CarriedLocation *location)
{
    g_autoptr(GArray) points = outline(map, location->shape);
    g_string_append(map->out, "<g class=\"pidf\"><polygon points=\"");
    for (guint i = 0; i < points->len; i++)
        g_string_append_printf(map->out, "%s ", pixel(map, g_array_index(points, Offset, i)));
    g_string_append(map->out, "\"/>");
    draw_dot(map, locate(map, location->shape->position), 6,
             arena_printf(map->arena, "%s (frame %u)", location->text, location->frame));
    g_string_append(map->out, "</g>\n");
}

static void draw_msd(Map *map, const CarriedMsd *msd)
{
    Offset now = locate(map, msd->track[0]);
    g_string_append(map->out, "<g class=\"msd\"><polyline points=\"");
    for (guint i = 0; i < msd->track_length; i++)
        g_string_append_printf(map->out, "%s ", pixel(map, locate(map, msd->track[i])));
    g_string_append(map->out, "\"/>");
    for (guint i = 0; i < msd->track_length; i++)
        draw_dot(map, locate(map, msd->track[i]), i ? 2 : 4,
                 arena_printf(map->arena, "MSD %u, %s: %s", msd->msd->identifier,
                              i ? "recent position" : "position",
                              position_show(map->arena, msd->track[i])));
    if (msd->msd->direction != MSD_UNKNOWN_OCTET)
        append_markup(map->out,
                      "<path transform=\"translate(%s) rotate(%u)\" d=\"M0 0V-%dl-3 7h6l-3 -7\"/>",
                      pixel(map, now), msd->msd->direction * 2, HEADING_LENGTH);
    g_string_append(map->out, "</g>\n");
}

/* A bar of 1, 2 or 5 times a power of ten, and up to a third of the width. */
static void draw_scale(const Map *map)
{
    double most = WIDTH / 3.0 / map->scale;
    double power = pow(10, floor(log10(most)));
    double metres = power * (most >= 5 * power ? 5 : (most >= 2 * power ? 2 : 1));
    append_markup(
        map->out,
        "<g class=\"plain\"><path class=\"bar\" d=\"M12 %dv5h%sv-5\"/>"
        "<text x=\"16\" y=\"%d\">%s %s</text>"
        "<path d=\"M%d 40V22l-3 7h6l-3 -7\"/><text class=\"mid\" x=\"%d\" y=\"18\">N</text>"
        "</g>\n",
        HEIGHT - 15, text_number(map->arena, metres * map->scale, 1), HEIGHT - 15,
        text_number(map->arena, metres < 1000 ? metres : metres / 1000, 0),
        metres < 1000 ? "m" : "km", WIDTH - 16, WIDTH - 16);
}

void map_write(GString *out, Arena *arena, const Carried *carried)
{
    Map map = {.out = out, .arena = arena};
    bool has_shape = false;
    bool has_track = false;
    measure(&map, carried);
    if (!map.has_origin)
        return;
    append_markup(out,
                  "<figure><svg class=\"map\" role=\"img\" aria-label=\"Positions, to scale\" "
                  "viewBox=\"0 0 %d %d\" width=\"%d\">\n",
                  WIDTH, HEIGHT, WIDTH);
    for (const CarriedLocation *location = carried->locations; location;
         location = location->next) {
        if (location->shape)
            draw_location(&map, location);
        has_shape |= location->shape != NULL;
    }
    for (const CarriedMsd *msd = carried->msds; msd; msd = msd->next) {
        if (msd->track_length)
            draw_msd(&map, msd);
        has_track |= msd->track_length > 0;
    }
    draw_scale(&map);
    g_string_append_printf(
        out, "</svg><figcaption>%s%s</figcaption></figure>\n",
        has_shape ? "<span class=\"pidf\">&#9679; PIDF-LO, with its uncertainty</span>" : "",
        has_track ? "<span class=\"msd\">&#9679; MSD, with heading and recent positions</span>"
                  : "");
}
