/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks of the IMEI in Contact and of the cell in P-Access-Network-Info. */
#include "timeline/device.h"
#include "content/imei.h"
#include "engine/check.h"

static SipParam instance_param(const Probe *probe)
{
    return sip_param(probe_address(probe).params, "+sip.instance");
}

static Imei imei_of(const Probe *probe)
{
    return imei_parse(sip_instance_id(probe_address(probe).params));
}

static void check_imei_instance(Probe *probe)
{
    SipParam param = instance_param(probe);
    Imei imei = imei_of(probe);
    Slice value = param.value;
    const Registration *registration = probe->situation->registration;
    bool has_imei =
        registration && slice_starts(registration_instance(registration), IMEI_URN_PREFIX);
    if ((!param.whole.ptr && probe_has_argument(probe, "or-none")) ||
        (slice_starts(value, "<urn:uuid:") && !has_imei && probe_has_argument(probe, "or-uuid")))
        return;
    if (!param.whole.ptr) {
        probe_fail(probe, probe->header->value, "%s has no +sip.instance", probe_subject(probe));
        return;
    }
    probe->span = param.whole;
    if (!param.quoted || !slice_starts(value, "<") || value.ptr[value.len - 1] != '>')
        probe_fail(probe, param.whole, "%s lacks its quotes or angle brackets",
                   probe_show(probe, param.whole));
    else if (!imei.valid)
        probe_fail(probe, value, "+sip.instance is %s", probe_show(probe, value));
    else if (imei.parameters.ptr)
        probe_fail(probe, imei.parameters, "the IMEI URN has the optional parameter %s",
                   probe_show(probe, imei.parameters));
}

static void check_imei_plausible(Probe *probe)
{
    Imei imei = imei_of(probe);
    if (!imei.valid)
        probe_stay_silent(probe);
    else if (strspn(imei.digits, "0") == IMEI_DIGITS)
        probe_fail(probe, imei.text, "the IMEI is all zeros");
    else if (imei.digits[IMEI_DIGITS - 1] != '0')
        probe_fail(probe, imei.text, "the IMEI's last digit is %c", imei.digits[IMEI_DIGITS - 1]);
}

static void check_same_imei(Probe *probe)
{
    const Situation *situation = probe->situation;
    const Call *call = situation->call;
    const Registration *registration =
        call && !situation->registration ? call->kind.refusal : situation->registration;
    Imei imei = imei_of(probe);
    Imei earlier = imei_parse(registration_instance(registration));
    bool is_registered = earlier.valid;
    if (!is_registered && call && !situation->creates_dialog && situation->device)
        earlier = imei_parse(slice_of(situation->device->instance));

    /* The last digit is a spare. */
    if (!imei.valid || !earlier.valid) {
        probe_stay_silent(probe);
    } else if (strncmp(imei.digits, earlier.digits, IMEI_DIGITS - 1) != 0) {
        probe_fail(probe, imei.text, "the IMEI is %s", probe_show(probe, imei.text));
        if (registration && is_registered)
            probe_expect(probe, "%s, as in the REGISTER (frame %u)",
                         probe_show(probe, earlier.text), registration->contact.frame);
        else
            probe_expect(probe, "%s, which the UE gave before", probe_show(probe, earlier.text));
    }
}

/* For NR and WLAN, the tables list the names. */
static bool is_listed_type(Slice type, Access access)
{
    if (access == ACCESS_WLAN)
        return slice_starts(type, "IEEE-802.11");
    return access != ACCESS_NR || slice_is(type, "3GPP-NR") || slice_is(type, "3GPP-NR-FDD") ||
           slice_is(type, "3GPP-NR-TDD");
}

static bool is_known_type(const Cell *cell)
{
    if (cell->access != ACCESS_EUTRAN)
        return cell->access != ACCESS_UNKNOWN;
    Slice variant = slice_skip(cell->type, strlen("3GPP-E-UTRAN"));
    return !variant.len || slice_is(variant, "-FDD") || slice_is(variant, "-TDD") ||
           slice_starts(variant, "-ProSe");
}

