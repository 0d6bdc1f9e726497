/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "content/ims_3gpp.h"

/* Networks of early releases write the value as an empty element. */
static Slice read_value(const XmlElement *service, const char *name)
{
    const XmlElement *element = xml_child(service, NULL, name);
    return element && element->children ? element->children->name : xml_text(element);
}

AlternativeService ims_3gpp_read(Content *content)
{
    const MimePart *part = mime_find(content_body(content)->parts, "application/3gpp-ims+xml");
    const XmlElement *root =
        part ? xml_parse(content->arena, slice_trim(part->bytes), SLICE_NONE).root : NULL;
    const XmlElement *service = xml_child(root, NULL, "alternative-service");
    return (AlternativeService){read_value(service, "type"), read_value(service, "action"),
                                xml_text(xml_child(service, NULL, "reason"))};
}

bool ims_3gpp_is_emergency(Content *content)
{
    return slice_is(ims_3gpp_read(content).type, "emergency");
}
