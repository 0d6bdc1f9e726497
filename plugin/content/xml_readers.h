/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The two readers behind xml_parse(). Where both give a tree, it is the same one. */
#ifndef IMSCONF_CONTENT_XML_READERS_H
#define IMSCONF_CONTENT_XML_READERS_H

#include "content/xml.h"

/* NULL unless the document is well-formed and plain. */
const XmlElement *xml_read_plain(Arena *arena, Slice bytes);

XmlDocument xml_read_any(Arena *arena, Slice bytes);

/* Trimmed, since RFC 4119's own example has a blank before one. The length is more than that of
 * any that is asked for, and bounds the copy that each element may have. */
static inline Slice xml_namespace(Slice declared)
{
    return slice_take(slice_trim(declared), 128);
}

#endif
