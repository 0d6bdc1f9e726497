/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks of Geolocation (RFC 6442) and of the PIDF-LO that it names. */
#include "engine/checks/body.h"

static void check_by_value(Probe *probe)
{
    FOR_EACH_VALUE (item, sip_values(probe->header)) {
        Slice uri = sip_name_addr(item.value).uri;
        if (!slice_starts(uri, "cid:"))
            probe_fail(probe, uri, "Geolocation has %s, which is no cid URL",
                       probe_show(probe, uri));
    }
}

static const MimePart *part_named(const MimePart *part, Slice url)
{
    while (part && !mime_part_is_named(part, url))
        part = part->next;
    return part;
}

static void check_names_pidf(Probe *probe)
{
    Content *content = probe->situation->content;
    const MimePart *pidf = content_pidf_part(content);
    if (!pidf) {
        probe_stay_silent(probe);
        return;
    }
    FOR_EACH_VALUE (item, sip_values(probe->header)) {
        Slice uri = sip_name_addr(item.value).uri;
        const MimePart *part = part_named(content_body(content)->parts, uri);
        if (!slice_starts(uri, "cid:"))
            continue;
        if (!part)
            probe_fail(probe, uri, "%s names no part; the PIDF-LO's Content-ID is %s",
                       probe_show(probe, uri),
                       pidf->content_id.ptr ? probe_show(probe, pidf->content_id) : "missing");
        else if (!mime_type_is(part->content_type, PIDF_TYPE))
            probe_fail(probe, uri, "%s names a part of type %s", probe_show(probe, uri),
                       probe_show(probe, part->content_type));
        else if (!slice_starts(item.value, "<"))
            probe_fail(probe, uri, "%s is not in angle brackets", probe_show(probe, uri));
    }
}

static const char *shortcoming(const Probe *probe, const Pidf *pidf)
{
    if (probe_has_argument(probe, "or-empty") && pidf->is_without_geopriv)
        return NULL;
    if (pidf->incomplete)
        return pidf->incomplete;
    if (pidf->miscounted && !probe_has_argument(probe, "any-count"))
        return pidf->miscounted;
    return probe_has_argument(probe, "placed") ? pidf->misplaced : NULL;
}

static void check_pidf(Probe *probe)
{
    Content *content = probe->situation->content;
    /* A PUBLISH that refreshes or removes a publication has no body (RFC 3903). */
    bool refreshes =
        probe->message->method == METHOD_PUBLISH && !probe->message->body.len &&
        sip_message_header_named(probe->situation->arena, probe->message, "SIP-If-Match");
    if (!probe_has_part(probe, content_pidf_part(content), refreshes ? NULL : PIDF_TYPE " part"))
        return;
    for (const LocationPart *item = content_locations(content); item; item = item->next) {
        const Pidf *pidf = item->pidf;
        if (pidf->document.limit)
            probe_lack(probe,
                       arena_printf(probe->situation->arena, "the PIDF-LO is past the limit of %s",
                                    pidf->document.limit));
        else if (pidf->document.error)
            probe_fail(probe, item->part->bytes, "the PIDF-LO is not well-formed XML: %s",
                       pidf->document.error);
        else if (shortcoming(probe, pidf))
            probe_fail(probe, item->part->bytes, "in the PIDF-LO, %s", shortcoming(probe, pidf));
    }
}

static void check_location(Probe *probe)
{
    static const char *const ASPECTS[DOUBT_COUNT] = {
        "present", "coordinates", "srs", "units", "dimensions", "polygon", "usage-rules"};
    Slice name = slice_of(probe->arguments[0]);
    LocationDoubt aspect = 0;
    while (aspect + 1 < DOUBT_COUNT && !slice_is(name, ASPECTS[aspect]))
        aspect++;
    bool any = false;
    for (const LocationPart *item = content_locations(probe->situation->content); item;
         item = item->next) {
        any |= item->pidf->document.root != NULL;
        if (probe->outcome == OUTCOME_PASS)
            probe->span = item->part->bytes;
        if (item->pidf->doubts[aspect])
            probe_fail(probe, item->part->bytes, "%s", item->pidf->doubts[aspect]);
    }
    if (!any)
        probe_stay_silent(probe);
}

const Check LOCATION_CHECKS[] = {
    {"by-value", "", CHECK_NEEDS_HEADER, check_by_value},
    {"names-pidf", "", CHECK_NEEDS_HEADER | CHECK_BODY, check_names_pidf},
    {"pidf-lo", "[placed] [any-count] [or-empty]", CHECK_BODY, check_pidf},
    {"location", "present|coordinates|srs|units|dimensions|polygon|usage-rules", CHECK_BODY,
     check_location},
    {NULL, NULL, 0, NULL},
};
