/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/nas_carrier.h"

/* The ids of the two elements (TS 36.413 9.3.6, TS 38.413 9.4.7). */
static const struct {
    gint64 ran_id, core_id;
} ELEMENTS[] = {[NAS_IN_S1AP] = {8, 0}, [NAS_IN_NGAP] = {85, 10}};

/* NAS_ABSENT if the bytes end before the number does. */
static gint64 cut_number(Slice *bytes, size_t octets)
{
    if (!octets || octets > bytes->len || octets >= sizeof(gint64)) {
        *bytes = SLICE_NONE;
        return NAS_ABSENT;
    }
    gint64 number = 0;
    for (size_t i = 0; i < octets; i++)
        number = number << 8 | (guint8)bytes->ptr[i];
    *bytes = slice_skip(*bytes, octets);
    return number;
}

/* Skips the criticality, and cuts off a value with a length of one octet or two (X.691 11.9). */
static Slice cut_value(Slice *bytes)
{
    *bytes = slice_skip(*bytes, 1);
    bool is_long = bytes->len && (bytes->ptr[0] & 0x80);
    size_t length = (size_t)(cut_number(bytes, is_long ? 2 : 1) & 0x3fff);
    Slice value = slice_take(*bytes, length);
    *bytes = slice_skip(*bytes, length);
    return value;
}

void nas_carrier_read(NasMessage *message, Slice bytes)
{
    bytes = slice_skip(bytes, 1); /* initiating message or outcome */
    message->values[NAS_PROCEDURE] = cut_number(&bytes, 1);
    Slice elements = slice_skip(cut_value(&bytes), 3); /* the extension bit and their count */
    while (elements.len && !(nas_has(message, NAS_RAN_ID) && nas_has(message, NAS_CORE_ID))) {
        gint64 id = cut_number(&elements, 2);
        /* An id's first octet only says how many follow. */
        Slice value = slice_skip(cut_value(&elements), 1);
        if (id == ELEMENTS[message->carrier].ran_id)
            message->values[NAS_RAN_ID] = cut_number(&value, value.len);
        else if (id == ELEMENTS[message->carrier].core_id)
            message->values[NAS_CORE_ID] = cut_number(&value, value.len);
    }
}
