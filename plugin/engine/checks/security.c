/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks of sec-agree (RFC 3329, TS 33.203). */
#include "sip/security.h"
#include "engine/check.h"

static void check_security_verify(Probe *probe)
{
    const Association *association = probe->situation->association;
    if (!association || !association->server.text) {
        probe_lack(probe, "the 401 with the Security-Server is not in the capture");
        return;
    }
    SipValues sent = sip_values(probe->header);
    FOR_EACH_VALUE (wanted, sip_values_in(slice_of(association->server.text))) {
        if (!sip_values_next(&sent))
            probe_fail(probe, probe->header->value, "Security-Verify lacks a mechanism");
        else if (!security_mechanism_equal(sent.value, wanted.value))
            probe_fail(probe, sent.value, "Security-Verify has %s", probe_show(probe, sent.value));
        else
            continue;
        probe_expect(probe, "%s (Security-Server, frame %u)", probe_show(probe, wanted.value),
                     association->server.frame);
        return;
    }
    if (sip_values_next(&sent))
        probe_fail(probe, sent.value, "Security-Verify has a further mechanism, %s",
                   probe_show(probe, sent.value));
}

static void check_protected_path(Probe *probe)
{
    const Situation *situation = probe->situation;
    const Envelope *envelope = situation->envelope;
    const char *server = situation->association ? situation->association->server.text : NULL;
    guint port = security_port(server, "port-s", envelope->destination_port);
    if (!server || !port) {
        probe_lack(probe, "the 401 with the Security-Server is not in the capture");
    } else if (!probe_trusts_addresses(probe)) {
        return;
    } else if (!ip_equal(&envelope->destination, &situation->registration->pcscf) ||
               (envelope->destination_port && envelope->destination_port != port)) {
        probe_fail(probe, SLICE_NONE, "the packet went to %s port %u",
                   ip_show(situation->arena, &envelope->destination), envelope->destination_port);
        probe_expect(probe,
                     "the P-CSCF %s and its protected server port %u (Security-Server, frame %u)",
                     ip_show(situation->arena, &situation->registration->pcscf), port,
                     situation->association->server.frame);
    } else if (situation->registration->was_in_esp && !envelope->in_esp) {
        probe_fail(probe, SLICE_NONE, "the packet is not in ESP, though the REGISTER was");
    }
}

static void judge_mechanism(Probe *probe, Slice mechanism)
{
    static const char *const NUMBERS[] = {"spi-c", "spi-s", "port-c", "port-s"};
    static const char *const FIXED[][2] = {{"prot", "esp"}, {"mod", "trans"}};
    for (size_t i = 0; i < G_N_ELEMENTS(NUMBERS); i++) {
        guint32 number = security_number(mechanism, NUMBERS[i]);
        if (!number || (number > G_MAXUINT16 && g_str_has_prefix(NUMBERS[i], "port")))
            probe_fail(probe, mechanism, "ipsec-3gpp has no valid %s", NUMBERS[i]);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(FIXED); i++) {
        SipParam param = sip_param(sip_params_of(mechanism), FIXED[i][0]);
        if (param.whole.ptr && !slice_is(param.value, FIXED[i][1]))
            probe_fail(probe, param.whole, "ipsec-3gpp has %s", probe_show(probe, param.whole));
    }
}

/* A UE that can cross a NAT offers that mode besides the table's. */
static bool is_table_mechanism(Slice mechanism)
{
    return slice_is(sip_bare_value(mechanism), "ipsec-3gpp") &&
           !slice_is(sip_param(sip_params_of(mechanism), "mod").value, "UDP-enc-tun");
}

static void check_ipsec_mechanism(Probe *probe)
{
    bool is_offered = false;
    FOR_EACH_VALUE (item, sip_values(probe->header)) {
        if (is_table_mechanism(item.value)) {
            is_offered = true;
            judge_mechanism(probe, item.value);
        }
    }
    if (!is_offered)
        probe_fail(probe, probe->header->value, "%s offers no ipsec-3gpp in transport mode",
                   probe_subject(probe));
}

