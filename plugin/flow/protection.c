/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Every message of the UE goes over the security associations of its registration (TS 33.203 7.1).
 * A log may strip ESP or make up ports, so each check needs a REGISTER that shows them. */
#include "flow/checks.h"

#include "flow/finding.h"
#include "sip/security.h"

/* The registration whose associations the message must use, or NULL. */
static const Registration *find_protector(Probe *probe)
{
    const Event *event = probe_event(probe);
    const Registration *registration = event->registration;
    if (event->kind != EVENT_MESSAGE || !event->from_ue || !registration ||
        registration->security != SECURITY_IPSEC || registration->state != REGISTRATION_ACCEPTED ||
        event->envelope->is_relayed || event->envelope->is_made_up)
        return NULL;
    /* The refusal of a challenge goes without protection, and so does a fresh start. */
    if (event->message->method == METHOD_REGISTER &&
        (!event->transaction->is_refresh || !event->message->headers[HEADER_SECURITY_VERIFY]))
        return NULL;
    probe_about(probe, event->call ? (const void *)event->call : registration,
                registration->active.server.frame);
    return registration;
}

static const char *title(const Event *event)
{
    const SipMessage *message = event->message;
    return message->status ? arena_printf(event->arena, "%u", message->status)
                           : sip_method_name(message->method);
}

static void check_in_esp(Probe *probe)
{
    const Event *event = probe_event(probe);
    const Registration *registration = find_protector(probe);
    if (registration && registration->shows_esp && !event->envelope->in_esp)
        probe_fail(probe, SLICE_NONE, "the %s is sent outside ESP", title(event));
}

static bool has_network_port(const Association *association, guint port)
{
    const char *list = association->server.text;
    return security_port(list, "port-s", port) == port ||
           security_port(list, "port-c", port) == port;
}

/* Open transactions may end over the retired associations, and the proposed ones may be in use
 * since a 200 that the capture lacks. Where a challenge is missing, anything may be right. */
static bool some_association(const Registration *registration,
                             bool (*has)(const Association *, guint), guint value)
{
    const Association *proposed = &registration->proposed;
    return registration->has_unseen_association || !registration->active.server.text ||
           (proposed->client.text && !proposed->server.text) || has(&registration->active, value) ||
           has(proposed, value) || has(&registration->retired, value);
}

static void check_ports(Probe *probe)
{
    const Event *event = probe_event(probe);
    const Registration *registration = find_protector(probe);
    if (!registration || !registration->shows_ports || !event->envelope->source_port)
        return;
    guint source = event->envelope->source_port;
    guint destination = event->envelope->destination_port;
    const Association *active = &registration->active;
    /* The ports of a refresh are in use as soon as it is answered. */
    if (association_has_port(&(Association){.client = registration->offer}, source) &&
        !association_has_port(active, source))
        return;
    if (!some_association(registration, association_has_port, source))
        probe_fail(probe, SLICE_NONE, "the %s leaves from port %u, where the UE offered %u and %u",
                   title(event), source, security_port(active->client.text, "port-c", 0),
                   security_port(active->client.text, "port-s", 0));
    else if (!some_association(registration, has_network_port, destination))
        probe_fail(probe, SLICE_NONE, "the %s goes to port %u, where the P-CSCF gave %u and %u",
                   title(event), destination, security_port(active->server.text, "port-s", 0),
                   security_port(active->server.text, "port-c", 0));
}

static void check_spi(Probe *probe)
{
    const Event *event = probe_event(probe);
    const Registration *registration = find_protector(probe);
    guint32 spi = registration ? event->envelope->spi : 0;
    if (spi && registration->shows_spi && !some_association(registration, association_has_spi, spi))
        probe_fail(probe, SLICE_NONE,
                   "the %s has SPI %u, which the P-CSCF did not give for this "
                   "registration",
                   title(event), spi);
}

const Check PROTECTION_CHECKS[] = {
    {"in-esp", "", CHECK_FLOW, check_in_esp},
    {"protected-ports", "", CHECK_FLOW, check_ports},
    {"protected-spi", "", CHECK_FLOW, check_spi},
    {NULL, NULL, 0, NULL},
};
