/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/msd.h"

#include "base/text.h"
#include "wireshark/hook.h"

#include <epan/proto_data.h>

#define RECENT_STEP_MAS 100

static int proto_msd = -1;
static int ett_msd;
static struct {
    int error, version, identifier, automatic, test_call, trusted, vehicle_type, vin,
        propulsion[PROPULSION_COUNT];
    int timestamp, latitude, longitude, map, direction, recent[2][2], occupants, oid, data, unknown,
        extensions, trailing;
} hf_msd;

#define FLAG_FIELD(id, name, filter, blurb)                                                        \
    FIELD(id, name, "msd." filter, FT_BOOLEAN, BASE_NONE, NULL, blurb)
#define COUNT_FIELD(id, name, filter, blurb)                                                       \
    FIELD(id, name, "msd." filter, FT_UINT32, BASE_DEC, NULL, blurb)
#define DEGREES_FIELD(id, name, filter, blurb)                                                     \
    FIELD(id, name, "msd." filter, FT_DOUBLE, BASE_NONE, NULL, blurb)

static hf_register_info fields[] = {
    STRING_FIELD(hf_msd.error, "Not decoded", "msd.error", "Why the bytes are no MSD"),
    COUNT_FIELD(hf_msd.version, "Format version", "version",
                "1 (EN 15722:2011), 2 (2015) or 3 (2020)"),
    COUNT_FIELD(hf_msd.identifier, "Message identifier", "message_identifier",
                "1 in the first MSD of a call, one more in each later one"),
    FLAG_FIELD(hf_msd.automatic, "Automatic activation", "automatic_activation",
               "False for a manual eCall"),
    FLAG_FIELD(hf_msd.test_call, "Test call", "test_call", "False for a real emergency"),
    FLAG_FIELD(hf_msd.trusted, "Position can be trusted", "position_trusted",
               "False for low confidence"),
    COUNT_FIELD(hf_msd.vehicle_type, "Vehicle type", "vehicle_type",
                "From 1 (M1); 0 for a type from an extension"),
    STRING_FIELD(hf_msd.vin, "VIN", "msd.vin", "Vehicle identification number"),
    FLAG_FIELD(hf_msd.propulsion[PROPULSION_GASOLINE], "Gasoline tank", "propulsion.gasoline",
               "Energy storage"),
    FLAG_FIELD(hf_msd.propulsion[PROPULSION_DIESEL], "Diesel tank", "propulsion.diesel",
               "Energy storage"),
    FLAG_FIELD(hf_msd.propulsion[PROPULSION_CNG], "Compressed natural gas", "propulsion.cng",
               "Energy storage"),
    FLAG_FIELD(hf_msd.propulsion[PROPULSION_LPG], "Liquid propane gas", "propulsion.lpg",
               "Energy storage"),
    FLAG_FIELD(hf_msd.propulsion[PROPULSION_ELECTRIC], "Electric energy storage",
               "propulsion.electric", "Energy storage"),
    FLAG_FIELD(hf_msd.propulsion[PROPULSION_HYDROGEN], "Hydrogen storage", "propulsion.hydrogen",
               "Energy storage"),
    FLAG_FIELD(hf_msd.propulsion[PROPULSION_OTHER], "Other storage", "propulsion.other",
               "Energy storage; from version 2"),
    FIELD(hf_msd.timestamp, "Timestamp", "msd.timestamp", FT_ABSOLUTE_TIME, ABSOLUTE_TIME_UTC, NULL,
          "Of the incident"),
    DEGREES_FIELD(hf_msd.latitude, "Latitude", "latitude", "Degrees north"),
    DEGREES_FIELD(hf_msd.longitude, "Longitude", "longitude", "Degrees east"),
    STRING_FIELD(hf_msd.map, "Map", "msd.map",
                 "A link to the position on OpenStreetMap; the plugin never opens it"),
    COUNT_FIELD(hf_msd.direction, "Direction (degrees)", "direction", "Of travel, from north"),
    DEGREES_FIELD(hf_msd.recent[0][0], "Recent location N1, latitude delta", "n1.latitude_delta",
                  "Degrees, from the position"),
    DEGREES_FIELD(hf_msd.recent[0][1], "Recent location N1, longitude delta", "n1.longitude_delta",
                  "Degrees, from the position"),
    DEGREES_FIELD(hf_msd.recent[1][0], "Recent location N2, latitude delta", "n2.latitude_delta",
                  "Degrees, from N1"),
    DEGREES_FIELD(hf_msd.recent[1][1], "Recent location N2, longitude delta", "n2.longitude_delta",
                  "Degrees, from N1"),
    COUNT_FIELD(hf_msd.occupants, "Occupants", "occupants",
                "Called passengers in versions 1 and 2"),
    STRING_FIELD(hf_msd.oid, "Additional data OID", "msd.additional_oid", "A relative OID"),
    FIELD(hf_msd.data, "Additional data", "msd.additional_data", FT_BYTES, BASE_NONE, NULL,
          "Its bytes"),
    STRING_FIELD(hf_msd.unknown, "Unknown", "msd.unknown",
                 "The name of a field that the vehicle sent as unknown; that field is then absent"),
    COUNT_FIELD(hf_msd.extensions, "Extensions skipped", "extensions",
                "Additions of a later edition"),
    COUNT_FIELD(hf_msd.trailing, "Trailing bytes", "trailing_bytes", "After the encoded MSD"),
};

