/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/frame_number.h"

#include "context/excerpt.h"

#include <wiretap/wtap.h>

guint32 frame_number(const packet_info *pinfo)
{
    guint64 original = 0;
    if (excerpt_is_read() && pinfo->rec->block &&
        wtap_block_get_uint64_option_value(pinfo->rec->block, OPT_PKT_PACKETID, &original) ==
            WTAP_OPTTYPE_SUCCESS)
        return (guint32)original;
    return pinfo->num;
}