static void check_ipsec_algorithms(Probe *probe)
{
    FOR_EACH_VALUE (item, sip_values(probe->header)) {
        Slice integrity = sip_param(sip_params_of(item.value), "alg").value;
        Slice cipher = security_cipher(item.value);
        if (is_table_mechanism(item.value) && slice_is(integrity, "hmac-sha-1-96") &&
            (slice_is(cipher, "null") || slice_is(cipher, "aes-cbc") ||
             slice_is(cipher, "des-ede3-cbc")))
            return;
    }
    probe_fail(probe, probe->header->value, "%s offers %s", probe_subject(probe),
               probe_show(probe, probe->header->value));
}

/* The first REGISTER after a 401 shows that no one has tampered with the offer. */
static void check_offer_repeated(Probe *probe)
{
    const Registration *registration = probe->situation->registration;
    const Learned *offer = registration ? &registration->proposed.client : NULL;
    /* A UE that rejects the challenge, or starts anew, makes a new offer. */
    if (!offer || !register_answers_challenge(probe->message) ||
        (registration->last_status != 401 && probe_holds(probe, FACT_REGISTER_AGAIN))) {
        probe_stay_silent(probe);
    } else if (!offer->text || !registration->proposed.server.text) {
        probe_leave_open(probe,
                         "the challenge and the REGISTER before it are not both in the capture");
    } else if (!security_lists_equal(sip_values(probe->header),
                                     sip_values_in(slice_of(offer->text)))) {
        probe_fail(
            probe, probe->header->value, "%s has changed to %s", probe_subject(probe),
            probe_show(probe, sip_join_values(probe->situation->arena, probe->header, false)));
        probe_expect(probe, "%s, as in the REGISTER that was challenged (frame %u)",
                     probe_show(probe, slice_of(offer->text)), offer->frame);
    }
}

/* A refresh offers the next set of associations, in case the network challenges it. */
static void check_offer_renewed(Probe *probe)
{
    static const char *const NAMES[] = {"spi-c", "spi-s", "port-c", "port-s"};
    const Registration *registration = probe->situation->registration;
    if (!registration || registration->proposed.client.text) {
        probe_stay_silent(probe);
        return;
    }
    const Learned *active = &registration->active.client;
    if (!active->text || probe->situation->association != &registration->active) {
        probe_leave_open(probe, "the REGISTER that set up the associations is not in the capture");
        return;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(NAMES) && probe->outcome == OUTCOME_PASS; i++) {
        guint offered =
            security_port(arena_copy(probe->situation->arena, probe->header->value), NAMES[i], 0);
        guint in_use = security_port(active->text, NAMES[i], offered);
        bool must_stay = strcmp(NAMES[i], "port-s") == 0;
        if (offered && in_use && (offered == in_use) != must_stay)
            probe_fail(probe, probe->header->value,
                       "%s is %u, and the associations of frame %u have %u", NAMES[i], offered,
                       active->frame, in_use);
    }
}

const Check SECURITY_CHECKS[] = {
    {"security-verify", "", CHECK_NEEDS_HEADER | CHECK_ALL_LINES, check_security_verify},
    {"protected-path", "", 0, check_protected_path},
    {"ipsec-mechanism", "", CHECK_NEEDS_HEADER | CHECK_ALL_LINES, check_ipsec_mechanism},
    {"ipsec-algorithms", "", CHECK_NEEDS_HEADER | CHECK_ALL_LINES, check_ipsec_algorithms},
    {"offer-repeated", "", CHECK_NEEDS_HEADER | CHECK_ALL_LINES, check_offer_repeated},
    {"offer-renewed", "", CHECK_NEEDS_HEADER | CHECK_ALL_LINES, check_offer_renewed},
    {NULL, NULL, 0, NULL},
};
