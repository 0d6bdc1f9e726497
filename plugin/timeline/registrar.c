/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/registrar.h"

#include "sip/security.h"
#include "timeline/call.h"

/* Port 0 stands for any port. */
typedef struct {
    IpAddress ue;
    bool emergency;
    guint16 port;
} Place;

static guint hash_place(gconstpointer key)
{
    const Place *place = key;
    return (guint)slice_hash(ip_bytes(&place->ue), 2U * place->port + place->emergency);
}

static gboolean equal_places(gconstpointer first, gconstpointer second)
{
    const Place *a = first;
    const Place *b = second;
    return ip_equal(&a->ue, &b->ue) && a->emergency == b->emergency && a->port == b->port;
}

void registrar_init(Registrar *registrar)
{
    *registrar = (Registrar){
        g_ptr_array_new_with_free_func((GDestroyNotify)registration_free),
        key_table_new(KEY_WITHOUT_TAG),
        key_table_new(KEY_WITHOUT_UE),
        g_hash_table_new_full(hash_place, equal_places, g_free, NULL),
    };
}

void registrar_clear(Registrar *registrar)
{
    g_hash_table_unref(registrar->by_call_id);
    g_hash_table_unref(registrar->by_call_id_alone);
    g_hash_table_unref(registrar->by_port);
    g_ptr_array_unref(registrar->all);
}

Registration *registrar_find(const Registrar *registrar, const IpAddress *ue, Slice call_id)
{
    Key key = {.call_id = call_id, .ue = ue ? *ue : (IpAddress){0}};
    return g_hash_table_lookup(ue ? registrar->by_call_id : registrar->by_call_id_alone, &key);
}

Registration *registrar_at(const Registrar *registrar, const IpAddress *ue, guint port,
                           bool emergency)
{
    const guint ports[] = {port, 0};
    for (size_t i = 0; registrar->all->len && i < G_N_ELEMENTS(ports); i++) {
        Registration *found =
            g_hash_table_lookup(registrar->by_port, &(Place){*ue, emergency, (guint16)ports[i]});
        if (found && found->emergency == emergency)
            return found;
    }
    return NULL;
}

static bool is_protected(const SipMessage *request, const Envelope *envelope)
{
    return register_answers_challenge(request) || envelope->in_esp ||
           request->headers[HEADER_SECURITY_VERIFY];
}

/* Gaining or losing `sos` is a fault in the registration, unless the UE starts another. */
static bool is_same_kind(const Registration *found, const SipMessage *request,
                         const Envelope *envelope, Time time)
{
    if (found->emergency == register_is_emergency(request) ||
        found->state == REGISTRATION_PENDING ||
        slice_is(sip_first_value(request->headers[HEADER_CONTACT]), "*"))
        return true;
    const Call *call = found->device->call;
    return found->emergency && registration_holds(found, time) &&
           (found->security == SECURITY_IPSEC ? is_protected(request, envelope)
                                              : call && call_is_live(call));
}

/* An answer to a challenge or a refresh is known by its association, whatever its Call-ID. */
static Registration *find_by_association(const Registrar *registrar, const SipMessage *request,
                                         const Envelope *envelope, Time time)
{
    Registration *found = registrar_at(registrar, &envelope->source, envelope->source_port,
                                       register_is_emergency(request));
    if (!found ||
        !instances_agree(registration_instance(found), sip_instance_id(request->contact.params)))
        return NULL;
    if (found->state == REGISTRATION_PENDING)
        return register_answers_challenge(request) ? found : NULL;
    return registration_holds(found, time) && association_is_verified_by(&found->active, request)
               ? found
               : NULL;
}

Registration *registrar_continued(const Registrar *registrar, const SipMessage *request,
                                  const Envelope *envelope, Time time)
{
    Registration *found = registrar_find(registrar, &envelope->source, request->call_id);
    if (!found || !is_same_kind(found, request, envelope, time))
        found = find_by_association(registrar, request, envelope, time);
    if (!found || found->state == REGISTRATION_ENDED)
        return NULL;
    if (found->state != REGISTRATION_ACCEPTED || is_protected(request, envelope))
        return found;
    /* An unprotected REGISTER that answers no challenge starts afresh. */
    bool refreshes = found->security == SECURITY_IPSEC ? found->last_status == 401
                                                       : registration_holds(found, time);
    return refreshes ? found : NULL;
}

Registration *registrar_add(Registrar *registrar, Device *device, const Envelope *envelope,
                            bool emergency)
{
    Registration *registration = g_new(Registration, 1);
    *registration = (Registration){
        .key.ue = envelope->source,
        .previous = device->registrations,
        .device = device,
        .ue = envelope->source,
        .pcscf = envelope->destination,
        .source_port = envelope->source_port,
        .emergency = emergency,
    };
    g_ptr_array_add(registrar->all, registration);
    return device->registrations = registration;
}

void registrar_learn_request(Registrar *registrar, Registration *registration, Arena *arena,
                             const SipMessage *request, const Envelope *envelope)
{
    key_table_remove(registrar->by_call_id, &registration->key);
    key_table_remove(registrar->by_call_id_alone, &registration->key);
    registration_learn_request(registration, arena, request, envelope);
    registration->key.call_id = slice_of(registration->call_id.text);
    g_hash_table_add(registrar->by_call_id, registration);
    g_hash_table_add(registrar->by_call_id_alone, registration);
    registration->device->latest_registration[registration->emergency] = registration;

    const char *offer = registration->offer.text;
    const guint ports[] = {0, registration->source_port, security_port(offer, "port-c", 0),
                           security_port(offer, "port-s", 0)};
    for (size_t i = 0; i < G_N_ELEMENTS(ports); i++) {
        Place place = {registration->ue, registration->emergency, (guint16)ports[i]};
        g_hash_table_insert(registrar->by_port, g_memdup2(&place, sizeof place), registration);
    }
}
