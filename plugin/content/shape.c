/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "content/shape.h"

#include "base/text.h"

#include <math.h>

#define NS_GML "http://www.opengis.net/gml"
#define NS_OLD_GML "urn:opengis:specification:gml:schema-xsd:feature:v3.0"
#define NS_SHAPES "http://www.opengis.net/pidflo/1.0"
#define SRS_2D "urn:ogc:def:crs:EPSG::4326"
#define SRS_3D "urn:ogc:def:crs:EPSG::4979"
#define UOM_METRES "urn:ogc:def:uom:EPSG::9001"
#define UOM_RADIANS "urn:ogc:def:uom:EPSG::9101"
#define UOM_DEGREES "urn:ogc:def:uom:EPSG::9102"
#define EARTH_RADIUS_METRES 6371000.0
#define HAS(measure) (1U << MEASURE_##measure)

static const struct {
    const char *element;
    const char *label;
    bool is_angle;
} MEASURES[MEASURE_COUNT] = {
    {"radius", "radius", false},
    {"semiMajorAxis", "semi-major axis", false},
    {"semiMinorAxis", "semi-minor axis", false},
    {"verticalAxis", "vertical axis", false},
    {"orientation", "orientation", true},
    {"innerRadius", "inner radius", false},
    {"outerRadius", "outer radius", false},
    {"startAngle", "start angle", true},
    {"openingAngle", "opening angle", true},
    {"height", "height", false},
};

typedef struct {
    const char *space;
    const char *name;
    guint dimensions; /* 0: two or three */
    bool has_ring;
    guint measures;
} ShapeKind;

static const ShapeKind KINDS[] = {
    {NS_GML, "Point", 0, false, 0},
    {NS_OLD_GML, "Point", 0, false, 0},
    {NS_GML, "Polygon", 0, true, 0},
    {NS_SHAPES, "Circle", 2, false, HAS(RADIUS)},
    {NS_SHAPES, "Ellipse", 2, false, HAS(SEMI_MAJOR) | HAS(SEMI_MINOR) | HAS(ORIENTATION)},
    {NS_SHAPES, "ArcBand", 2, false,
     HAS(INNER_RADIUS) | HAS(OUTER_RADIUS) | HAS(START_ANGLE) | HAS(OPENING_ANGLE)},
    {NS_SHAPES, "Sphere", 3, false, HAS(RADIUS)},
    {NS_SHAPES, "Ellipsoid", 3, false,
     HAS(SEMI_MAJOR) | HAS(SEMI_MINOR) | HAS(VERTICAL) | HAS(ORIENTATION)},
    {NS_SHAPES, "Prism", 3, true, HAS(HEIGHT)},
};

typedef struct {
    Arena *arena;
    Shape *shape;
    const char **doubts;
    guint dimensions; /* that the reference system or the kind of shape demands; 0 for any */
} Reader;

G_GNUC_PRINTF(3, 4)
static void doubt(Reader *reader, LocationDoubt kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!reader->doubts[kind])
        reader->doubts[kind] = arena_vprintf(reader->arena, format, arguments);
    va_end(arguments);
}

bool shape_number(Slice text, double *number)
{
    char digits[64] = "";
    char *end = NULL;
    if (!text.len || text.len >= sizeof digits)
        return false;
    memcpy(digits, text.ptr, text.len);
    *number = g_ascii_strtod(digits, &end);
    return end == digits + text.len && isfinite(*number) && !strpbrk(digits, "xX");
}

/* The older form also writes 37:46:30N. */
static bool old_coordinate(Slice text, double *degrees)
{
    int hemisphere = text.len ? g_ascii_toupper(text.ptr[text.len - 1]) : 'N';
    if (!strchr("NSEW", hemisphere))
        return shape_number(text, degrees);
    Slice rest = slice_take(text, text.len - 1);
    double unit = hemisphere == 'S' || hemisphere == 'W' ? -1 : 1;
    *degrees = 0;
    do {
        double part = 0;
        if (!shape_number(slice_cut(&rest, ':'), &part))
            return false;
        *degrees += part * unit;
        unit /= 60;
    } while (rest.ptr);
    return true;
}

static void read_srs(Reader *reader, const ShapeKind *kind, const XmlElement *element)
{
    Slice srs = reader->shape->srs = xml_attribute(element, "srsName");
    if (slice_is(srs, SRS_2D) ||
        (slice_is(srs, "epsg:4326") && xml_child(element, NULL, "coordinates")))
        reader->dimensions = 2;
    else if (slice_is(srs, SRS_3D))
        reader->dimensions = 3;
    else if (srs.ptr)
        doubt(reader, DOUBT_SRS, "%s has srsName \"%s\"", kind->name,
              text_show(reader->arena, srs));
    else
        doubt(reader, DOUBT_SRS, "%s has no srsName", kind->name);

    if (reader->dimensions && kind->dimensions && reader->dimensions != kind->dimensions)
        doubt(reader, DOUBT_DIMENSIONS, "%s has %u dimensions, but its srsName has %u", kind->name,
              kind->dimensions, reader->dimensions);
    if (!reader->dimensions)
        reader->dimensions = kind->dimensions;
}

