/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A phone or in-vehicle unit, known by its instance id, else identity, else address. */
#ifndef IMSCONF_TIMELINE_DEVICE_H
#define IMSCONF_TIMELINE_DEVICE_H

#include "timeline/registration.h"

/* What kept SIP from getting through, below SIP. */
typedef enum {
    OBSTACLE_NONE,
    OBSTACLE_TOO_BIG, /* ICMP; `detail` is the MTU */
    OBSTACLE_PORT_UNREACHABLE,
    OBSTACLE_UNREACHABLE, /* any other ICMP error */
    OBSTACLE_FRAGMENT_EXPIRED,
    OBSTACLE_TCP_UNANSWERED, /* for TCP, `detail` is the network's port */
    OBSTACLE_TCP_REFUSED,
    OBSTACLE_TCP_RESET,
} ObstacleKind;

typedef struct {
    guint32 frame;
    guint16 detail;
    guint8 kind;  /* ObstacleKind */
    guint8 count; /* how often in a row */
} Obstacle;

typedef struct Device {
    const char *instance;                 /* in lower case, without parameters; NULL if not known */
    Registration *registrations;          /* ordinary and emergency ones, the latest first */
    Registration *latest_registration[2]; /* see device_registration() */
    struct Call *call;                    /* its latest that is an attempt, or NULL */
    struct Call *ordinary_call;           /* a live one that it has put on hold, or NULL */
    struct Redirection *redirection;      /* the latest 380 of type emergency, or NULL */
    Obstacle obstacle;                    /* the latest */
    guint32 hidden_frame;                 /* the latest in which its SIP could not be decoded */

    /* The timeline only keeps these for others. */
    struct NasUe *nas;
    struct DeviceRuns *runs;
    struct Course *course;
} Device;

typedef struct Redirection {
    const struct Call *call;
    const char *urn; /* the emergency URN in its Contact, or NULL */
    bool is_trusted; /* it comes from the P-CSCF of the registration (TS 24.229 5.1.6.8.1) */
} Redirection;

/* What is known of an address. */
typedef struct {
    IpAddress address;
    bool has_registered;
    bool is_pcscf;
    bool missed_register;    /* a response came whose REGISTER the capture lacks */
    const IpAddress *caller; /* of the latest emergency INVITE that it has received, or NULL */
    Time called_time;
    Device *device; /* the latest that used it */
} Host;

typedef struct {
    Arena *arena;
    GHashTable *hosts;
    GHashTable *by_instance;
    GHashTable *by_identity;
} Devices;

void devices_init(Devices *devices, Arena *arena);
void devices_clear(Devices *devices);

/* NULL if nothing is known of the address. */
Host *devices_find_host(const Devices *devices, const IpAddress *address);
Host *devices_host(Devices *devices, const IpAddress *address);

/* The sender of a request; NULL if it is new. */
Device *devices_find(const Devices *devices, const SipMessage *request, const IpAddress *address);
/* The same, made if need be, and from now on known by what the request shows. `known` is the
 * sender where something else has shown it, else NULL. */
Device *devices_join(Devices *devices, Device *known, const SipMessage *request,
                     const IpAddress *address);

/* The device's latest registration of this kind, in any state. Takes a NULL device. */
Registration *device_registration(const Device *device, bool emergency);
/* True unless both instance ids are known and differ. */
bool instances_agree(Slice a, Slice b);
bool request_is_anonymous(const SipMessage *request);

#endif