/* The access that the rule names, else the one in use. */
static Access wanted_access(const Probe *probe)
{
    static const struct {
        const char *argument;
        Fact fact;
        Access access;
    } ACCESSES[] = {{"e-utran", FACT_A27, ACCESS_EUTRAN},
                    {"nr", FACT_A28, ACCESS_NR},
                    {"wlan", FACT_WLAN, ACCESS_WLAN}};
    Access in_use = ACCESS_UNKNOWN;
    for (size_t i = 0; i < G_N_ELEMENTS(ACCESSES); i++) {
        if (probe_has_argument(probe, ACCESSES[i].argument))
            return ACCESSES[i].access;
        if (probe_holds(probe, ACCESSES[i].fact))
            in_use = ACCESSES[i].access;
    }
    return in_use;
}

static void reject_access(Probe *probe, const Cell *cell, Access wanted)
{
    probe_fail(probe, cell->type, "the access type is %s", probe_show(probe, cell->type));
    if (wanted == ACCESS_EUTRAN)
        probe_expect(probe, "an E-UTRAN access type with the cell id");
    else if (wanted == ACCESS_NR)
        probe_expect(probe, "3GPP-NR, 3GPP-NR-FDD or 3GPP-NR-TDD, with the cell id");
    else if (wanted == ACCESS_WLAN)
        probe_expect(probe, "an IEEE-802.11 access type");
}

static void check_access(Probe *probe)
{
    const Cell *cell = content_cell(probe->situation->content);
    Access wanted = wanted_access(probe);
    bool fits = wanted ? cell->access == wanted && is_listed_type(cell->type, wanted)
                       : cell->type.len && !slice_find_char(cell->type, '=');

    /* The tables ask for the cell "if applicable"; a WLAN has none. */
    bool needs_identity =
        cell->parameter && (cell->access != ACCESS_WLAN || probe_has_argument(probe, "wlan") ||
                            probe_has_argument(probe, "located"));
    if (!fits)
        reject_access(probe, cell, wanted);
    else if (needs_identity && !cell->identity.len)
        probe_fail(probe, probe->header->value, "%s has no %s", probe_show(probe, cell->type),
                   cell->parameter);
    else if (!is_known_type(cell))
        probe_doubt(probe, cell->type, "the access type %s is none that RFC 7315 names",
                    probe_show(probe, cell->type));
}

static void check_cell_length(Probe *probe)
{
    const Cell *cell = content_cell(probe->situation->content);
    if (!cell->identity.len) {
        probe_stay_silent(probe);
    } else if (!cell->decoded) {
        /* The lengths on NR and GERAN are not verified against TS 24.229. */
        (cell->access == ACCESS_NR || cell->access == ACCESS_GERAN ? probe_doubt : probe_fail)(
            probe, cell->identity, "%s is %s, %zu characters", cell->parameter,
            probe_show(probe, cell->identity), cell->identity.len);
        probe_expect(probe, "%s hex digits on %s", cell->lengths, probe_show(probe, cell->type));
    }
}

/* Android gives out the last of these where it may not tell the access point. */
static bool is_placeholder(const Cell *cell)
{
    if (cell->access != ACCESS_WLAN)
        return slice_is(cell->mcc, "000");
    return slice_is(cell->identity, "000000000000") || slice_is(cell->identity, "ffffffffffff") ||
           slice_is(cell->identity, "020000000000");
}

static void check_cell_plausible(Probe *probe)
{
    const Cell *cell = content_cell(probe->situation->content);
    if (!cell->decoded)
        probe_stay_silent(probe);
    else if (is_placeholder(cell))
        probe_fail(probe, cell->identity, "%s is %s, a placeholder", cell->parameter,
                   probe_show(probe, cell->identity));
}

static void check_not_wlan(Probe *probe)
{
    const Cell *cell = content_cell(probe->situation->content);
    if (cell->access == ACCESS_WLAN)
        reject_access(probe, cell, ACCESS_UNKNOWN);
}

const Check DEVICE_CHECKS[] = {
    {"imei-instance", "[or-uuid] [or-none]", CHECK_NEEDS_HEADER, check_imei_instance},
    {"imei-plausible", "", CHECK_IF_PRESENT, check_imei_plausible},
    {"same-imei", "", CHECK_IF_PRESENT, check_same_imei},
    {"access", "[e-utran|nr|wlan|located]", CHECK_NEEDS_HEADER, check_access},
    {"cell-length", "", CHECK_IF_PRESENT, check_cell_length},
    {"cell-plausible", "", CHECK_IF_PRESENT, check_cell_plausible},
    {"not-wlan", "", CHECK_IF_PRESENT, check_not_wlan},
    {NULL, NULL, 0, NULL},
};
