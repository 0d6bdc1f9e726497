/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The fields of Wireshark's NAS, S1AP, NGAP and RRC dissectors that are read, and their values. */
#ifndef IMSCONF_WIRESHARK_NAS_FIELDS_H
#define IMSCONF_WIRESHARK_NAS_FIELDS_H

#include "timeline/nas_message.h"
#include "wireshark/compat.h"

typedef enum {
    FIELD_CARRIER, /* the protocol's own item; `target` is the NasCarrier */
    FIELD_MESSAGE, /* likewise, with the NasSystem */
    FIELD_NUMBER,  /* for this and the next four, `target` is the NasValue */
    FIELD_TYPE,    /* a message type */
    FIELD_DIGITS,
    FIELD_PRESENCE,
    FIELD_BIT,
    FIELD_IPV4,
    FIELD_INTERFACE_ID,
    FIELD_PCSCF,
    FIELD_EMERGENCY_NUMBER,
} NasFieldKind;

typedef struct {
    const char *name;
    NasFieldKind kind;
    guint target;
    const char *words_from; /* for a cause that Wireshark has no table of: a field that has one */
} NasField;

/* Looks the fields up, and returns the ids that must be wanted, those of protocols first. */
GArray *nas_fields_attach(void);

/* NULL for a field or protocol that is not read. */
const NasField *nas_field_with_id(int id);

/* Puts the item's value into the message. Of a value that comes twice, the first counts. */
void nas_field_read(const NasField *field, field_info *item, NasMessage *message);

#endif