/* Reads `count` numbers off `rest`. */
static bool read_position(Reader *reader, Slice *rest, guint count, bool old_form,
                          Position *position)
{
    double values[3] = {0};
    for (guint i = 0; i < count; i++) {
        Slice word = slice_cut_word(rest);
        if (!(old_form ? old_coordinate : shape_number)(word, &values[i])) {
            doubt(reader, DOUBT_COORDINATES, "the coordinate \"%s\" is no number",
                  text_show(reader->arena, word));
            return false;
        }
    }
    *position = (Position){values[0], values[1], values[2]};
    if (fabs(position->latitude) > 90 || fabs(position->longitude) > 180)
        doubt(reader, DOUBT_COORDINATES, "the position %s is out of range",
              position_show(reader->arena, *position));
    else if (position->latitude == 0 && position->longitude == 0)
        doubt(reader, DOUBT_COORDINATES, "the position is 0,0");
    reader->shape->has_altitude = count == 3;
    return true;
}

static guint count_words(Slice text)
{
    guint count = 0;
    while (slice_cut_word(&text).len)
        count++;
    return count;
}

static bool read_pos(Reader *reader, Slice text, bool old_form, Position *position)
{
    guint count = count_words(text);
    if (count < 2 || count > 3 || (reader->dimensions && count != reader->dimensions))
        doubt(reader, count ? DOUBT_DIMENSIONS : DOUBT_COORDINATES,
              "a position of the %s has %u number%s", reader->shape->name, count,
              text_plural(count));
    return count > 0 && read_position(reader, &text, MIN(count, 3), old_form, position) &&
           count >= 2;
}

static void read_centre(Reader *reader, const XmlElement *element)
{
    Shape *shape = reader->shape;
    const XmlElement *pos = xml_child(element, NS_GML, "pos");
    const XmlElement *coordinates = xml_child(element, NULL, "coordinates");
    if (!pos)
        pos = xml_child(element, NS_OLD_GML, "pos");
    if (pos)
        shape->has_position = read_pos(reader, pos->text, false, &shape->position);
    else if (coordinates)
        shape->has_position = read_pos(
            reader, slice_of(g_strdelimit(arena_copy(reader->arena, coordinates->text), ",", ' ')),
            true, &shape->position);
    else
        doubt(reader, DOUBT_COORDINATES, "%s has no gml:pos", shape->name);
}

static bool read_corners(Reader *reader, const XmlElement *ring)
{
    Shape *shape = reader->shape;
    Slice list = xml_text(xml_child(ring, NS_GML, "posList"));
    guint dimensions = reader->dimensions ? reader->dimensions : 2;
    guint numbers = count_words(list);
    if (numbers % dimensions) {
        doubt(reader, DOUBT_DIMENSIONS,
              "posList has %u numbers, which are no points of %u dimensions", numbers, dimensions);
        return false;
    }
    guint capacity = numbers / dimensions;
    FOR_EACH_CHILD (child, ring)
        capacity++;
    shape->corners = arena_array(reader->arena, Position, capacity);

    for (guint i = 0; i < numbers / dimensions; i++) {
        if (!read_position(reader, &list, dimensions, false, &shape->corners[shape->corner_count]))
            return false;
        shape->corner_count++;
    }
    FOR_EACH_CHILD (child, ring) {
        if (!xml_is(child, NS_GML, "pos"))
            continue;
        if (!read_pos(reader, child->text, false, &shape->corners[shape->corner_count]))
            return false;
        shape->corner_count++;
    }
    return true;
}

static void read_ring(Reader *reader, const XmlElement *element)
{
    Shape *shape = reader->shape;
    const XmlElement *base = xml_child(element, NS_SHAPES, "base");
    const XmlElement *polygon = base ? xml_child(base, NS_GML, "Polygon") : element;
    if (!read_corners(reader,
                      xml_child(xml_child(polygon, NS_GML, "exterior"), NS_GML, "LinearRing")))
        return;
    if (shape->corner_count < 4)
        doubt(reader, DOUBT_POLYGON, "the polygon has only %u point%s", shape->corner_count,
              text_plural(shape->corner_count));
    if (shape->corner_count < 2)
        return;

    Position first = shape->corners[0];
    Position last = shape->corners[shape->corner_count - 1];
    if (first.latitude == last.latitude && first.longitude == last.longitude &&
        first.altitude == last.altitude)
        shape->corner_count--;
    else
        doubt(reader, DOUBT_POLYGON, "the polygon is open: its last point is not its first");

    /* Offsets from the first corner keep the mean right across the 180th meridian. */
    shape->position = first;
    for (guint i = 1; i < shape->corner_count; i++) {
        shape->position.latitude +=
            (shape->corners[i].latitude - first.latitude) / shape->corner_count;
        shape->position.longitude +=
            remainder(shape->corners[i].longitude - first.longitude, 360) / shape->corner_count;
    }
    shape->position.longitude = remainder(shape->position.longitude, 360);
    shape->has_position = true;
}

