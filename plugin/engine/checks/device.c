/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks of the IMEI in Contact and of the cell in P-Access-Network-Info. */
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

static bool is_nr_type(Slice type)
{
    return slice_is(type, "3GPP-NR") || slice_is(type, "3GPP-NR-FDD") ||
           slice_is(type, "3GPP-NR-TDD");
}

static void check_access(Probe *probe)
{
    const Cell *cell = content_cell(probe->situation->content);
    bool fits = cell->type.len && !slice_find_char(cell->type, '=');
    if (probe_has_argument(probe, "e-utran"))
        fits = cell->access == ACCESS_EUTRAN;
    else if (probe_has_argument(probe, "nr"))
        fits = is_nr_type(cell->type);
    else if (probe_has_argument(probe, "wlan"))
        fits = cell->access == ACCESS_WLAN;

    /* The tables ask for the cell "if applicable"; a WLAN has none. */
    bool needs_identity =
        cell->parameter && (cell->access != ACCESS_WLAN || probe_has_argument(probe, "wlan") ||
                            probe_has_argument(probe, "located"));
    if (!fits)
        probe_fail(probe, cell->type, "the access type is %s", probe_show(probe, cell->type));
    else if (cell->access == ACCESS_UNKNOWN)
        probe_doubt(probe, cell->type, "the access type %s is none that RFC 7315 names",
                    probe_show(probe, cell->type));
    else if (needs_identity && !cell->identity.len)
        probe_fail(probe, probe->header->value, "%s has no %s", probe_show(probe, cell->type),
                   cell->parameter);
}

static void check_cell_length(Probe *probe)
{
    const Cell *cell = content_cell(probe->situation->content);
    if (!cell->identity.len) {
        probe_stay_silent(probe);
    } else if (!cell->decoded) {
        probe_fail(probe, cell->identity, "%s is %s, %zu characters", cell->parameter,
                   probe_show(probe, cell->identity), cell->identity.len);
        probe_expect(probe, "%s hex digits on %s", cell->lengths, probe_show(probe, cell->type));
    }
}

const Check DEVICE_CHECKS[] = {
    {"imei-instance", "[or-uuid] [or-none]", CHECK_NEEDS_HEADER, check_imei_instance},
    {"imei-plausible", "", CHECK_IF_PRESENT, check_imei_plausible},
    {"access", "[e-utran|nr|wlan|located]", CHECK_NEEDS_HEADER, check_access},
    {"cell-length", "", CHECK_IF_PRESENT, check_cell_length},
    {NULL, NULL, 0, NULL},
};
