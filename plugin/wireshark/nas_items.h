/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Has the first pass put the NAS fields into its trees, and lists them.
 *
 * Wireshark marks every wanted field anew for each packet, which for these many would slow a
 * capture of media by a tenth. But a field loses its mark only with a tree that holds it. So all
 * are wanted for the first packet, and later only those of the tree before. */
#ifndef IMSCONF_WIRESHARK_NAS_ITEMS_H
#define IMSCONF_WIRESHARK_NAS_ITEMS_H

#include "wireshark/nas_fields.h"

typedef struct {
    const NasField *field;
    field_info *info;
    guint below; /* how many of the items that follow lie below this one */
} NasItem;

typedef struct {
    const NasItem *first;
    const NasItem *end;
} NasItems;

/* `wanted` is the post-dissector's list of fields, and keeps those that it has. */
void nas_items_attach(GArray *wanted);

/* Call it for every frame. The items are in the tree's order, and last until the next call. A
 * revisited frame has none. */
NasItems nas_items_collect(const packet_info *pinfo, const proto_tree *tree);

#endif
