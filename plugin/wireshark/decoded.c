/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/decoded.h"

#include "base/text.h"
#include "content/imei.h"
#include "wireshark/hook.h"
#include "wireshark/msd.h"

static struct {
    int summary, shape, latitude, longitude, altitude, measures[MEASURE_COUNT], point, srs, map,
        civic, country;
    int method, confidence, holder, timestamp, speed, heading, retransmission, retention;
} hf_location;
static struct {
    int access, mcc, mnc, tac, id, nid, node;
} hf_cell;
static int hf_imei, ett_location, ett_cell;

#define NUMBER_FIELD(id, name, filter, blurb)                                                      \
    FIELD(id, name, "location." filter, FT_DOUBLE, BASE_NONE, NULL, blurb)

static hf_register_info fields[] = {
    STRING_FIELD(hf_location.summary, "Location", "location",
                 "One shape or civic address of a PIDF-LO, in a line"),
    STRING_FIELD(hf_location.shape, "Shape", "location.shape",
                 "Point, Polygon, Circle, Ellipse, ArcBand, Sphere, Ellipsoid, Prism or Civic"),
    NUMBER_FIELD(hf_location.latitude, "Latitude", "latitude",
                 "Degrees north; for a polygon or prism, the mean of its points"),
    NUMBER_FIELD(hf_location.longitude, "Longitude", "longitude", "Degrees east"),
    NUMBER_FIELD(hf_location.altitude, "Altitude (m)", "altitude",
                 "Metres above the WGS 84 ellipsoid"),
    NUMBER_FIELD(hf_location.measures[MEASURE_RADIUS], "Radius (m)", "radius",
                 "Of a circle or sphere"),
    NUMBER_FIELD(hf_location.measures[MEASURE_SEMI_MAJOR], "Semi-major axis (m)", "semi_major_axis",
                 "Of an ellipse or ellipsoid"),
    NUMBER_FIELD(hf_location.measures[MEASURE_SEMI_MINOR], "Semi-minor axis (m)", "semi_minor_axis",
                 "Of an ellipse or ellipsoid"),
    NUMBER_FIELD(hf_location.measures[MEASURE_VERTICAL], "Vertical axis (m)", "vertical_axis",
                 "Of an ellipsoid"),
    NUMBER_FIELD(hf_location.measures[MEASURE_ORIENTATION], "Orientation (degrees)", "orientation",
                 "Of the semi-major axis, from north"),
    NUMBER_FIELD(hf_location.measures[MEASURE_INNER_RADIUS], "Inner radius (m)", "inner_radius",
                 "Of an arc band"),
    NUMBER_FIELD(hf_location.measures[MEASURE_OUTER_RADIUS], "Outer radius (m)", "outer_radius",
                 "Of an arc band"),
    NUMBER_FIELD(hf_location.measures[MEASURE_START_ANGLE], "Start angle (degrees)", "start_angle",
                 "Of an arc band"),
    NUMBER_FIELD(hf_location.measures[MEASURE_OPENING_ANGLE], "Opening angle (degrees)",
                 "opening_angle", "Of an arc band"),
    NUMBER_FIELD(hf_location.measures[MEASURE_HEIGHT], "Height (m)", "height", "Of a prism"),
    STRING_FIELD(hf_location.point, "Point", "location.point", "One point of a polygon or prism"),
    STRING_FIELD(hf_location.srs, "Reference system", "location.srs", "srsName"),
    STRING_FIELD(hf_location.map, "Map", "location.map",
                 "A link to the position on OpenStreetMap; the plugin never opens it"),
    STRING_FIELD(hf_location.civic, "Civic address", "location.civic",
                 "One element of a civic address, as NAME=value"),
    STRING_FIELD(hf_location.country, "Country", "location.country", "Of a civic address"),
    STRING_FIELD(hf_location.method, "Method", "location.method", "How the location was found"),
    NUMBER_FIELD(hf_location.confidence, "Confidence (%)", "confidence",
                 "That the UE is inside the shape"),
    STRING_FIELD(hf_location.holder, "Given for", "location.holder", "tuple, device or person"),
    STRING_FIELD(hf_location.timestamp, "Timestamp", "location.timestamp", "As sent"),
    NUMBER_FIELD(hf_location.speed, "Speed (m/s)", "speed", "RFC 5962"),
    NUMBER_FIELD(hf_location.heading, "Heading (degrees)", "heading", "RFC 5962"),
    STRING_FIELD(hf_location.retransmission, "Retransmission allowed",
                 "location.retransmission_allowed", "From usage-rules"),
    STRING_FIELD(hf_location.retention, "Retention expiry", "location.retention_expiry",
                 "From usage-rules"),
    STRING_FIELD(hf_cell.access, "Access", "cell.access",
                 "The access type of P-Access-Network-Info"),
    STRING_FIELD(hf_cell.mcc, "MCC", "cell.mcc", "Mobile country code, with its leading zeros"),
    STRING_FIELD(hf_cell.mnc, "MNC", "cell.mnc", "Mobile network code, two or three digits"),
    FIELD(hf_cell.tac, "Area code", "cell.tac", FT_UINT32, BASE_DEC_HEX, NULL,
          "Tracking area code; on UTRAN and GERAN the location area code"),
    FIELD(hf_cell.id, "Cell", "cell.id", FT_UINT64, BASE_DEC_HEX, NULL,
          "ECI, NCI, UTRAN cell id or CI"),
    STRING_FIELD(hf_cell.nid, "Network id", "cell.nid", "Of a private NR network"),
    STRING_FIELD(hf_cell.node, "WLAN node", "cell.node_id",
                 "The access point's MAC address, as sent"),
    STRING_FIELD(hf_imei, "IMEI", "imei", "The 15 digits from +sip.instance"),
};

