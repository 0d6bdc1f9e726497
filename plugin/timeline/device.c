/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/device.h"

/* Longer than any IMEI or UUID URN. */
#define INSTANCE_BYTES 64

static guint hash_address(gconstpointer address)
{
    return (guint)slice_hash(ip_bytes(address), 0);
}

static gboolean equal_addresses(gconstpointer a, gconstpointer b)
{
    return ip_equal(a, b);
}

void devices_init(Devices *devices, Arena *arena)
{
    *devices = (Devices){arena, g_hash_table_new(hash_address, equal_addresses),
                         g_hash_table_new(g_str_hash, g_str_equal),
                         g_hash_table_new(g_str_hash, g_str_equal)};
}

void devices_clear(Devices *devices)
{
    g_hash_table_unref(devices->hosts);
    g_hash_table_unref(devices->by_instance);
    g_hash_table_unref(devices->by_identity);
}

Host *devices_find_host(const Devices *devices, const IpAddress *address)
{
    return g_hash_table_size(devices->hosts) ? g_hash_table_lookup(devices->hosts, address) : NULL;
}

Host *devices_host(Devices *devices, const IpAddress *address)
{
    Host *host = devices_find_host(devices, address);
    if (!host) {
        host = arena_array(devices->arena, Host, 1);
        host->address = *address;
        g_hash_table_add(devices->hosts, host);
    }
    return host;
}

static Slice bare_instance(Slice instance)
{
    return slice_take(slice_cut(&instance, ';'), INSTANCE_BYTES);
}

bool instances_agree(Slice a, Slice b)
{
    return !a.len || !b.len || slice_equal_caseless(bare_instance(a), bare_instance(b));
}

bool request_is_anonymous(const SipMessage *request)
{
    return slice_is(request->from.display, "anonymous") ||
           slice_starts(request->from.uri, "sip:anonymous@");
}

/* What a request shows of its sender. A text is empty where it shows none. */
typedef struct {
    char instance[INSTANCE_BYTES + 1];
    char identity[2 * INSTANCE_BYTES + 1];
} Names;

static void put_lower(char *room, Slice text)
{
    for (size_t i = 0; i < text.len; i++)
        room[i] = g_ascii_tolower(text.ptr[i]);
    room[text.len] = '\0';
}

static void read_names(const SipMessage *request, Names *names)
{
    Slice identity = request_is_anonymous(request) ? SLICE_NONE : request->from.uri;
    put_lower(names->instance, bare_instance(sip_instance_id(request->contact.params)));
    put_lower(names->identity, slice_take(slice_cut(&identity, ';'), sizeof names->identity - 1));
}

static Device *find(const Devices *devices, const Names *names, const Host *host)
{
    Device *found =
        *names->instance ? g_hash_table_lookup(devices->by_instance, names->instance) : NULL;
    Device *by_address = host ? host->device : NULL;
    Device *by_identity = !found && *names->identity
                              ? g_hash_table_lookup(devices->by_identity, names->identity)
                              : NULL;
    /* Two devices may share an identity or an address, but not an instance id. */
    if (!found && by_identity && !(*names->instance && by_identity->instance))
        found = by_identity;
    if (!found && by_address && !(*names->instance && by_address->instance))
        found = by_address;
    return found;
}

Device *devices_find(const Devices *devices, const SipMessage *request, const IpAddress *address)
{
    Names names;
    if (!g_hash_table_size(devices->hosts))
        return NULL;
    read_names(request, &names);
    return find(devices, &names, devices_find_host(devices, address));
}

Device *devices_join(Devices *devices, Device *known, const SipMessage *request,
                     const IpAddress *address)
{
    Names names;
    read_names(request, &names);
    Host *host = devices_host(devices, address);
    Device *device = known ? known : find(devices, &names, host);
    if (!device)
        device = arena_array(devices->arena, Device, 1);
    if (!device->instance && *names.instance) {
        char *instance = arena_copy(devices->arena, slice_of(names.instance));
        g_hash_table_insert(devices->by_instance, instance, device);
        device->instance = instance;
    }
    if (*names.identity && g_hash_table_lookup(devices->by_identity, names.identity) != device)
        g_hash_table_insert(devices->by_identity,
                            arena_copy(devices->arena, slice_of(names.identity)), device);
    return host->device = device;
}

Registration *device_registration(const Device *device, bool emergency)
{
    return device ? device->latest_registration[emergency] : NULL;
}
