/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "content/control.h"

bool control_refuses_data(const Control *control)
{
    return slice_is(control->refusal_action, "send-data");
}

static void read_ack(const XmlElement *ack, Control *control)
{
    control->has_ack = true;
    control->ack_ref = xml_attribute(ack, "ref");
    control->ack_received = xml_attribute(ack, "received");
    FOR_EACH_CHILD (result, ack) {
        Slice success = xml_attribute(result, "success");
        if (xml_is(result, NULL, "actionResult") && !control_refuses_data(control) &&
            (slice_is(success, "false") || slice_is(success, "0"))) {
            control->refuses = true;
            control->refusal_action = xml_attribute(result, "action");
            control->refusal_reason = xml_attribute(result, "reason");
        }
    }
}

static void read_request(const XmlElement *request, const MimePart *part, Control *control)
{
    if (control->requests_msd || !slice_is(xml_attribute(request, "action"), "send-data"))
        return;
    control->requests_data = true;
    control->request_id = mime_part_id(part);
    control->request_datatype = xml_attribute(request, "datatype");
    control->requests_msd = slice_is(control->request_datatype, "eCall.MSD");
}

Control control_read(Arena *arena, const MimeBody *body)
{
    Control control = {0};
    for (const MimePart *part = body->parts; part; part = part->next) {
        if (!mime_type_is(part->content_type, CONTROL_TYPE) &&
            !mime_type_is(part->content_type, "application/EmergencyCallData.eCall.Control+xml"))
            continue;
        XmlDocument document = xml_parse(arena, slice_trim(part->bytes), SLICE_NONE);
        bool refused_before = control.refuses;
        FOR_EACH_CHILD (child, document.root) {
            if (xml_is(child, NULL, "ack"))
                read_ack(child, &control);
            else if (xml_is(child, NULL, "request"))
                read_request(child, part, &control);
        }
        if (!control.part || control.refuses != refused_before) {
            control.part = part;
            control.document = document;
        }
    }
    return control;
}
