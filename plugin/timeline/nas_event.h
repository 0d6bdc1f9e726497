/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What NAS shows of one UE, in the same words for EPS, 5GS and the CS domain. Copies and
 * ciphertext give no event, so a missing event proves nothing. */
#ifndef IMSCONF_TIMELINE_NAS_EVENT_H
#define IMSCONF_TIMELINE_NAS_EVENT_H

#include "context/condition.h"
#include "context/envelope.h"

typedef enum { NAS_EPS, NAS_5GS, NAS_CS } NasSystem;

typedef enum {
    NAS_ATTACH_REQUEST, /* in 5GS, an initial or emergency registration */
    NAS_ATTACH_ACCEPT,
    NAS_ATTACH_REJECT,
    NAS_UPDATE_REQUEST, /* of the tracking area; in 5GS, a mobility or periodic registration */
    NAS_UPDATE_ACCEPT,
    NAS_UPDATE_REJECT,
    NAS_DETACH,             /* asked for by either side; in 5GS, a de-registration */
    NAS_SECURITY_MODE,      /* the network's command */
    NAS_SERVICE_REQUEST,    /* for emergency services; in CS, for a call of either kind */
    NAS_FALLBACK_REQUEST,   /* CS fallback for a call of either kind; emergency services fallback */
    NAS_FALLBACK_ORDER,     /* the core tells the base station to carry out an emergency fallback */
    NAS_SERVICE_REJECT,     /* of a service request or a fallback */
    NAS_BEARER_REQUEST,     /* for a PDN connection or a PDU session */
    NAS_BEARER_INFORMATION, /* ESM INFORMATION RESPONSE, which completes that request */
    NAS_BEARER_ACCEPT,      /* the network activates it */
    NAS_BEARER_REJECT,
    NAS_BEARER_DECLINE, /* the UE refuses what the network has activated */
    NAS_BEARER_RELEASE, /* asked for by either side; the first such message */
    NAS_CS_SETUP,       /* the UE's SETUP or EMERGENCY SETUP */
    NAS_CS_CONNECT,
    NAS_CS_RELEASE, /* the first message of either side that clears the call */
} NasEventKind;

typedef enum {
    NAS_IDENTITY_UNKNOWN,
    NAS_IDENTITY_EQUIPMENT,  /* IMEI or IMEISV */
    NAS_IDENTITY_SUBSCRIBER, /* IMSI, SUCI or a temporary identity */
} NasIdentityKind;

/* The bits of an emergency service category (TS 24.008 10.5.4.33). */
enum {
    NAS_CATEGORY_POLICE = 0x01,
    NAS_CATEGORY_AMBULANCE = 0x02,
    NAS_CATEGORY_FIRE = 0x04,
    NAS_CATEGORY_MARINE = 0x08,
    NAS_CATEGORY_MOUNTAIN = 0x10,
    NAS_CATEGORY_MANUAL_ECALL = 0x20,
    NAS_CATEGORY_AUTOMATIC_ECALL = 0x40,
};

typedef struct NasEvent NasEvent;
struct NasEvent {
    NasEvent *next;
    const NasEvent *request; /* that this answers or releases; NULL if none was seen */
    Time time;               /* a modem's clock can run backwards: order by frame */
    guint32 frame;
    NasEventKind kind;
    NasSystem system;
    NasIdentityKind identity; /* in NAS_ATTACH_REQUEST */
    Truth emergency_support;  /* of emergency bearers, in NAS_ATTACH_ACCEPT and NAS_UPDATE_ACCEPT */
    const char *cause_text;   /* "IMEI not accepted"; NULL if there is no cause */
    guint8 cause;             /* EMM, ESM, 5GMM, 5GSM, MM or CC; 0 if there is none */
    guint8 category;          /* NAS_CATEGORY_ bits of an EMERGENCY SETUP; 0 if it has none */
    guint8 repeats;           /* how often a request has been sent again so far */
    bool from_ue;
    bool is_emergency;    /* an answer or a release takes this from its request */
    bool is_handover;     /* of an emergency bearer from another access, in NAS_BEARER_REQUEST */
    bool names_apn;       /* or a DNN, in NAS_BEARER_REQUEST and NAS_BEARER_INFORMATION */
    bool offers_fallback; /* emergency services fallback, in the two accepts of 5GS */
};

typedef struct NasUe NasUe;

/* The first of a UE's events, which follow the capture's order. NULL if there is none, or no UE. */
const NasEvent *nas_events(const NasUe *ue);

#endif
