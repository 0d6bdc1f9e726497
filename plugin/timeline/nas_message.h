/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One NAS message as Wireshark has decoded it. It may be a copy, or ciphertext. */
#ifndef IMSCONF_TIMELINE_NAS_MESSAGE_H
#define IMSCONF_TIMELINE_NAS_MESSAGE_H

#include "timeline/nas_event.h"

#define NAS_ABSENT (-1)
#define NAS_MAX_PCSCFS 8
#define NAS_MAX_NUMBERS 32

typedef enum { NAS_IN_LOG, NAS_IN_S1AP, NAS_IN_NGAP } NasCarrier;

/* Each is a number, or NAS_ABSENT. */
typedef enum {
    /* What S1AP, NGAP, GSMTAP or RRC says around the message. */
    NAS_PROCEDURE,
    NAS_RAN_ID,
    NAS_CORE_ID,
    NAS_LOGGED_UPLINK, /* logs also give 0 for the uplink */
    NAS_ESTABLISHMENT_CAUSE,
    NAS_CS_FALLBACK_INDICATOR,
    NAS_EMERGENCY_FALLBACK_INDICATOR,
    NAS_SIB1,
    NAS_SIB1_ECALL,
    NAS_TMSI, /* an M-TMSI or a 5G-TMSI, from there or from the message */

    NAS_SECURITY_HEADER,
    NAS_MOBILITY_TYPE, /* the message type of EMM, 5GMM or MM */
    NAS_MOBILITY_CAUSE,
    NAS_ATTACH_TYPE, /* or the 5GS registration type */
    NAS_SERVICE_TYPE,
    NAS_IDENTITY_TYPE,
    NAS_IMSI,
    NAS_IMEI,
    NAS_CIPHERING,
    NAS_INTEGRITY,
    NAS_VOICE_SUPPORT,
    NAS_EMERGENCY_SUPPORT,
    NAS_FALLBACK_SUPPORT,

    NAS_SESSION_TYPE, /* the message type of ESM, 5GSM or CC */
    NAS_SESSION_CAUSE,
    NAS_BEARER_ID, /* or the PDU session's id, or the call's transaction id */
    NAS_LINKED_BEARER_ID,
    NAS_PTI,
    NAS_REQUEST_TYPE,
    NAS_APN,
    NAS_TI_FLAG,
    NAS_CATEGORY,
    NAS_VALUE_COUNT,
} NasValue;

typedef struct {
    Envelope envelope;
    NasCarrier carrier;
    NasSystem system;
    bool is_in_rrc;
    gint64 values[NAS_VALUE_COUNT];
    const char *mobility_cause; /* in words; constants */
    const char *session_cause;
    guint64 digest; /* of the bytes from the message type on, which a copy shares */
    guint length;   /* of those bytes; 0 if the layers around it brought no NAS */
    IpAddress ipv4;
    guint64 interface_id; /* all that NAS says of an IPv6 address; 0 for none */
    IpAddress pcscfs[NAS_MAX_PCSCFS];
    guint pcscf_count;
    const char *numbers[NAS_MAX_NUMBERS]; /* they last only as long as the frame */
    guint number_count;
} NasMessage;

/* Message types (TS 24.301 9.8, TS 24.501 9.7, TS 24.008 10.4). */
enum {
    EMM_ATTACH_REQUEST = 0x41,
    EMM_ATTACH_ACCEPT = 0x42,
    EMM_ATTACH_REJECT = 0x44,
    EMM_DETACH_REQUEST = 0x45,
    EMM_UPDATE_REQUEST = 0x48,
    EMM_UPDATE_ACCEPT = 0x49,
    EMM_UPDATE_REJECT = 0x4b,
    EMM_EXTENDED_SERVICE_REQUEST = 0x4c,
    EMM_SERVICE_REJECT = 0x4e,
    EMM_AUTHENTICATION_REJECT = 0x54,
    EMM_SECURITY_MODE_COMMAND = 0x5d,

    ESM_ACTIVATE_REQUEST = 0xc1,
    ESM_ACTIVATE_REJECT = 0xc3,
    ESM_DEACTIVATE_REQUEST = 0xcd,
    ESM_PDN_REQUEST = 0xd0,
    ESM_PDN_REJECT = 0xd1,
    ESM_PDN_DISCONNECT = 0xd2,
    ESM_INFORMATION_RESPONSE = 0xda,

    MM5_REGISTRATION_REQUEST = 0x41,
    MM5_REGISTRATION_ACCEPT = 0x42,
    MM5_REGISTRATION_REJECT = 0x44,
    MM5_UE_DEREGISTRATION = 0x45,
    MM5_NETWORK_DEREGISTRATION = 0x47,
    MM5_SERVICE_REQUEST = 0x4c,
    MM5_SERVICE_REJECT = 0x4d,
    MM5_SERVICE_ACCEPT = 0x4e,
    MM5_AUTHENTICATION_REJECT = 0x58,
    MM5_SECURITY_MODE_COMMAND = 0x5d,
    MM5_UPLINK_TRANSPORT = 0x67,
    MM5_DOWNLINK_TRANSPORT = 0x68,

    SM5_ESTABLISHMENT_REQUEST = 0xc1,
    SM5_ESTABLISHMENT_ACCEPT = 0xc2,
    SM5_ESTABLISHMENT_REJECT = 0xc3,
    SM5_RELEASE_REQUEST = 0xd1,
    SM5_RELEASE_COMMAND = 0xd3,

    MM_SERVICE_REJECT = 0x22,
    MM_SERVICE_REQUEST = 0x24,

    CC_SETUP = 0x05,
    CC_CONNECT = 0x07,
    CC_EMERGENCY_SETUP = 0x0e,
    CC_DISCONNECT = 0x25,
    CC_RELEASE_COMPLETE = 0x2a,
    CC_RELEASE = 0x2d,
};

static inline bool nas_has(const NasMessage *message, NasValue value)
{
    return message->values[value] != NAS_ABSENT;
}

/* The core tells the base station to carry out a fallback. */
static inline bool nas_orders_fallback(const NasMessage *message)
{
    return nas_has(message, NAS_CS_FALLBACK_INDICATOR) ||
           nas_has(message, NAS_EMERGENCY_FALLBACK_INDICATOR);
}

#endif
