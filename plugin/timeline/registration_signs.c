/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What shows that a request is sent in a registration. */
#include "timeline/registration.h"

static guint association_signs(const Association *association, const SipMessage *request,
                               const Envelope *envelope, bool is_at_address)
{
    guint signs = association_is_verified_by(association, request);
    if (is_at_address)
        signs += (guint)association_has_port(association, envelope->source_port) +
                 association_has_port(association, sip_hostport_parse(request->via.sent_by).port) +
                 (envelope->spi && association_has_spi(association, envelope->spi));
    return signs;
}

bool registration_has_identity(const Registration *registration, Slice uri)
{
    return sip_uri_equal(uri, slice_of(registration->identity.text)) ||
           sip_list_has_uri(sip_values_in(slice_of(registration->associated_uris.text)), uri);
}

guint registration_signs(const Registration *registration, const SipMessage *request,
                         const Envelope *envelope)
{
    bool is_at_address = ip_equal(&registration->ue, &envelope->source);
    guint signs = is_at_address && registration_has_identity(registration, request->from.uri);
    if (registration->security == SECURITY_IPSEC) {
        guint active = association_signs(&registration->active, request, envelope, is_at_address);
        guint next = association_signs(&registration->proposed, request, envelope, is_at_address);
        return signs + MAX(active, next);
    }
    if (!is_at_address || request->headers[HEADER_SECURITY_VERIFY])
        return signs;
    SipUri contact = sip_uri_parse(sip_name_addr(slice_of(registration->contact.text)).uri);
    return signs + (envelope->source_port == registration->source_port) +
           (sip_uri_parse(request->contact.uri).endpoint.port == contact.endpoint.port);
}