/* Where one decoded thing is drawn, and the bytes that it highlights. */
typedef struct {
    const Canvas *canvas;
    proto_tree *tree;
    int offset;
    int length;
} Spot;

void decoded_register(int protocol)
{
    static int *const subtrees[] = {&ett_location, &ett_cell};
    fields_add(protocol, fields, G_N_ELEMENTS(fields), subtrees, G_N_ELEMENTS(subtrees));
}

static Spot spot_at(const Canvas *canvas, proto_tree *tree, Slice span)
{
    Slice message = hook_bytes(canvas->message);
    bool captured = slice_encloses(message, span);
    return (Spot){canvas, tree, captured ? (int)(span.ptr - message.ptr) : 0,
                  captured ? (int)span.len : 0};
}

static proto_item *add_text(Spot spot, int field, Slice text)
{
    return text.len ? generated(proto_tree_add_string(spot.tree, field, spot.canvas->message,
                                                      spot.offset, spot.length,
                                                      text_show(spot.canvas->arena, text)))
                    : NULL;
}

static void add_number(Spot spot, int field, double value)
{
    generated(proto_tree_add_double(spot.tree, field, spot.canvas->message, spot.offset,
                                    spot.length, value));
}

static void add_if_number(Spot spot, int field, Slice text)
{
    double value = 0;
    if (shape_number(slice_cut_word(&text), &value))
        add_number(spot, field, value);
}

static void draw_shape(Spot spot, const Shape *shape)
{
    Arena *arena = spot.canvas->arena;
    if (shape->has_position) {
        add_number(spot, hf_location.latitude, shape->position.latitude);
        add_number(spot, hf_location.longitude, shape->position.longitude);
        if (shape->has_altitude)
            add_number(spot, hf_location.altitude, shape->position.altitude);
    }
    for (Measure measure = 0; measure < MEASURE_COUNT; measure++) {
        if (shape->has_measure[measure])
            add_number(spot, hf_location.measures[measure], shape->measures[measure]);
    }
    for (guint i = 0; i < shape->corner_count; i++)
        add_text(spot, hf_location.point, slice_of(position_show(arena, shape->corners[i])));
    add_text(spot, hf_location.srs, shape->srs);
    if (shape->has_position)
        proto_item_set_url(
            add_text(spot, hf_location.map, slice_of(position_map_url(arena, shape->position))));
}

