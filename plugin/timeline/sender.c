/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "timeline/sender.h"

#include "sip/via.h"

static const struct {
    HeaderId header;
    const char *reason;
} NETWORK_HEADERS[] = {
    {HEADER_RECORD_ROUTE, "sent by the network: it has Record-Route"},
    {HEADER_P_ASSERTED_IDENTITY, "sent by the network: it has P-Asserted-Identity"},
    {HEADER_P_CHARGING_VECTOR, "sent by the network: it has P-Charging-Vector"},
    {HEADER_P_CHARGING_FUNCTION_ADDRESSES,
     "sent by the network: it has P-Charging-Function-Addresses"},
    {HEADER_P_CALLED_PARTY_ID, "sent by the network: it has P-Called-Party-ID"},
    {HEADER_PATH, "sent by the network: it has Path"},
};

bool sender_has_several_vias(const SipMessage *message)
{
    const SipHeader *via = message->headers[HEADER_VIA];
    return via && (via->next || slice_find_char(via->value, ',')) &&
           sip_count_values(sip_values(via)) > 1;
}

bool sender_is_known_ue(const Settings *settings, const Registrar *registrar, const IpAddress *ip)
{
    Truth listed = settings_lists_ue(settings, ip);
    return listed == TRUTH_UNKNOWN ? registrar_role(registrar, ip) == ROLE_UE : listed == TRUTH_YES;
}

const char *sender_network_sign(const Settings *settings, const Registrar *registrar,
                                const SipMessage *request, const Envelope *envelope)
{
    if (settings_lists_ue(settings, &envelope->source) == TRUTH_NO)
        return "sent by the network: the sender is not in imsconf.ue_addresses";
    if (sender_is_known_ue(settings, registrar, &envelope->source))
        return NULL;
    if (sender_has_several_vias(request))
        return "forwarded by the network: it has several Via values";
    for (size_t i = 0; i < G_N_ELEMENTS(NETWORK_HEADERS); i++) {
        if (request->headers[NETWORK_HEADERS[i].header])
            return NETWORK_HEADERS[i].reason;
    }
    if (registrar_role(registrar, &envelope->source) == ROLE_PCSCF)
        return "sent by the network: UEs register with this sender";
    if (registrar_role(registrar, &envelope->destination) == ROLE_UE)
        return "sent by the network: it goes to a registered UE";
    return NULL;
}

bool sender_addresses_are_real(Content *content, const Envelope *envelope)
{
    if (envelope->is_made_up)
        return false;
    Slice via_host = sip_hostport_parse(content->message->via.sent_by).host;
    if (!envelope->source.length || ip_is_spelled(&envelope->source, via_host))
        return envelope->source.length > 0;

    const Sdp *sdp = content_sdp(content);
    const Slice hosts[] = {via_host, sip_uri_parse(content->message->contact.uri).endpoint.host,
                           sdp ? sdp_address(sdp->connection) : SLICE_NONE};
    bool contradicted = false;
    for (size_t i = 0; i < G_N_ELEMENTS(hosts); i++) {
        IpAddress ip;
        if (!ip_parse(hosts[i], &ip))
            continue;
        if (ip_equal(&ip, &envelope->source))
            return true;
        contradicted = true;
    }
    return !contradicted;
}
