/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/nas_directory.h"

/* A UE that waits for an answer opens no other connection as soon as this. */
#define SHORTEST_WAIT SECONDS(4)

typedef enum { BY_LOG, BY_LOG_ADDRESS, BY_RAN_ID, BY_CORE_ID, BY_TMSI, BY_IMSI, BY_IMEI } EntryKind;

/* Compared as bytes, so it has no padding. */
typedef struct {
    gint64 id;
    guint16 ports[2];
    IpAddress ends[2];
    guint8 kind;
    guint8 carrier;
} EntryKey;
G_STATIC_ASSERT(sizeof(EntryKey) == 48);

typedef struct {
    EntryKey key;
    NasUe *ue;
    gint64 core_id; /* of a connection; NAS_ABSENT until the core has answered */
    IpAddress core;
} Entry;

/* Procedure codes (TS 36.413 9.3.6, TS 38.413 9.4.7). */
static const struct {
    gint64 initial, uplink, undelivered, reroute;
} PROCEDURES[] = {
    [NAS_IN_S1AP] = {12, 13, 16, 52},
    [NAS_IN_NGAP] = {15, 46, 19, 36},
};

static const struct {
    NasValue value;
    EntryKind kind;
} IDENTITIES[] = {{NAS_TMSI, BY_TMSI}, {NAS_IMSI, BY_IMSI}, {NAS_IMEI, BY_IMEI}};

static guint hash_key(gconstpointer key)
{
    return (guint)slice_hash((Slice){key, sizeof(EntryKey)}, 0);
}

static gboolean equal_keys(gconstpointer a, gconstpointer b)
{
    return memcmp(a, b, sizeof(EntryKey)) == 0;
}

void nas_directory_init(NasDirectory *directory, Arena *arena)
{
    *directory = (NasDirectory){.arena = arena, .entries = g_hash_table_new(hash_key, equal_keys)};
}

void nas_directory_clear(NasDirectory *directory)
{
    g_hash_table_destroy(directory->entries);
}

static NasUe *look_up(const NasDirectory *directory, EntryKey key)
{
    const Entry *entry = g_hash_table_lookup(directory->entries, &key);
    return entry ? entry->ue : NULL;
}

static Entry *entry_for(NasDirectory *directory, EntryKey key)
{
    Entry *entry = g_hash_table_lookup(directory->entries, &key);
    if (!entry) {
        entry = arena_array(directory->arena, Entry, 1);
        entry->key = key;
        g_hash_table_add(directory->entries, entry);
    }
    return entry;
}

static EntryKey identity_key(EntryKind kind, gint64 id)
{
    return (EntryKey){.kind = (guint8)kind, .id = id};
}

/* The same in both directions. */
static EntryKey link_key(EntryKind kind, const NasMessage *message)
{
    const Envelope *envelope = &message->envelope;
    EntryKey key = {.kind = (guint8)kind, .carrier = (guint8)message->carrier};
    int order = memcmp(&envelope->source, &envelope->destination, sizeof(IpAddress));
    bool turned = order ? order > 0 : envelope->source_port > envelope->destination_port;
    key.ends[turned] = envelope->source;
    key.ends[!turned] = envelope->destination;
    if (kind == BY_RAN_ID) {
        key.ports[turned] = envelope->source_port;
        key.ports[!turned] = envelope->destination_port;
        key.id = message->values[NAS_RAN_ID];
    }
    return key;
}

static EntryKey core_key(const IpAddress *core, const NasMessage *message)
{
    return (EntryKey){.kind = BY_CORE_ID,
                      .carrier = (guint8)message->carrier,
                      .ends = {*core},
                      .id = message->values[NAS_CORE_ID]};
}

static NasUe *new_ue(NasDirectory *directory, const NasMessage *message)
{
    NasUe *ue = arena_array(directory->arena, NasUe, 1);
    ue->carrier = message->carrier;
    ue->ran_id = message->values[NAS_RAN_ID];
    return ue;
}

static NasUe *find_log(NasDirectory *directory, const NasMessage *message)
{
    Entry *entry = entry_for(directory, link_key(BY_LOG, message));
    if (!entry->ue) {
        entry->ue = new_ue(directory, message);
        entry->ue->log_address = message->envelope.source;
        entry->ue->recent = arena_array(directory->arena, NasRecent, NAS_RECENT_MESSAGES);
        entry_for(directory, (EntryKey){.kind = BY_LOG_ADDRESS, .ends = {message->envelope.source}})
            ->ue = entry->ue;
        if (!directory->log_count++)
            directory->first_log = entry->ue;
    }
    return entry->ue;
}

