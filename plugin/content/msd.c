/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "content/msd.h"

#define MAX_LATITUDE 324000000
#define MAX_LONGITUDE 648000000
#define MAX_DIRECTION 179
#define OLD_VEHICLE_TYPES 13

static const char VIN_ALPHABET[] = "0123456789ABCDEFGHJKLMNPRSTUVWXYZ";

static const char *const VEHICLE_TYPES[] = {
    "type from an extension",
    "M1 passenger car",
    "M2 bus or coach",
    "M3 bus or coach",
    "N1 light commercial vehicle",
    "N2 heavy duty vehicle",
    "N3 heavy duty vehicle",
    "L1e motorcycle",
    "L2e motorcycle",
    "L3e motorcycle",
    "L4e motorcycle",
    "L5e motorcycle",
    "L6e motorcycle",
    "L7e motorcycle",
    "O trailer",
    "R agricultural trailer",
    "S agricultural towed machine",
    "T agricultural tractor",
    "G off-road vehicle",
    "SA motor caravan",
    "SB armoured vehicle",
    "SC ambulance",
    "SD hearse",
    "other vehicle",
};

typedef struct {
    Arena *arena;
    Msd *msd;
    Slice bytes;
    size_t bit;
    size_t field_start;
    const char *reading; /* names the field, for an error */
} Reader;

static void refuse(Reader *reader, const char *error)
{
    if (!reader->msd->error)
        reader->msd->error = error;
}

static bool has_bits(Reader *reader, size_t count)
{
    if (!reader->msd->error && reader->bit + count > reader->bytes.len * 8)
        refuse(reader, arena_printf(reader->arena, "it is cut short: the bits run out in the %s",
                                    reader->reading));
    return !reader->msd->error;
}

static guint32 read_bits(Reader *reader, guint count)
{
    guint32 value = 0;
    if (!has_bits(reader, count))
        return 0;
    for (; count; count--, reader->bit++)
        value = value << 1 |
                (((guchar)reader->bytes.ptr[reader->bit / 8] >> (7 - reader->bit % 8)) & 1U);
    return value;
}

static void begin_field(Reader *reader, const char *name)
{
    reader->reading = name;
    reader->field_start = reader->bit / 8;
}

static void end_field(Reader *reader, MsdField field)
{
    reader->msd->spans[field] =
        slice_skip(slice_take(reader->bytes, (reader->bit + 7) / 8), reader->field_start);
}

static guint32 read_field(Reader *reader, MsdField field, const char *name, guint bits)
{
    begin_field(reader, name);
    guint32 value = read_bits(reader, bits);
    end_field(reader, field);
    return value;
}

/* X.691 11.9. */
static guint read_length(Reader *reader)
{
    if (!read_bits(reader, 1))
        return read_bits(reader, 7);
    if (read_bits(reader, 1))
        refuse(reader, "it is not UPER: a length claims 16384 bytes or more");
    return read_bits(reader, 14);
}

static Slice read_octets(Reader *reader)
{
    guint length = read_length(reader);
    if (!has_bits(reader, (size_t)length * 8))
        return SLICE_NONE;
    char *octets = arena_alloc(reader->arena, length);
    for (guint i = 0; i < length; i++)
        octets[i] = (char)read_bits(reader, 8);
    return (Slice){octets, length};
}

/* X.691 19.7 to 19.9: a count, one presence bit each, then each addition with its length. */
static void skip_extensions(Reader *reader, bool extended)
{
    if (!extended)
        return;
    reader->reading = "extensions";
    guint count = read_bits(reader, 1) ? read_length(reader) : read_bits(reader, 6) + 1;
    guint present = 0;
    while (count--)
        present += read_bits(reader, 1);
    reader->msd->extensions += present;
    while (present--)
        read_octets(reader);
}

static void read_vehicle_type(Reader *reader)
{
    Msd *msd = reader->msd;
    begin_field(reader, "vehicle type");
    if (!read_bits(reader, 1))
        msd->vehicle_type = read_bits(reader, msd->version == 3 ? 5 : 4) + 1;
    else if (read_bits(reader, 1))
        read_octets(reader);
    else
        read_bits(reader, 6);
    end_field(reader, MSD_VEHICLE_TYPE);
}

