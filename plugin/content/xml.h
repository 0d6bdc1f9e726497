/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An XML document as a small read-only tree. Nothing is fetched or expanded. */
#ifndef IMSCONF_CONTENT_XML_H
#define IMSCONF_CONTENT_XML_H

#include "base/arena.h"

typedef struct XmlAttribute {
    Slice name; /* local */
    Slice value;
    struct XmlAttribute *next;
} XmlAttribute;

typedef struct XmlElement {
    Slice name;  /* local */
    Slice space; /* namespace; empty for none */
    Slice text;  /* trimmed */
    XmlAttribute *attributes;
    struct XmlElement *parent;
    struct XmlElement *children;
    struct XmlElement *next;
} XmlElement;

typedef struct {
    const XmlElement *root; /* NULL if one of the others is set */
    const char *error;      /* why it is not well-formed, with the line */
    const char *limit;
} XmlDocument;

/* `charset` is the MIME parameter, used where the document does not name its own encoding. */
XmlDocument xml_parse(Arena *arena, Slice bytes, Slice charset);

/* A NULL `space` matches any namespace. A NULL element matches nothing and has nothing. */
static inline bool xml_is(const XmlElement *element, const char *space, const char *name)
{
    return element && slice_equal(element->name, slice_of(name)) &&
           (!space || slice_equal(element->space, slice_of(space)));
}

const XmlElement *xml_child(const XmlElement *parent, const char *space, const char *name);
Slice xml_attribute(const XmlElement *element, const char *name);

static inline Slice xml_text(const XmlElement *element)
{
    return element ? element->text : SLICE_NONE;
}

#define FOR_EACH_CHILD(child, parent)                                                              \
    for (const XmlElement *(child) = (parent) ? (parent)->children : NULL; (child);                \
         (child) = (child)->next)

#endif
