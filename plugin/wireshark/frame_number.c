/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/frame_number.h"

#include "context/excerpt.h"

#include <wiretap/wtap.h>

guint32 frame_number(const packet_info *pinfo)
{
    /* Taps run after Wireshark has let go of the block, so the number is remembered for them. */
    static guint32 latest;
    guint64 id = 0;
    if (!excerpt_is_read())
        return pinfo->num;
    if (pinfo->rec->block && wtap_block_get_uint64_option_value(pinfo->rec->block, OPT_PKT_PACKETID,
                                                                &id) == WTAP_OPTTYPE_SUCCESS)
        latest = (guint32)id;
    return latest;
}