NasUe *nas_directory_log_from(const NasDirectory *directory, const IpAddress *address)
{
    return look_up(directory, (EntryKey){.kind = BY_LOG_ADDRESS, .ends = {*address}});
}

NasUe *nas_directory_by_imei(const NasDirectory *directory, gint64 imei)
{
    return look_up(directory, identity_key(BY_IMEI, imei));
}

/* Simulators and anonymised captures give many UEs one identity. */
static bool is_busy(const NasUe *ue, const NasMessage *message)
{
    return ue->attach && ABS(message->envelope.time - ue->attach->time) < SHORTEST_WAIT;
}

static NasUe *find_by_identity(NasDirectory *directory, const NasMessage *message)
{
    for (size_t i = 0; i < G_N_ELEMENTS(IDENTITIES); i++) {
        gint64 id = message->values[IDENTITIES[i].value];
        NasUe *ue =
            id == NAS_ABSENT ? NULL : look_up(directory, identity_key(IDENTITIES[i].kind, id));
        if (ue && ue->carrier != NAS_IN_LOG && !is_busy(ue, message))
            return ue;
    }
    return new_ue(directory, message);
}

void nas_directory_learn(NasDirectory *directory, NasUe *ue, const NasMessage *message)
{
    for (size_t i = 0; i < G_N_ELEMENTS(IDENTITIES); i++) {
        gint64 id = message->values[IDENTITIES[i].value];
        if (id != NAS_ABSENT)
            entry_for(directory, identity_key(IDENTITIES[i].kind, id))->ue = ue;
    }
}

NasWay nas_way(const NasMessage *message)
{
    gint64 procedure = message->values[NAS_PROCEDURE];
    if (message->carrier == NAS_IN_LOG)
        return NAS_WAY_UNKNOWN;
    return procedure == PROCEDURES[message->carrier].initial ||
                   procedure == PROCEDURES[message->carrier].uplink
               ? NAS_UPLINK
               : NAS_DOWNLINK;
}

static NasUe *open_connection(NasDirectory *directory, const NasMessage *message)
{
    Entry *connection = entry_for(directory, link_key(BY_RAN_ID, message));
    bool is_copy = connection->ue && connection->core_id == NAS_ABSENT &&
                   connection->ue->last_digest == message->digest;
    if (!is_copy)
        connection->ue = find_by_identity(directory, message);
    connection->core_id = NAS_ABSENT;
    connection->core = message->envelope.destination;
    return connection->ue;
}

/* A base station gives its ids out again, and after a handover only the core's id is the same. */
static NasUe *follow_connection(NasDirectory *directory, const NasMessage *message)
{
    Entry *connection = entry_for(directory, link_key(BY_RAN_ID, message));
    if (!connection->ue || (connection->core_id != NAS_ABSENT &&
                            connection->core_id != message->values[NAS_CORE_ID])) {
        connection->core = nas_way(message) == NAS_UPLINK ? message->envelope.destination
                                                          : message->envelope.source;
        connection->core_id = NAS_ABSENT;
        connection->ue = look_up(directory, core_key(&connection->core, message));
        if (!connection->ue)
            connection->ue = new_ue(directory, message);
    }
    if (connection->core_id == NAS_ABSENT && nas_has(message, NAS_CORE_ID)) {
        connection->core_id = message->values[NAS_CORE_ID];
        entry_for(directory, core_key(&connection->core, message))->ue = connection->ue;
    }
    return connection->ue;
}

NasUe *nas_directory_find(NasDirectory *directory, const NasMessage *message)
{
    gint64 procedure = message->values[NAS_PROCEDURE];
    if (message->carrier == NAS_IN_LOG)
        return find_log(directory, message);
    if (!nas_has(message, NAS_RAN_ID) || procedure == PROCEDURES[message->carrier].undelivered ||
        procedure == PROCEDURES[message->carrier].reroute)
        return NULL;
    return procedure == PROCEDURES[message->carrier].initial
               ? open_connection(directory, message)
               : follow_connection(directory, message);
}