static void read_vin(Reader *reader)
{
    begin_field(reader, "VIN");
    for (guint i = 0; i < MSD_VIN_LENGTH; i++) {
        guint index = read_bits(reader, 6);
        if (index < strlen(VIN_ALPHABET))
            reader->msd->vin[i] = VIN_ALPHABET[index];
        else
            refuse(reader, arena_printf(reader->arena,
                                        "it is not UPER: VIN character %u has index %u, above 32",
                                        i + 1, index));
    }
    end_field(reader, MSD_VIN);
}

static void read_propulsion(Reader *reader)
{
    guint count = reader->msd->version == 1 ? PROPULSION_OTHER : PROPULSION_COUNT;
    begin_field(reader, "propulsion");
    bool extended = read_bits(reader, 1);
    guint32 present = read_bits(reader, count);
    for (guint i = 0; i < count; i++)
        reader->msd->propulsion[i] = (present >> (count - 1 - i) & 1) && read_bits(reader, 1);
    skip_extensions(reader, extended);
    end_field(reader, MSD_PROPULSION);
}

static gint32 read_coordinate(Reader *reader, MsdField field, const char *name)
{
    return (gint32)((gint64)read_field(reader, field, name, 32) + G_MININT32);
}

static void read_recent(Reader *reader, guint which)
{
    guint32 both = read_field(reader, MSD_RECENT_1 + which, "recent locations", 20);
    reader->msd->recent[which].latitude = (int)(both >> 10) - 512;
    reader->msd->recent[which].longitude = (int)(both & 0x3ff) - 512;
}

static void read_additional_data(Reader *reader)
{
    GString *oid = g_string_new(NULL);
    begin_field(reader, "additional data");
    Slice arcs = read_octets(reader);
    guint64 arc = 0;
    for (size_t i = 0; i < arcs.len; i++) {
        arc = arc << 7 | ((guchar)arcs.ptr[i] & 0x7fU);
        if (!(arcs.ptr[i] & 0x80)) {
            g_string_append_printf(oid, "%s%" G_GUINT64_FORMAT, oid->len ? "." : "", arc);
            arc = 0;
        } else if (i + 1 == arcs.len) {
            refuse(reader, "it is not UPER: the OID of the additional data ends inside an arc");
        }
    }
    reader->msd->oid = arena_adopt(reader->arena, oid);
    end_field(reader, MSD_OID);

    begin_field(reader, "additional data");
    reader->msd->data = read_octets(reader);
    end_field(reader, MSD_DATA);
}

static void read_message(Reader *reader)
{
    Msd *msd = reader->msd;
    reader->reading = "preamble";
    bool message_extended = read_bits(reader, 1);
    bool has_additional_data = read_bits(reader, 1);
    bool structure_extended = read_bits(reader, 1);
    bool has_recent_1 = msd->version == 3 || read_bits(reader, 1);
    bool has_recent_2 = msd->version == 3 || read_bits(reader, 1);
    bool has_occupants = read_bits(reader, 1);

    msd->identifier = read_field(reader, MSD_IDENTIFIER, "message identifier", 8);
    guint32 control = read_field(reader, MSD_CONTROL, "control flags", 3);
    msd->automatic = control & 4;
    msd->test_call = control & 2;
    msd->position_trusted = control & 1;
    read_vehicle_type(reader);
    read_vin(reader);
    read_propulsion(reader);
    msd->timestamp = read_field(reader, MSD_TIMESTAMP, "timestamp", 32);
    msd->latitude = read_coordinate(reader, MSD_LATITUDE, "latitude");
    msd->longitude = read_coordinate(reader, MSD_LONGITUDE, "longitude");
    msd->direction = read_field(reader, MSD_DIRECTION, "direction", 8);
    if (has_recent_1)
        read_recent(reader, 0);
    if (has_recent_2)
        read_recent(reader, 1);
    if (has_occupants)
        msd->occupants = read_field(reader, MSD_OCCUPANTS, "number of occupants", 8);
    skip_extensions(reader, structure_extended);
    if (has_additional_data)
        read_additional_data(reader);
    skip_extensions(reader, message_extended);
}