static void read_measure(Reader *reader, const XmlElement *element, Measure measure)
{
    Shape *shape = reader->shape;
    const char *name = MEASURES[measure].element;
    const XmlElement *child = xml_child(element, NS_SHAPES, name);
    if (!child) {
        doubt(reader, DOUBT_DIMENSIONS, "%s has no %s", shape->name, name);
        return;
    }
    double value = 0;
    bool is_angle = MEASURES[measure].is_angle;
    bool is_number = shape_number(child->text, &value);
    if (!is_number || (!is_angle && value < 0))
        doubt(reader, DOUBT_DIMENSIONS, "%s is \"%s\"", name,
              text_show(reader->arena, child->text));

    Slice unit = xml_attribute(child, "uom");
    if (is_angle && slice_is(unit, UOM_RADIANS)) {
        value *= 180 / G_PI;
    } else if (!unit.ptr) {
        doubt(reader, DOUBT_UNITS, "%s has no uom", name);
    } else if (!slice_is(unit, is_angle ? UOM_DEGREES : UOM_METRES)) {
        doubt(reader, DOUBT_UNITS, "%s has uom \"%s\"", name, text_show(reader->arena, unit));
        return;
    }
    shape->has_measure[measure] = is_number;
    shape->measures[measure] = is_number ? value : 0;
}

Shape *shape_read(Arena *arena, const XmlElement *element, const char *doubts[DOUBT_COUNT])
{
    const ShapeKind *kind = KINDS;
    while (!xml_is(element, kind->space, kind->name)) {
        if (++kind == KINDS + G_N_ELEMENTS(KINDS))
            return NULL;
    }
    Reader reader = {arena, arena_array(arena, Shape, 1), doubts, 0};
    reader.shape->name = kind->name;
    read_srs(&reader, kind, element);
    (kind->has_ring ? read_ring : read_centre)(&reader, element);
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++) {
        if (kind->measures & (1U << measure))
            read_measure(&reader, element, measure);
    }
    return reader.shape;
}

const char *position_show(Arena *arena, Position position)
{
    return arena_printf(arena, "%s %c, %s %c", text_number(arena, fabs(position.latitude), 6),
                        position.latitude < 0 ? 'S' : 'N',
                        text_number(arena, fabs(position.longitude), 6),
                        position.longitude < 0 ? 'W' : 'E');
}

const char *position_map_url(Arena *arena, Position position)
{
    return arena_printf(arena, "https://www.openstreetmap.org/?mlat=%s&mlon=%s&zoom=16",
                        text_number(arena, position.latitude, 6),
                        text_number(arena, position.longitude, 6));
}

double position_distance(Position a, Position b)
{
    const double radians = G_PI / 180;
    double north = sin((b.latitude - a.latitude) * radians / 2);
    double east = sin((b.longitude - a.longitude) * radians / 2);
    double haversine =
        north * north + cos(a.latitude * radians) * cos(b.latitude * radians) * east * east;
    return 2 * EARTH_RADIUS_METRES * asin(sqrt(CLAMP(haversine, 0, 1)));
}

const char *shape_summary(Arena *arena, const Shape *shape)
{
    GString *text = g_string_new(shape->name);
    if (shape->has_position && shape->corner_count)
        g_string_append_printf(text, " of %u points around", shape->corner_count);
    g_string_append_printf(text, " %s",
                           shape->has_position ? position_show(arena, shape->position)
                                               : "without a position");
    if (shape->has_position && shape->has_altitude)
        g_string_append_printf(text, ", altitude %s m",
                               text_number(arena, shape->position.altitude, 2));
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++) {
        if (shape->has_measure[measure])
            g_string_append_printf(text, ", %s %s %s", MEASURES[measure].label,
                                   text_number(arena, shape->measures[measure], 2),
                                   MEASURES[measure].is_angle ? "deg" : "m");
    }
    return arena_adopt(arena, text);
}

double shape_reach(const Shape *shape)
{
    double reach =
        fmax(shape->measures[MEASURE_RADIUS],
             fmax(shape->measures[MEASURE_SEMI_MAJOR], shape->measures[MEASURE_OUTER_RADIUS]));
    for (guint i = 0; i < shape->corner_count; i++)
        reach = fmax(reach, position_distance(shape->position, shape->corners[i]));
    return reach;
}