typedef struct {
    Arena *arena;
    proto_tree *tree;
    tvbuff_t *tvb;
    Slice bytes; /* that the tvb holds; SLICE_NONE if nothing is to be highlighted */
    const Msd *msd;
} MsdTree;

static int offset_of(const MsdTree *out, Slice span)
{
    return slice_encloses(out->bytes, span) ? (int)(span.ptr - out->bytes.ptr) : 0;
}

static int length_of(const MsdTree *out, Slice span)
{
    return slice_encloses(out->bytes, span) ? (int)span.len : 0;
}

/* The tvb, offset and length arguments of proto_tree_add_*(). */
#define SPAN(out, span) (out)->tvb, offset_of(out, span), length_of(out, span)
#define AT(out, field) SPAN(out, (out)->msd->spans[field])

/* Draws "unknown" in the field's place if it is, and says whether the value is still to be drawn.
 */
static bool is_known(const MsdTree *out, MsdField field, int id, bool unknown)
{
    const header_field_info *info = proto_registrar_get_nth((guint)id);
    if (unknown)
        proto_tree_add_string_format(out->tree, hf_msd.unknown, AT(out, field),
                                     strrchr(info->abbrev, '.') + 1, "%s: unknown", info->name);
    return !unknown;
}

static void draw_vehicle(const MsdTree *out)
{
    const Msd *msd = out->msd;
    proto_tree *tree = out->tree;
    proto_tree_add_uint(tree, hf_msd.version, AT(out, MSD_VERSION), msd->version);
    proto_tree_add_uint(tree, hf_msd.identifier, AT(out, MSD_IDENTIFIER), msd->identifier);
    proto_tree_add_boolean(tree, hf_msd.automatic, AT(out, MSD_CONTROL), msd->automatic);
    proto_tree_add_boolean(tree, hf_msd.test_call, AT(out, MSD_CONTROL), msd->test_call);
    proto_tree_add_boolean(tree, hf_msd.trusted, AT(out, MSD_CONTROL), msd->position_trusted);
    proto_tree_add_uint_format_value(tree, hf_msd.vehicle_type, AT(out, MSD_VEHICLE_TYPE),
                                     msd->vehicle_type, "%s (%u)", msd_vehicle_type_name(msd),
                                     msd->vehicle_type);
    proto_tree_add_string(tree, hf_msd.vin, AT(out, MSD_VIN), msd->vin);
    for (Propulsion kind = 0; kind < (msd->version == 1 ? PROPULSION_OTHER : PROPULSION_COUNT);
         kind++)
        proto_tree_add_boolean(tree, hf_msd.propulsion[kind], AT(out, MSD_PROPULSION),
                               msd->propulsion[kind]);
}

static void draw_delta(const MsdTree *out, guint which, guint axis, int steps)
{
    double degrees = steps * RECENT_STEP_MAS / MSD_MAS_PER_DEGREE;
    proto_tree_add_double_format_value(
        out->tree, hf_msd.recent[which][axis], AT(out, MSD_RECENT_1 + which), degrees,
        "%s degrees (%d steps)", text_number(out->arena, degrees, 7), steps);
}

