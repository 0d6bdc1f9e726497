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

/* Registrations say nothing of an address that UE and P-CSCF share. */
static bool is_registered_ue(const Host *host)
{
    return host && host->has_registered && !host->is_pcscf;
}

bool sender_is_known_ue(const Settings *settings, const Devices *devices, const IpAddress *ip)
{
    Truth listed = settings_lists_ue(settings, ip);
    return listed == TRUTH_UNKNOWN ? is_registered_ue(devices_find_host(devices, ip))
                                   : listed == TRUTH_YES;
}

const char *sender_network_sign(const Settings *settings, const Devices *devices,
                                const Event *event)
{
    const Envelope *envelope = event->envelope;
    const Host *source = devices_find_host(devices, &envelope->source);
    Truth listed = settings_lists_ue(settings, &envelope->source);
    if (listed == TRUTH_NO)
        return "sent by the network: the sender is not in imsconf.ue_addresses";
    if (listed == TRUTH_YES || is_registered_ue(source))
        return NULL;

    if (sender_has_several_vias(event->message))
        return "forwarded by the network: it has several Via values";
    for (size_t i = 0; i < G_N_ELEMENTS(NETWORK_HEADERS); i++) {
        if (event->message->headers[NETWORK_HEADERS[i].header])
            return NETWORK_HEADERS[i].reason;
    }
    if (source && source->is_pcscf && !source->has_registered)
        return "sent by the network: UEs register with this sender";
    if (is_registered_ue(devices_find_host(devices, &envelope->destination)))
        return "sent by the network: it goes to a registered UE";
    if (source && source->caller && !source->device &&
        !ip_equal(source->caller, &envelope->destination) &&
        !event_is_after(event, source->called_time, SHORTEST_TIMEOUT))
        return "forwarded by the network: the sender has just received an emergency INVITE";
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
