/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks of the body's length, type and structure, and of the SDP offer. */
#include "engine/checks/body.h"

bool probe_has_part(Probe *probe, const MimePart *part, const char *name)
{
    if (part)
        probe->span = part->bytes;
    else if (name && !content_body(probe->situation->content)->unreadable)
        probe_fail(probe,
                   probe->message->body.len ? probe->message->body : probe->message->start_line,
                   "the body has no %s", name);
    else
        probe_stay_silent(probe);
    return part != NULL;
}

static void check_content_length(Probe *probe)
{
    const SipMessage *message = probe->message;
    guint64 stated = 0;
    if (probe->situation->settings->pasted_text) {
        probe_lack(probe, "pasting changes line ends, and so the length");
    } else if (!slice_to_number(probe->header->value, 10, &stated) || stated != message->body.len) {
        probe_fail(probe, probe->header->value, "Content-Length is %s",
                   probe_show(probe, probe->header->value));
        probe_expect(probe, "the length of the body, %zu", message->body.len);
    }
}

static void check_media_type(Probe *probe)
{
    const MimeBody *body = content_body(probe->situation->content);
    Slice value = probe->header->value;
    if (!mime_type_is(value, probe->arguments[0]))
        probe_fail(probe, value, "Content-Type is %s", probe_show(probe, value));
    else if (slice_starts(slice_of(probe->arguments[0]), "multipart/") &&
             !sip_param(sip_params_of(value), "boundary").value.len)
        probe_fail(probe, value, "Content-Type has no boundary");
    else if (body->unreadable && !body->problem && !body->limit)
        probe_fail(probe, value, "Content-Type is %s, but the body is a multipart",
                   probe_show(probe, value));
}

static void check_structure(Probe *probe)
{
    const MimeBody *body = content_body(probe->situation->content);
    if (body->problem)
        probe_fail(probe, body->problem_span, "%s", body->problem);
}

static void check_has_part(Probe *probe)
{
    const MimePart *part =
        mime_find(content_body(probe->situation->content)->parts, probe->arguments[0]);
    probe_has_part(probe, part,
                   part ? NULL
                        : arena_printf(probe->situation->arena, "%s part", probe->arguments[0]));
}

static void check_no_part(Probe *probe)
{
    const MimePart *part =
        mime_find(content_body(probe->situation->content)->parts, probe->arguments[0]);
    if (part)
        probe_fail(probe, part->bytes, "the body has an %s part", probe->arguments[0]);
}

static void check_disposition(Probe *probe)
{
    const MimePart *part =
        mime_find(content_body(probe->situation->content)->parts, probe->arguments[0]);
    if (!probe_has_part(probe, part, NULL))
        return;
    bool good = false;
    for (Slice choices = slice_of(probe->arguments[1]); choices.len;)
        good |= slice_equal_caseless(slice_cut(&choices, '|'), sip_bare_value(part->disposition));
    if (probe->arguments[2])
        good &= slice_is(sip_param(sip_params_of(part->disposition), "handling").value,
                         probe->arguments[2]);
    if (!part->disposition.ptr)
        probe_fail(probe, part->headers, "the part has no Content-Disposition");
    else if (!good)
        probe_fail(probe, part->disposition, "the part's Content-Disposition is %s",
                   probe_show(probe, part->disposition));
}

static const Sdp *offer_of(Probe *probe)
{
    Content *content = probe->situation->content;
    return probe_has_part(probe, content_sdp_part(content), NULL) ? content_sdp(content) : NULL;
}

static void check_sdp_lines(Probe *probe)
{
    const Sdp *sdp = offer_of(probe);
    Slice span = SLICE_NONE;
    const char *missing = sdp ? sdp_missing_line(sdp, &span) : NULL;
    if (missing)
        probe_fail(probe, span, "the SDP offer has no %s", missing);
}

static void check_sdp_address(Probe *probe)
{
    const Sdp *sdp = offer_of(probe);
    const IpAddress *source = &probe->situation->envelope->source;
    if (!sdp || !probe_trusts_addresses(probe))
        return;
    const Slice hosts[] = {sdp_address(sdp->origin), sdp_address(sdp->connection)};
    for (size_t i = 0; i < G_N_ELEMENTS(hosts); i++) {
        IpAddress ip;
        /* A dual-stack UE may signal over one family and send media over the other. */
        if (ip_parse(hosts[i], &ip) && !ip_equal(&ip, source)) {
            (ip.length == source->length ? probe_fail : probe_doubt)(
                probe, hosts[i], "the SDP line %s has the address %s",
                i ? "c=" : "o=", probe_show(probe, hosts[i]));
            probe_expect(probe, "the UE's address %s", ip_show(probe->situation->arena, source));
        }
    }
}

static void check_sdp_codec(Probe *probe)
{
    const Sdp *sdp = offer_of(probe);
    for (const char *const *codec = probe->arguments; sdp && *codec; codec++) {
        if (sdp_offers(sdp, *codec))
            return;
    }
    if (sdp)
        probe_fail(probe, sdp->audio, "m=%s does not offer the codec",
                   probe_show(probe, sdp->audio));
}

const Check BODY_CHECKS[] = {
    {"content-length", "", CHECK_IF_PRESENT | CHECK_BODY, check_content_length},
    {"media-type", "TYPE", CHECK_NEEDS_HEADER, check_media_type},
    {"structure", "", CHECK_BODY, check_structure},
    {"has-part", "TYPE", CHECK_BODY, check_has_part},
    {"no-part", "TYPE", CHECK_BODY, check_no_part},
    {"disposition", "TYPE DISPOSITIONS [HANDLING]", CHECK_BODY, check_disposition},
    {"sdp-lines", "", CHECK_BODY, check_sdp_lines},
    {"sdp-address", "", CHECK_BODY, check_sdp_address},
    {"sdp-codec", "CODEC...", CHECK_BODY, check_sdp_codec},
    {NULL, NULL, 0, NULL},
};
