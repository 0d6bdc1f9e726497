/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "content/xml_readers.h"

#include "base/limits.h"

static Slice recode(Arena *arena, Slice bytes, Slice charset)
{
    Slice rest = bytes;
    if (!charset.len || slice_starts(charset, "utf-") ||
        slice_mentions(slice_cut(&rest, '>'), "encoding"))
        return bytes;
    g_autofree char *text = g_convert(bytes.ptr, (gssize)bytes.len, "UTF-8",
                                      arena_copy(arena, charset), NULL, NULL, NULL);
    return text ? slice_of(arena_copy(arena, slice_of(text))) : bytes;
}

XmlDocument xml_parse(Arena *arena, Slice bytes, Slice charset)
{
    if (!bytes.len)
        return (XmlDocument){.error = "line 1: the document is empty"};
    if (bytes.len > LIMIT_XML_BYTES)
        return (XmlDocument){.limit = G_STRINGIFY(LIMIT_XML_BYTES) " bytes of XML"};
    bytes = recode(arena, bytes, charset);
    const XmlElement *root = xml_read_plain(arena, bytes);
    return root ? (XmlDocument){.root = root} : xml_read_any(arena, bytes);
}

const XmlElement *xml_child(const XmlElement *parent, const char *space, const char *name)
{
    FOR_EACH_CHILD (child, parent) {
        if (xml_is(child, space, name))
            return child;
    }
    return NULL;
}

Slice xml_attribute(const XmlElement *element, const char *name)
{
    for (const XmlAttribute *attribute = element ? element->attributes : NULL; attribute;
         attribute = attribute->next) {
        if (slice_equal(attribute->name, slice_of(name)))
            return attribute->value;
    }
    return SLICE_NONE;
}
