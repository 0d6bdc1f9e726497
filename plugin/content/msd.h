/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The eCall minimum set of data (EN 15722), format versions 1 to 3, in unaligned PER. */
#ifndef IMSCONF_CONTENT_MSD_H
#define IMSCONF_CONTENT_MSD_H

#include "content/shape.h"

#define MSD_TYPE "application/EmergencyCallData.eCall.MSD"
#define MSD_PACKAGE "EmergencyCallData.eCall.MSD"
#define MSD_MAX_BYTES 140
#define MSD_VIN_LENGTH 17
#define MSD_UNKNOWN_POSITION G_MAXINT32
#define MSD_UNKNOWN_OCTET 255
#define MSD_MAS_PER_DEGREE 3600000.0

typedef enum {
    PROPULSION_GASOLINE,
    PROPULSION_DIESEL,
    PROPULSION_CNG,
    PROPULSION_LPG,
    PROPULSION_ELECTRIC,
    PROPULSION_HYDROGEN,
    PROPULSION_OTHER,
    PROPULSION_COUNT,
} Propulsion;

/* The fields in wire order, for their place in the bytes. */
typedef enum {
    MSD_VERSION,
    MSD_IDENTIFIER,
    MSD_CONTROL,
    MSD_VEHICLE_TYPE,
    MSD_VIN,
    MSD_PROPULSION,
    MSD_TIMESTAMP,
    MSD_LATITUDE,
    MSD_LONGITUDE,
    MSD_DIRECTION,
    MSD_RECENT_1,
    MSD_RECENT_2,
    MSD_OCCUPANTS,
    MSD_OID,
    MSD_DATA,
    MSD_FIELD_COUNT,
} MsdField;

typedef struct {
    const char *error;            /* why the bytes are no MSD; nothing else is valid then */
    Slice spans[MSD_FIELD_COUNT]; /* SLICE_NONE for an absent field */
    guint version;
    guint identifier;
    bool automatic;
    bool test_call;
    bool position_trusted;
    guint vehicle_type; /* from 1; 0 for a type from an extension */
    char vin[MSD_VIN_LENGTH + 1];
    bool propulsion[PROPULSION_COUNT];
    guint32 timestamp;
    gint32 latitude; /* milliarcseconds */
    gint32 longitude;
    guint direction; /* steps of two degrees */
    struct {
        int latitude; /* steps of 100 milliarcseconds */
        int longitude;
    } recent[2];
    guint occupants;
    const char *oid;
    Slice data;
    guint extensions; /* that were skipped */
    Slice trailing;
} Msd;

Msd *msd_decode(Arena *arena, Slice bytes);

/* The first value that the encoding can hold but EN 15722 does not allow, or NULL. */
const char *msd_range_problem(Arena *arena, const Msd *msd);

/* False if the position is unknown or out of range. */
bool msd_position(const Msd *msd, Position *position);

const char *msd_vehicle_type_name(const Msd *msd);
const char *msd_summary(Arena *arena, const Msd *msd);

#endif
