/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "content/cell.h"

#define MCC_DIGITS 3
#define MAC_DIGITS 12

static const struct {
    const char *prefix;
    Access access;
    const char *parameter;
    const char *lengths;
} TYPES[] = {
    {"3GPP-E-UTRAN", ACCESS_EUTRAN, "utran-cell-id-3gpp", "16 to 19"},
    {"3GPP-NR", ACCESS_NR, "utran-cell-id-3gpp", "20, 21, 31 or 32"},
    {"3GPP-UTRAN", ACCESS_UTRAN, "utran-cell-id-3gpp", "16 or 17"},
    {"3GPP-GERAN", ACCESS_GERAN, "cgi-3gpp", "13 or 14"},
    {"IEEE-802.11", ACCESS_WLAN, "i-wlan-node-id", "12"},
    {"3GPP-WLAN", ACCESS_WLAN, "i-wlan-node-id", "12"},
};

static const char *const OTHER_PREFIXES[] = {
    "3GPP2",   "3GPP-GAN", "3GPP-HSPA", "IEEE-802.3", "ADSL",   "RADSL", "SDSL",  "HDSL",
    "G.SHDSL", "VDSL",     "IDSL",      "XDSL",       "DOCSIS", "GPON",  "XGPON", "DVB-RCS"};

/* Hex digits after the MCC and the MNC. */
static const struct {
    Access access;
    guint area;
    guint cell;
    guint network;
} LAYOUTS[] = {
    {ACCESS_EUTRAN, 4, 7, 0}, {ACCESS_EUTRAN, 6, 7, 0}, {ACCESS_NR, 6, 9, 0},
    {ACCESS_NR, 6, 9, 11},    {ACCESS_UTRAN, 4, 7, 0},  {ACCESS_GERAN, 4, 4, 0},
};

static Slice cut_digits(Slice *rest, size_t count)
{
    Slice digits = slice_take(*rest, count);
    *rest = slice_skip(*rest, count);
    return digits;
}

/* Only the total length tells whether the MNC has two digits or three. */
static bool split_identity(Cell *cell)
{
    if (!slice_is_all(cell->identity, G_ASCII_XDIGIT))
        return false;
    if (cell->access == ACCESS_WLAN)
        return cell->identity.len == MAC_DIGITS;
    for (size_t i = 0; i < G_N_ELEMENTS(LAYOUTS); i++) {
        size_t mnc_digits = cell->identity.len - MCC_DIGITS - LAYOUTS[i].area - LAYOUTS[i].cell -
                            LAYOUTS[i].network;
        if (LAYOUTS[i].access != cell->access || (mnc_digits != 2 && mnc_digits != 3))
            continue;
        Slice rest = cell->identity;
        cell->mcc = cut_digits(&rest, MCC_DIGITS);
        cell->mnc = cut_digits(&rest, mnc_digits);
        cell->area = cut_digits(&rest, LAYOUTS[i].area);
        cell->cell = cut_digits(&rest, LAYOUTS[i].cell);
        cell->network = rest;
        return slice_is_all(cell->mcc, G_ASCII_DIGIT) && slice_is_all(cell->mnc, G_ASCII_DIGIT);
    }
    return false;
}

static Cell read_value(Slice value)
{
    Cell cell = {.type = sip_bare_value(value)};
    for (size_t i = 0; i < G_N_ELEMENTS(TYPES); i++) {
        if (slice_starts(cell.type, TYPES[i].prefix)) {
            cell.access = TYPES[i].access;
            cell.parameter = TYPES[i].parameter;
            cell.lengths = TYPES[i].lengths;
            cell.identity = sip_param(sip_params_of(value), cell.parameter).value;
            cell.decoded = split_identity(&cell);
            return cell;
        }
    }
    for (size_t i = 0; i < G_N_ELEMENTS(OTHER_PREFIXES); i++) {
        if (slice_starts(cell.type, OTHER_PREFIXES[i]))
            cell.access = ACCESS_OTHER;
    }
    return cell;
}

Cell cell_read(const SipHeader *header)
{
    FOR_EACH_VALUE (item, sip_values(header)) {
        if (!sip_has_param(sip_params_of(item.value), "network-provided"))
            return read_value(item.value);
    }
    return read_value(sip_first_value(header));
}