static void draw_incident(const MsdTree *out)
{
    const Msd *msd = out->msd;
    proto_tree *tree = out->tree;
    Position position;
    bool valid = msd_position(msd, &position);
    if (is_known(out, MSD_TIMESTAMP, hf_msd.timestamp, !msd->timestamp))
        proto_tree_add_time(tree, hf_msd.timestamp, AT(out, MSD_TIMESTAMP),
                            &(nstime_t){msd->timestamp, 0});
    if (is_known(out, MSD_LATITUDE, hf_msd.latitude, msd->latitude == MSD_UNKNOWN_POSITION))
        proto_tree_add_double_format_value(tree, hf_msd.latitude, AT(out, MSD_LATITUDE),
                                           position.latitude, "%s",
                                           text_number(out->arena, position.latitude, 7));
    if (is_known(out, MSD_LONGITUDE, hf_msd.longitude, msd->longitude == MSD_UNKNOWN_POSITION))
        proto_tree_add_double_format_value(tree, hf_msd.longitude, AT(out, MSD_LONGITUDE),
                                           position.longitude, "%s",
                                           text_number(out->arena, position.longitude, 7));
    if (valid)
        proto_item_set_url(generated(proto_tree_add_string(
            tree, hf_msd.map, out->tvb, 0, 0, position_map_url(out->arena, position))));
    if (is_known(out, MSD_DIRECTION, hf_msd.direction, msd->direction == MSD_UNKNOWN_OCTET))
        proto_tree_add_uint(tree, hf_msd.direction, AT(out, MSD_DIRECTION), msd->direction * 2);
    for (guint which = 0; which < G_N_ELEMENTS(msd->recent); which++) {
        if (msd->spans[MSD_RECENT_1 + which].ptr) {
            draw_delta(out, which, 0, msd->recent[which].latitude);
            draw_delta(out, which, 1, msd->recent[which].longitude);
        }
    }
    if (msd->spans[MSD_OCCUPANTS].ptr &&
        is_known(out, MSD_OCCUPANTS, hf_msd.occupants, msd->occupants == MSD_UNKNOWN_OCTET))
        proto_tree_add_uint(tree, hf_msd.occupants, AT(out, MSD_OCCUPANTS), msd->occupants);
}

static void draw_extras(const MsdTree *out)
{
    const Msd *msd = out->msd;
    if (msd->oid)
        proto_tree_add_string(out->tree, hf_msd.oid, AT(out, MSD_OID), msd->oid);
    if (msd->data.len)
        proto_tree_add_bytes_with_length(out->tree, hf_msd.data, AT(out, MSD_DATA),
                                         (const guint8 *)msd->data.ptr, (int)msd->data.len);
    if (msd->extensions)
        generated(
            proto_tree_add_uint(out->tree, hf_msd.extensions, out->tvb, 0, 0, msd->extensions));
    if (msd->trailing.len)
        proto_tree_add_uint(out->tree, hf_msd.trailing, SPAN(out, msd->trailing),
                            (guint32)msd->trailing.len);
}

static void draw(MsdTree out, Slice bytes)
{
    out.msd = msd_decode(out.arena, bytes);
    proto_item *item =
        proto_tree_add_item(out.tree, proto_msd, out.tvb, 0, (int)out.bytes.len, ENC_NA);
    proto_item_append_text(item, ": %s", msd_summary(out.arena, out.msd));
    out.tree = proto_item_add_subtree(item, ett_msd);
    if (out.msd->error) {
        proto_tree_add_string(out.tree, hf_msd.error, SPAN(&out, bytes), out.msd->error);
        return;
    }
    draw_vehicle(&out);
    draw_incident(&out);
    draw_extras(&out);
}

bool msd_is_wanted(proto_tree *root)
{
    /* Wanting any of its fields counts as wanting the protocol. */
    return proto_field_is_referenced(root, proto_msd);
}

/* The frame remembers each MSD that the dissector drew by its start, so that none is drawn twice.
 */
static guint32 drawn_key(Slice bytes)
{
    return (guint32)slice_hash(slice_take(bytes, 16), 0);
}

static int dissect_msd(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data _U_)
{
    Slice bytes = hook_bytes(tvb);
    if (current_session() && tree && msd_is_wanted(tree)) {
        Arena *arena = session_scratch(current_session());
        arena_reset(arena);
        draw((MsdTree){arena, tree, tvb, bytes, NULL}, bytes);
        p_add_proto_data(pinfo->pool, pinfo, proto_msd, drawn_key(bytes), tvb);
    }
    return (int)bytes.len;
}

void msd_draw_unless_drawn(const Canvas *canvas, proto_tree *tree, Slice bytes, tvbuff_t *tvb)
{
    if (!p_get_proto_data(canvas->pinfo->pool, canvas->pinfo, proto_msd, drawn_key(bytes)))
        draw((MsdTree){canvas->arena, tree, tvb ? tvb : canvas->frame, tvb ? bytes : SLICE_NONE,
                       NULL},
             bytes);
    else if (canvas->visible)
        proto_tree_add_subtree_format(tree, tvb ? tvb : canvas->frame, 0, tvb ? (int)bytes.len : 0,
                                      ett_msd, NULL, "MSD: %s (fields under the SIP body)",
                                      msd_summary(canvas->arena, msd_decode(canvas->arena, bytes)));
}

void msd_register(void)
{
    static int *const subtrees[] = {&ett_msd};
    proto_msd = proto_register_protocol("eCall Minimum Set of Data", "eCall MSD", "imsconf.msd");
    fields_add(proto_msd, fields, G_N_ELEMENTS(fields), subtrees, G_N_ELEMENTS(subtrees));
}

void msd_attach(void)
{
    g_autofree char *media_type = g_ascii_strdown(MSD_TYPE, -1);
    dissector_add_string("media_type", media_type, create_dissector_handle(dissect_msd, proto_msd));
}
