/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks of the body's length, type and structure. */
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

Slice probe_call_info(const Probe *probe, const char *purpose)
{
    FOR_EACH_VALUE (item, sip_values(probe->message->headers[HEADER_CALL_INFO])) {
        if (slice_is(sip_param(sip_name_addr(item.value).params, "purpose").value, purpose))
            return item.value;
    }
    return SLICE_NONE;
}

void probe_demand_named(Probe *probe, const MimePart *part, const char *name, const char *purpose)
{
    Slice value = probe_call_info(probe, purpose);
    Slice url = sip_name_addr(value).uri;
    if (!value.ptr)
        probe_fail(probe, part->headers, "no Call-Info with purpose=%s names the %s", purpose,
                   name);
    else if (!mime_part_is_named(part, url))
        probe_fail(probe, part->headers, "the %s's Content-ID is %s, and Call-Info has %s", name,
                   part->content_id.ptr ? probe_show(probe, part->content_id) : "missing",
                   probe_show(probe, url));
}

static void check_content_length(Probe *probe)
{
    const SipMessage *message = probe->message;
    guint64 stated = 0;
    if (probe->situation->envelope->is_inexact) {
        probe_lack(probe, "the log does not keep the exact bytes, so the length is not known");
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
    const char *const *type = probe->arguments;
    while (*type && !mime_type_is(value, *type))
        type++;
    if (!*type)
        probe_fail(probe, value, "Content-Type is %s", probe_show(probe, value));
    else if (slice_starts(slice_of(*type), "multipart/") &&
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

const Check BODY_CHECKS[] = {
    {"content-length", "", CHECK_IF_PRESENT | CHECK_BODY, check_content_length},
    {"media-type", "TYPE...", CHECK_NEEDS_HEADER, check_media_type},
    {"structure", "", CHECK_BODY, check_structure},
    {"has-part", "TYPE", CHECK_BODY, check_has_part},
    {"no-part", "TYPE", CHECK_BODY, check_no_part},
    {"disposition", "TYPE DISPOSITIONS [HANDLING]", CHECK_BODY, check_disposition},
    {NULL, NULL, 0, NULL},
};
