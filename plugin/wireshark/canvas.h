/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What drawing a record needs, and the parts of the subtree that have files of their own. */
#ifndef IMSCONF_WIRESHARK_CANVAS_H
#define IMSCONF_WIRESHARK_CANVAS_H

#include "wireshark/fields.h"

typedef struct {
    Arena *arena;
    packet_info *pinfo;
    proto_tree *root;
    tvbuff_t *frame;
    tvbuff_t *message; /* NULL where the bytes are not in this frame */
    bool visible;      /* otherwise only filtered fields and expert items matter */
} Canvas;

/* False where nothing would read the field, so that its text need not be made. */
static inline bool canvas_wants(const Canvas *canvas, int field)
{
    return canvas->visible || proto_field_is_referenced(canvas->root, field);
}

static inline proto_item *canvas_add_text(const Canvas *canvas, proto_tree *tree, int field,
                                          const char *text)
{
    return generated(proto_tree_add_string(tree, field, canvas->frame, 0, 0, text));
}

static inline proto_item *canvas_add_frame(const Canvas *canvas, proto_tree *tree, int field,
                                           guint32 frame)
{
    return generated(proto_tree_add_uint(tree, field, canvas->frame, 0, 0, frame));
}

/* findings.c */
void draw_findings(const Canvas *canvas, proto_tree *tree, const Judgement *judgement,
                   Result result);
void draw_flow_finding(const Canvas *canvas, proto_tree *tree, const FlowFinding *finding);
void draw_conditions(const Canvas *canvas, proto_tree *tree, const Judgement *judgement);

/* steps.c */
void draw_test_case(const Canvas *canvas, proto_tree *tree, const Record *record);

#endif
