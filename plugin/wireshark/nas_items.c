/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "wireshark/nas_items.h"

/* A frame has a few dozen. What a hostile one has beyond this is not read. */
#define MAX_ITEMS 4096

static GArray *wanted_fields;
static guint own_start;
static GArray *all_fields;
static guint protocol_count; /* they come first there */
static bool is_revisiting;

static NasItem items[MAX_ITEMS];
static guint item_count;

static void want_all(void)
{
    g_array_set_size(wanted_fields, own_start);
    g_array_append_vals(wanted_fields, all_fields->data, all_fields->len);
}

static void start_over(void)
{
    is_revisiting = false;
    want_all();
}

void nas_items_attach(GArray *wanted)
{
    wanted_fields = wanted;
    own_start = wanted->len;
    all_fields = nas_fields_attach();
    while (protocol_count < all_fields->len &&
           proto_registrar_is_protocol(g_array_index(all_fields, int, protocol_count)))
        protocol_count++;
    register_init_routine(start_over);
    start_over();
}

/* A protocol loses its mark with any of its fields, also one that only the user's filter names. */
static void want_items_again(void)
{
    g_array_set_size(wanted_fields, own_start + protocol_count + item_count);
    int *ids = &g_array_index(wanted_fields, int, own_start);
    guint count = protocol_count;
    memcpy(ids, all_fields->data, count * sizeof *ids);
    for (guint i = 0; i < item_count; i++)
        if (items[i].info->hfinfo->type != FT_PROTOCOL)
            ids[count++] = items[i].info->hfinfo->id;
    g_array_set_size(wanted_fields, own_start + count);
}

static void collect_below(const proto_node *parent)
{
    for (const proto_node *node = parent->first_child; node && item_count < MAX_ITEMS;
         node = node->next) {
        const NasField *field = node->finfo ? nas_field_with_id(node->finfo->hfinfo->id) : NULL;
        guint place = item_count;
        item_count += field != NULL;
        if (node->first_child)
            collect_below(node);
        if (field)
            items[place] = (NasItem){field, node->finfo, item_count - place - 1};
    }
}

NasItems nas_items_collect(const packet_info *pinfo, const proto_tree *tree)
{
    bool is_first_pass = !PINFO_FD_VISITED(pinfo);
    bool may_have_items = is_first_pass && tree && proto_tracking_interesting_fields(tree);
    item_count = 0;
    if (may_have_items)
        collect_below(tree);

    /* Once frames are revisited, a tree may be freed at any time, and take its marks along. */
    is_revisiting |= !is_first_pass;
    if (is_revisiting || !tree || item_count == MAX_ITEMS)
        want_all();
    else if (may_have_items)
        want_items_again();
    else if (wanted_fields->len > own_start)
        g_array_set_size(wanted_fields, own_start);
    return (NasItems){items, items + item_count};
}