static const char *explain_version(Arena *arena, Slice bytes)
{
    bool hex = true;
    bool base64 = true;
    for (size_t i = 0; i < bytes.len; i++) {
        char c = bytes.ptr[i];
        hex &= g_ascii_isxdigit(c) || is_blank(c) || c == ':' || c == 'x';
        base64 &= g_ascii_isalnum(c) || is_blank(c) || c == '+' || c == '/' || c == '=';
    }
    if (hex || base64)
        return hex ? "it is hex text in place of binary" : "it is base64 text in place of binary";
    return arena_printf(arena, "it is not UPER of a known format: the version byte is %u",
                        (guchar)bytes.ptr[0]);
}

Msd *msd_decode(Arena *arena, Slice bytes)
{
    Msd *msd = arena_array(arena, Msd, 1);
    Reader reader = {.arena = arena, .msd = msd, .bytes = bytes};
    msd->version = read_field(&reader, MSD_VERSION, "version", 8);
    if (!msd->error && (msd->version < 1 || msd->version > 3))
        refuse(&reader, explain_version(arena, bytes));
    if (msd->version > 1) {
        reader.reading = "length";
        size_t length = read_length(&reader);
        size_t available = bytes.len - (reader.bit + 7) / 8;
        if (length > available)
            refuse(&reader,
                   arena_printf(arena, "it is cut short: its length says %zu bytes and %zu follow",
                                length, available));
        reader.bytes = slice_take(bytes, reader.bit / 8 + length);
    }
    read_message(&reader);
    msd->trailing = slice_skip(bytes, (reader.bit + 7) / 8);
    return msd;
}

static bool is_within(gint32 value, gint32 bound)
{
    return value >= -bound && value <= bound;
}

static bool has_known_type(const Msd *msd)
{
    return msd->vehicle_type <=
           (msd->version == 3 ? G_N_ELEMENTS(VEHICLE_TYPES) - 1 : OLD_VEHICLE_TYPES);
}

const char *msd_range_problem(Arena *arena, const Msd *msd)
{
    if (msd->latitude != MSD_UNKNOWN_POSITION && !is_within(msd->latitude, MAX_LATITUDE))
        return "the latitude is beyond 90 degrees";
    if (msd->longitude != MSD_UNKNOWN_POSITION && !is_within(msd->longitude, MAX_LONGITUDE))
        return "the longitude is beyond 180 degrees";
    if (msd->direction != MSD_UNKNOWN_OCTET && msd->direction > MAX_DIRECTION)
        return arena_printf(arena, "the direction is %u degrees", msd->direction * 2);
    if (!has_known_type(msd))
        return arena_printf(arena, "vehicle type %u does not exist in version %u",
                            msd->vehicle_type, msd->version);
    return NULL;
}

bool msd_position(const Msd *msd, Position *position)
{
    *position =
        (Position){msd->latitude / MSD_MAS_PER_DEGREE, msd->longitude / MSD_MAS_PER_DEGREE, 0};
    return is_within(msd->latitude, MAX_LATITUDE) && is_within(msd->longitude, MAX_LONGITUDE);
}

const char *msd_vehicle_type_name(const Msd *msd)
{
    return has_known_type(msd) ? VEHICLE_TYPES[msd->vehicle_type] : "invalid type";
}

const char *msd_summary(Arena *arena, const Msd *msd)
{
    Position position;
    if (msd->error)
        return arena_printf(arena, "not decoded: %s", msd->error);
    return arena_printf(arena, "%s%s, %s, VIN %s, %s", msd->automatic ? "automatic" : "manual",
                        msd->test_call ? " test call" : "", msd_vehicle_type_name(msd), msd->vin,
                        msd_position(msd, &position) ? position_show(arena, position)
                                                     : "position unknown");
}
