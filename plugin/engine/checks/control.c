/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Checks of the control block with which a UE refuses to send an MSD (RFC 8147 9.1). */
#include "content/control.h"
#include "engine/checks/body.h"

static Control control_of(Probe *probe)
{
    Control control =
        control_read(probe->situation->arena, content_body(probe->situation->content));
    if (control.part)
        probe->span = control.part->bytes;
    return control;
}

static void check_control_purpose(Probe *probe)
{
    if (!probe_call_info(probe, CONTROL_NAME).ptr)
        probe_fail(probe, probe->header->value, "Call-Info is %s",
                   probe_show(probe, probe->header->value));
}

static void check_control_named(Probe *probe)
{
    const MimePart *part = control_of(probe).part;
    if (probe_has_part(probe, part, NULL))
        probe_demand_named(probe, part, "control block", CONTROL_NAME);
}

static void check_refusal(Probe *probe)
{
    Control control = control_of(probe);
    const XmlElement *root = control.document.root;
    if (!probe_has_part(probe, control.part, CONTROL_TYPE " part"))
        return;
    if (!mime_type_is(control.part->content_type, CONTROL_TYPE))
        probe_fail(probe, control.part->content_type, "the control block's Content-Type is %s",
                   probe_show(probe, control.part->content_type));
    else if (control.document.limit)
        probe_lack(probe, arena_printf(probe->situation->arena,
                                       "the control block is past the limit of %s",
                                       control.document.limit));
    else if (!root)
        probe_fail(probe, probe->span, "the control block is not well-formed XML: %s",
                   control.document.error);
    else if (!xml_is(root, CONTROL_NAMESPACE, CONTROL_NAME))
        probe_fail(probe, probe->span,
                   "the root element is not " CONTROL_NAME " in the namespace " CONTROL_NAMESPACE);
    else if (!control.refuses)
        probe_fail(probe, probe->span, "the INFO has no MSD, and no actionResult that refuses one");
    else if (!slice_equal(control.refusal_action, slice_of("send-data")))
        probe_fail(probe, probe->span, "the action is %s",
                   probe_show(probe, control.refusal_action));
}

/* The table calls it a cid and RFC 8147 a Content-ID, so both forms pass. */
static Slice bare_id(Slice reference)
{
    if (slice_starts(reference, "<") && reference.ptr[reference.len - 1] == '>')
        reference = (Slice){reference.ptr + 1, reference.len - 2};
    return slice_skip(reference, slice_starts(reference, "cid:") ? strlen("cid:") : 0);
}

static void check_refusal_ref(Probe *probe)
{
    const Call *call = probe->situation->call;
    Control control = control_of(probe);
    if (!control.refuses) {
        probe_stay_silent(probe);
    } else if (!control.ack_ref.len) {
        probe_fail(probe, probe->span, "the ack has no ref");
    } else if (!call || !call->msd_request_frame) {
        probe_lack(probe, "the request for an MSD is not in the capture");
    } else if (!slice_of(call->msd_request_id).len) {
        probe_leave_open(probe, "the request has no Content-ID");
    } else if (!sip_unescaped_equal(bare_id(control.ack_ref),
                                    bare_id(slice_of(call->msd_request_id)), false, "")) {
        probe_fail(probe, probe->span, "the ack refers to %s", probe_show(probe, control.ack_ref));
        probe_expect(probe, "the Content-ID of the request, %s (frame %u)",
                     probe_show(probe, slice_of(call->msd_request_id)), call->msd_request_frame);
    }
}

/* The table takes any reason. */
static void check_refusal_reason(Probe *probe)
{
    Control control = control_of(probe);
    Slice reason = control.refusal_reason;
    if (!control.refuses)
        probe_stay_silent(probe);
    else if (!reason.ptr)
        probe_fail(probe, probe->span, "actionResult has no reason");
    else if (!probe_has_argument(probe, arena_copy(probe->situation->arena, reason)))
        probe_doubt(probe, probe->span, "the reason is %s", probe_show(probe, reason));
}

const Check CONTROL_CHECKS[] = {
    {"control-purpose", "", CHECK_NEEDS_HEADER | CHECK_ALL_LINES, check_control_purpose},
    {"control-named", "", CHECK_BODY, check_control_named},
    {"refusal", "", CHECK_BODY, check_refusal},
    {"refusal-ref", "", CHECK_BODY, check_refusal_ref},
    {"refusal-reason", "REASON...", CHECK_BODY, check_refusal_reason},
    {NULL, NULL, 0, NULL},
};
