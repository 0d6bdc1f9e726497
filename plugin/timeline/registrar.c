/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/registrar.h"

#include "sip/security.h"

enum { KEY_CALL_ID = 1, KEY_UE, KEY_PCSCF, KEY_DEVICE, KEY_MISSED, KEY_PLACE };

void registrar_init(Registrar *registrar)
{
    *registrar =
        (Registrar){.all = g_ptr_array_new_with_free_func((GDestroyNotify)registration_free)};
}

void registrar_clear(Registrar *registrar)
{
    g_ptr_array_unref(registrar->all);
    index_clear(&registrar->index);
}

static guint64 call_id_key(const IpAddress *ue, Slice call_id)
{
    return slice_hash(call_id, slice_hash(ip_bytes(ue), KEY_CALL_ID));
}

/* Port 0 stands for any port. */
static guint64 place_key(const IpAddress *ue, guint port, bool emergency)
{
    return slice_hash(ip_bytes(ue), KEY_PLACE + emergency + ((guint64)port << 8));
}

guint64 device_key(Slice instance, guint64 seed)
{
    char lower[64];
    instance = slice_take(slice_cut(&instance, ';'), sizeof lower);
    for (size_t i = 0; i < instance.len; i++)
        lower[i] = g_ascii_tolower(instance.ptr[i]);
    return slice_hash((Slice){lower, instance.len}, seed);
}

static bool is_same_device(const Registration *registration, const SipMessage *request)
{
    Slice known = registration_instance(registration);
    Slice instance = sip_instance_id(request->contact.params);
    return !known.len || !instance.len || device_key(known, 0) == device_key(instance, 0);
}

Registration *registrar_continued(const Registrar *registrar, const SipMessage *request,
                                  const Envelope *envelope)
{
    bool emergency = register_is_emergency(request);
    Registration *found =
        index_get(&registrar->index, call_id_key(&envelope->source, request->call_id));
    /* A request that loses or gains `sos` in the middle of a challenge is still the same attempt.
     */
    if (found && found->emergency != emergency && found->state != REGISTRATION_PENDING &&
        !slice_is(sip_first_value(request->headers[HEADER_CONTACT]), "*"))
        found = NULL;
    bool continues = register_answers_challenge(request);
    if (!found && continues) {
        found = registrar_at(registrar, &envelope->source, envelope->source_port, emergency,
                             envelope->time / G_USEC_PER_SEC);
        if (found && (found->state != REGISTRATION_PENDING || !is_same_device(found, request)))
            found = NULL;
    }
    if (!found || found->state == REGISTRATION_ENDED)
        return NULL;
    bool starts_afresh = found->state == REGISTRATION_ACCEPTED &&
                         found->security == SECURITY_IPSEC && !continues && !envelope->in_esp &&
                         !request->headers[HEADER_SECURITY_VERIFY];
    return starts_afresh ? NULL : found;
}

Registration *registrar_add(Registrar *registrar, const Envelope *envelope)
{
    Registration *registration = g_new0(Registration, 1);
    registration->ue = envelope->source;
    registration->pcscf = envelope->destination;
    registration->source_port = envelope->source_port;
    g_ptr_array_add(registrar->all, registration);
    return registration;
}

void registrar_update(Registrar *registrar, Registration *registration)
{
    Index *index = &registrar->index;
    const IpAddress *ue = &registration->ue;
    const char *offer = registration->offer.text;
    const guint ports[] = {0, registration->source_port, security_port(offer, "port-c", 0),
                           security_port(offer, "port-s", 0)};
    for (size_t i = 0; i < G_N_ELEMENTS(ports); i++)
        index_set(index, place_key(ue, ports[i], registration->emergency), registration);
    index_set(index, call_id_key(ue, slice_of(registration->call_id.text)), registration);
    index_set(index, slice_hash(ip_bytes(ue), KEY_UE), registration);
    index_set(index, slice_hash(ip_bytes(&registration->pcscf), KEY_PCSCF), registration);
    if (!registration->emergency)
        index_set(index, device_key(registration_instance(registration), KEY_DEVICE), registration);
}

Registration *registrar_for_response(const Registrar *registrar, const SipMessage *response,
                                     const Envelope *envelope)
{
    return index_get(&registrar->index, call_id_key(&envelope->destination, response->call_id));
}

void registrar_note_missed(Registrar *registrar, const IpAddress *ue)
{
    index_set(&registrar->index, slice_hash(ip_bytes(ue), KEY_MISSED), registrar);
}

bool registrar_has_missed(const Registrar *registrar, const IpAddress *ue)
{
    return index_get(&registrar->index, slice_hash(ip_bytes(ue), KEY_MISSED));
}

static bool is_over(const Registration *registration, gint64 seconds)
{
    return registration->state == REGISTRATION_ENDED ||
           (registration->state == REGISTRATION_ACCEPTED && seconds > registration->expiry_seconds);
}

Registration *registrar_at(const Registrar *registrar, const IpAddress *ue, guint port,
                           bool emergency, gint64 seconds)
{
    const guint ports[] = {port, 0};
    for (size_t i = 0; registrar->all->len && i < G_N_ELEMENTS(ports); i++) {
        Registration *found = index_get(&registrar->index, place_key(ue, ports[i], emergency));
        if (found && found->emergency == emergency)
            return is_over(found, seconds) ? NULL : found;
    }
    return NULL;
}

bool registrar_owns_port(const Registrar *registrar, const Registration *registration, guint port)
{
    return port && index_get(&registrar->index, place_key(&registration->ue, port,
                                                          registration->emergency)) == registration;
}

const Registration *registrar_of_device(const Registrar *registrar, Slice instance)
{
    return instance.len && registrar->all->len
               ? index_get(&registrar->index, device_key(instance, KEY_DEVICE))
               : NULL;
}

Role registrar_role(const Registrar *registrar, const IpAddress *ip)
{
    if (!registrar->all->len)
        return ROLE_UNKNOWN;
    bool ue = index_get(&registrar->index, slice_hash(ip_bytes(ip), KEY_UE));
    bool pcscf = index_get(&registrar->index, slice_hash(ip_bytes(ip), KEY_PCSCF));
    if (ue == pcscf)
        return ROLE_UNKNOWN;
    return ue ? ROLE_UE : ROLE_PCSCF;
}
