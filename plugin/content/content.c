/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "content/content.h"

enum { PIECE_BODY = 1, PIECE_SDP = 2, PIECE_MSD = 4, PIECE_LOCATIONS = 8, PIECE_CELL = 16 };

static bool first_use(Content *content, guint piece)
{
    bool first = !(content->decoded & piece);
    content->decoded |= piece;
    return first;
}

const MimeBody *content_body(Content *content)
{
    if (first_use(content, PIECE_BODY)) {
        content->body = mime_parse(content->arena, content->message);
        content->sdp_part = mime_find(content->body.parts, SDP_TYPE);
        content->pidf_part = mime_find(content->body.parts, PIDF_TYPE);
        /* By prefix, so that the drafts' "+per" still makes an eCall, and fails its row. */
        for (const MimePart *part = content->body.parts; part && !content->msd_part;
             part = part->next) {
            if (slice_starts(part->content_type, MSD_TYPE) ||
                mime_type_is(part->content_type, MSD_TYPE))
                content->msd_part = part;
        }
    }
    return &content->body;
}

const MimePart *content_sdp_part(Content *content)
{
    content_body(content);
    return content->sdp_part;
}

const MimePart *content_msd_part(Content *content)
{
    content_body(content);
    return content->msd_part;
}

const MimePart *content_pidf_part(Content *content)
{
    content_body(content);
    return content->pidf_part;
}

const Sdp *content_sdp(Content *content)
{
    const MimePart *part = content_sdp_part(content);
    if (part && first_use(content, PIECE_SDP))
        content->sdp = sdp_parse(part->bytes);
    return part ? &content->sdp : NULL;
}

const Msd *content_msd(Content *content)
{
    const MimePart *part = content_msd_part(content);
    if (part && first_use(content, PIECE_MSD))
        content->msd = msd_decode(content->arena, part->bytes);
    return content->msd;
}

const LocationPart *content_locations(Content *content)
{
    if (!first_use(content, PIECE_LOCATIONS))
        return content->locations;
    LocationPart **link = &content->locations;
    for (const MimePart *part = content_pidf_part(content); part;
         part = mime_find(part->next, PIDF_TYPE)) {
        Slice charset = sip_param(sip_params_of(part->content_type), "charset").value;
        *link = arena_array(content->arena, LocationPart, 1);
        **link = (LocationPart){part, pidf_parse(content->arena, part->bytes, charset), NULL};
        link = &(*link)->next;
    }
    return content->locations;
}

const Cell *content_cell(Content *content)
{
    if (first_use(content, PIECE_CELL))
        content->cell = cell_read(content->message->headers[HEADER_P_ACCESS_NETWORK_INFO]);
    return &content->cell;
}

bool content_has_location(Content *content)
{
    return content->message->headers[HEADER_GEOLOCATION] || content_pidf_part(content);
}
