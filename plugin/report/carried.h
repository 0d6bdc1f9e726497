/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a call carried: its URN, cell, IMEI, locations and MSDs, decoded and masked. */
#ifndef IMSCONF_REPORT_CARRIED_H
#define IMSCONF_REPORT_CARRIED_H

#include "content/content.h"
#include "report/results.h"

#define MSD_TRACK_LENGTH 3

typedef struct CarriedLocation {
    guint32 frame;
    const char *text;
    const char *kind;        /* a shape's name, "Civic", "Reference" or "Unreadable" */
    const char *method;      /* NULL if none is given */
    const Shape *shape;      /* NULL if it has no position, or if that is masked */
    const XmlElement *civic; /* likewise */
    struct CarriedLocation *next;
} CarriedLocation;

typedef enum {
    ACK_UNANSWERED,
    ACK_RECEIVED,
    ACK_NOT_RECEIVED,
    ACK_MISSING,   /* the final response to the INVITE has none */
    ACK_DELIVERED, /* an INFO got its 2xx; RFC 8147 has no ack for an MSD that was asked for */
    ACK_REFUSED,   /* an INFO got another final response */
} Acknowledgement;

typedef struct CarriedMsd {
    guint32 frame;
    const Msd *msd; /* take the VIN and the position from below */
    const char *text;
    const char *vin;
    const char *time;                 /* NULL if unknown */
    Position track[MSD_TRACK_LENGTH]; /* the position, then the recent ones; none if masked */
    guint track_length;
    bool has_occupants;
    Acknowledgement acknowledgement;
    guint32 answer_frame;
    struct CarriedMsd *next;

    /* Private: what its answer is known by. */
    Slice content_id;
    guint32 cseq;
    SipMethod method;
} CarriedMsd;

/* What the messages do not have is NULL. */
typedef struct {
    bool has_invite;
    const char *urn;
    const char *access;
    const char *cell; /* or the access point, as sent */
    Cell parts;       /* of the cell; not decoded if masked */
    const char *imei;
    CarriedLocation *locations;
    CarriedMsd *msds;
} Carried;

/* All is in the arena of the results' mask. */
Carried carried_by_call(const Results *results, const Attempt *call);
Carried carried_by_message(const Results *results, const Tapped *entry);

const char *acknowledgement_name(Acknowledgement acknowledgement);

/* Calls `write` with a label and a text for each thing, for a person to read. */
void carried_describe(const Carried *carried, Arena *arena, GString *out,
                      void (*write)(GString *out, const char *label, const char *text));

#endif
