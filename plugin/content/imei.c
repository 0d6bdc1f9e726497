/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "content/imei.h"

Imei imei_parse(Slice urn)
{
    static const size_t GROUPS[] = {8, 6, 1};
    Imei imei = {0};
    if (!slice_starts(urn, IMEI_URN_PREFIX))
        return imei;
    imei.parameters = slice_skip(urn, strlen(IMEI_URN_PREFIX));
    imei.text = slice_cut(&imei.parameters, ';');

    Slice rest = imei.text;
    char *digits = imei.digits;
    for (size_t i = 0; i < G_N_ELEMENTS(GROUPS); i++) {
        Slice group = slice_cut(&rest, '-');
        if (group.len != GROUPS[i] || !slice_is_all(group, G_ASCII_DIGIT))
            return imei;
        memcpy(digits, group.ptr, group.len);
        digits += group.len;
    }
    imei.valid = !rest.ptr;
    return imei;
}
