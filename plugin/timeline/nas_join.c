/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/nas_join.h"

#include "content/imei.h"
#include "timeline/device.h"

/* Few UEs are between their emergency bearer and their first SIP message at one time. */
#define MAX_EMERGENCY_BEARERS 64

void nas_joins_init(NasJoins *joins, const NasDirectory *directory)
{
    *joins = (NasJoins){.directory = directory,
                        .by_ipv4 = g_hash_table_new(NULL, NULL),
                        .by_interface_id = g_hash_table_new(g_int64_hash, g_int64_equal)};
}

void nas_joins_clear(NasJoins *joins)
{
    g_hash_table_destroy(joins->by_ipv4);
    g_hash_table_destroy(joins->by_interface_id);
    g_queue_clear(&joins->emergency_bearers);
}

static gpointer ipv4_key(const IpAddress *address)
{
    guint32 key;
    memcpy(&key, address->bytes, sizeof key);
    return GUINT_TO_POINTER(key);
}

/* Pools of addresses may overlap, and then the emergency bearer keeps its address. */
static void assign(GHashTable *table, gpointer key, Bearer *bearer)
{
    const Bearer *holder = g_hash_table_lookup(table, key);
    if (!holder || holder->state != BEARER_ACTIVE || !bearer_is_emergency(holder) ||
        bearer_is_emergency(bearer))
        g_hash_table_replace(table, key, bearer);
}

void nas_joins_add(NasJoins *joins, Bearer *bearer)
{
    if (bearer->ipv4.length)
        assign(joins->by_ipv4, ipv4_key(&bearer->ipv4), bearer);
    if (!bearer->interface_id)
        return;
    assign(joins->by_interface_id, &bearer->interface_id, bearer);
    if (bearer_is_emergency(bearer))
        g_queue_push_head(&joins->emergency_bearers, bearer);
    if (joins->emergency_bearers.length > MAX_EMERGENCY_BEARERS)
        g_queue_pop_tail(&joins->emergency_bearers);
}

static NasUe *by_address(const NasJoins *joins, const IpAddress *address)
{
    guint64 interface_id = interface_id_of(address);
    const Bearer *bearer = NULL;
    if (interface_id)
        bearer = g_hash_table_lookup(joins->by_interface_id, &interface_id);
    else if (address->length == 4)
        bearer = g_hash_table_lookup(joins->by_ipv4, ipv4_key(address));
    if (bearer && bearer->state == BEARER_ACTIVE)
        return bearer->ue;
    return address->length ? nas_directory_log_from(joins->directory, address) : NULL;
}

static NasUe *by_imei(const NasJoins *joins, const Device *device)
{
    Imei imei = imei_parse(device->instance ? slice_of(device->instance) : SLICE_NONE);
    guint64 number;
    return imei.valid && slice_to_number((Slice){imei.digits, IMEI_DIGITS - 1}, 10, &number)
               ? nas_directory_by_imei(joins->directory, (gint64)number)
               : NULL;
}

/* A UE need not use the interface id that it is given. Then the P-CSCF may still fit one alone. */
static NasUe *by_pcscf(const NasJoins *joins, const Device *device, const Envelope *envelope)
{
    NasUe *found = NULL;
    for (const GList *link = joins->emergency_bearers.head; link; link = link->next) {
        const Bearer *bearer = link->data;
        if (bearer->state != BEARER_ACTIVE || !bearer_has_pcscf(bearer, &envelope->destination) ||
            (bearer->ue->device && bearer->ue->device != device))
            continue;
        if (found && found != bearer->ue)
            return NULL;
        found = bearer->ue;
    }
    return found;
}

static bool is_local(const IpAddress *address)
{
    return !address->length || (address->length == 4 && address->bytes[0] == 127);
}

/* The SIP beside a modem's log is that UE's, unless the log was merged with other UEs' traffic. */
static NasUe *only_log(const NasJoins *joins)
{
    NasUe *log = joins->directory->first_log;
    return joins->directory->log_count == 1 && !log->is_tied &&
                   (is_local(&log->log_address) || !joins->has_several_devices)
               ? log
               : NULL;
}

static void join(NasUe *ue, Device *device, const IpAddress *address, bool is_tied)
{
    if (is_tied && !ue->is_tied && ue->device && ue->device->nas == ue)
        ue->device->nas = NULL; /* the guess was wrong */
    ue->device = device;
    ue->sip_address = *address;
    ue->is_tied |= is_tied;
    device->nas = ue;
}

const NasUe *nas_find_sender(const NasJoins *joins, const Device *device, const IpAddress *address)
{
    if (!g_hash_table_size(joins->directory->entries))
        return NULL;
    const NasUe *ue = by_address(joins, address);
    return ue ? ue : device && device->nas ? device->nas : only_log(joins);
}

void nas_join_request(NasJoins *joins, Device *device, const Envelope *envelope, bool is_emergency)
{
    joins->has_several_devices |= joins->latest_device && joins->latest_device != device;
    joins->latest_device = device;
    joins->latest_address = envelope->source;
    if (!g_hash_table_size(joins->directory->entries))
        return;
    NasUe *ue = by_address(joins, &envelope->source);
    if (!ue && !device->nas)
        ue = by_imei(joins, device);
    if (ue) {
        join(ue, device, &envelope->source, true);
        return;
    }
    if (is_emergency)
        ue = by_pcscf(joins, device, envelope);
    if (!ue && !device->nas)
        ue = only_log(joins);
    if (ue)
        join(ue, device, &envelope->source, false);
}

void nas_join_log(NasJoins *joins, NasUe *log, Device *at_address)
{
    if (at_address && !at_address->nas)
        join(log, at_address, &log->log_address, true);
    else if (only_log(joins) && joins->latest_device && !joins->latest_device->nas)
        join(log, joins->latest_device, &joins->latest_address, false);
}
