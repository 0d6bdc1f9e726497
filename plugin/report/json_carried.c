/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/json_carried.h"

#include "base/text.h"
#include "report/json_values.h"

#define DEGREE_DECIMALS 7

static void write_position(GString *out, Arena *arena, Position position)
{
    json_decimal(out, arena, "latitude", position.latitude, DEGREE_DECIMALS);
    json_decimal(out, arena, "longitude", position.longitude, DEGREE_DECIMALS);
}

static void write_location(GString *out, Arena *arena, const CarriedLocation *location)
{
    const Shape *shape = location->shape;
    json_open(out, NULL, '{');
    json_number(out, "frame", location->frame);
    json_string(out, "shape", location->kind);
    json_string(out, "text", location->text);
    json_string(out, "method", location->method);
    if (shape)
        write_position(out, arena, shape->position);
    if (shape && shape->has_altitude)
        json_decimal(out, arena, "altitude", shape->position.altitude, 2);
    if (shape && shape_reach(shape) > 0)
        json_decimal(out, arena, "uncertainty", shape_reach(shape), 2);
    if (location->civic) {
        json_open(out, "civic", '[');
        FOR_EACH_CHILD (item, location->civic) {
            json_open(out, NULL, '{');
            json_string(out, "name", text_show(arena, item->name));
            json_string(out, "value", text_show(arena, item->text));
            g_string_append_c(out, '}');
        }
        g_string_append_c(out, ']');
    }
    g_string_append_c(out, '}');
}

static void write_msd_fields(GString *out, Arena *arena, const CarriedMsd *shown)
{
    static const char *const PROPULSIONS[PROPULSION_COUNT] = {"gasoline", "diesel",   "cng",  "lpg",
                                                              "electric", "hydrogen", "other"};
    const Msd *msd = shown->msd;
    json_number(out, "version", msd->version);
    json_number(out, "message_identifier", msd->identifier);
    json_boolean(out, "automatic_activation", msd->automatic);
    json_boolean(out, "test_call", msd->test_call);
    json_boolean(out, "position_trusted", msd->position_trusted);
    json_string(out, "vehicle_type", msd_vehicle_type_name(msd));
    json_string(out, "vin", shown->vin);
    json_open(out, "propulsion", '[');
    for (Propulsion kind = 0; kind < PROPULSION_COUNT; kind++) {
        if (msd->propulsion[kind])
            json_string(out, NULL, PROPULSIONS[kind]);
    }
    g_string_append_c(out, ']');
    json_string(out, "timestamp", shown->time);
    if (msd->direction != MSD_UNKNOWN_OCTET)
        json_number(out, "direction", msd->direction * 2);
    if (shown->has_occupants)
        json_number(out, "occupants", msd->occupants);
    if (shown->track_length)
        write_position(out, arena, shown->track[0]);
    json_open(out, "recent", '[');
    for (guint i = 1; i < shown->track_length; i++) {
        json_open(out, NULL, '{');
        write_position(out, arena, shown->track[i]);
        g_string_append_c(out, '}');
    }
    g_string_append_c(out, ']');
}

static void write_msd(GString *out, Arena *arena, const CarriedMsd *shown)
{
    json_open(out, NULL, '{');
    json_number(out, "frame", shown->frame);
    json_string(out, "text", shown->text);
    json_string(out, "acknowledgement", acknowledgement_name(shown->acknowledgement));
    json_number_or_null(out, "answer_frame", shown->answer_frame);
    if (!shown->msd->error)
        write_msd_fields(out, arena, shown);
    g_string_append_c(out, '}');
}

void json_write_carried(GString *out, Arena *arena, const Carried *carried)
{
    json_string(out, "urn", carried->urn);
    json_string(out, "access", carried->access);
    json_string(out, "cell", carried->cell);
    json_string(out, "imei", carried->imei);
    json_open(out, "locations", '[');
    for (const CarriedLocation *location = carried->locations; location; location = location->next)
        write_location(out, arena, location);
    g_string_append_c(out, ']');
    json_open(out, "msds", '[');
    for (const CarriedMsd *msd = carried->msds; msd; msd = msd->next)
        write_msd(out, arena, msd);
    g_string_append_c(out, ']');
}