static void draw_location(Spot spot, const Location *location)
{
    Arena *arena = spot.canvas->arena;
    spot.tree = proto_item_add_subtree(
        add_text(spot, hf_location.summary, slice_of(location_summary(arena, location))),
        ett_location);
    add_text(spot, hf_location.shape, slice_of(location->shape ? location->shape->name : "Civic"));
    if (location->shape)
        draw_shape(spot, location->shape);
    add_text(spot, hf_location.country, xml_text(xml_child(location->civic, NULL, "country")));
    FOR_EACH_CHILD (item, location->civic)
        add_text(spot, hf_location.civic,
                 slice_of(arena_printf(arena, "%s=%s", arena_copy(arena, item->name),
                                       arena_copy(arena, item->text))));
    add_text(spot, hf_location.method, location->method);
    add_if_number(spot, hf_location.confidence, location->confidence);
    add_if_number(spot, hf_location.speed, location->speed);
    add_if_number(spot, hf_location.heading, location->heading);
    add_text(spot, hf_location.holder, location->holder);
    add_text(spot, hf_location.timestamp, location->timestamp);
    add_text(spot, hf_location.retransmission, location->retransmission_allowed);
    add_text(spot, hf_location.retention, location->retention_expiry);
}

static void draw_cell(const Canvas *canvas, proto_tree *tree, const Cell *cell)
{
    proto_item *item = add_text(spot_at(canvas, tree, cell->type), hf_cell.access, cell->type);
    if (!item)
        return;
    tree = proto_item_add_subtree(item, ett_cell);
    guint64 area = 0;
    guint64 id = 0;
    if (cell->access == ACCESS_WLAN)
        add_text(spot_at(canvas, tree, cell->identity), hf_cell.node, cell->identity);
    if (!cell->decoded || !slice_to_number(cell->area, 16, &area) ||
        !slice_to_number(cell->cell, 16, &id))
        return;
    Spot area_spot = spot_at(canvas, tree, cell->area);
    Spot id_spot = spot_at(canvas, tree, cell->cell);
    add_text(spot_at(canvas, tree, cell->mcc), hf_cell.mcc, cell->mcc);
    add_text(spot_at(canvas, tree, cell->mnc), hf_cell.mnc, cell->mnc);
    generated(proto_tree_add_uint(tree, hf_cell.tac, canvas->message, area_spot.offset,
                                  area_spot.length, (guint32)area));
    generated(proto_tree_add_uint64(tree, hf_cell.id, canvas->message, id_spot.offset,
                                    id_spot.length, id));
    add_text(spot_at(canvas, tree, cell->network), hf_cell.nid, cell->network);
    proto_item_append_text(
        item, ", MCC %s, MNC %s, area %" G_GUINT64_FORMAT ", cell %" G_GUINT64_FORMAT,
        text_show(canvas->arena, cell->mcc), text_show(canvas->arena, cell->mnc), area, id);
}

static bool wants_any(const Canvas *canvas)
{
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        if (canvas_wants(canvas, *fields[i].p_id))
            return true;
    }
    return msd_is_wanted(canvas->root);
}

void decoded_draw(const Canvas *canvas, proto_tree *tree)
{
    SipMessage message;
    Content content = {.arena = canvas->arena, .message = &message};
    if (!wants_any(canvas) ||
        !sip_message_parse(canvas->arena, hook_bytes(canvas->message), FRAMING_WHOLE, &message))
        return;

    for (const LocationPart *item = content_locations(&content); item; item = item->next) {
        for (const Location *location = item->pidf->locations; location; location = location->next)
            draw_location(spot_at(canvas, tree, item->part->bytes), location);
    }
    const MimePart *msd = content_msd_part(&content);
    if (msd) {
        Spot spot = spot_at(canvas, tree, msd->bytes);
        msd_draw_unless_drawn(
            canvas, tree, msd->bytes,
            spot.length ? tvb_new_subset_length(canvas->message, spot.offset, spot.length) : NULL);
    }
    draw_cell(canvas, tree, content_cell(&content));
    Imei imei = imei_parse(sip_instance_id(message.contact.params));
    if (imei.valid)
        add_text(spot_at(canvas, tree, imei.text), hf_imei, slice_of(imei.digits));
}
