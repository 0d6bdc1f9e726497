/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Builds the tree of any XML document from libxml2's SAX events. */
#include "content/xml_readers.h"

#include "base/limits.h"
#include "base/text.h"

#include <libxml/parser.h>

#if LIBXML_VERSION >= 21200
typedef const xmlError *ReportedError;
#else
typedef xmlError *ReportedError;
#endif

typedef struct {
    Arena *arena;
    xmlParserCtxt *context;
    XmlDocument document;
    XmlElement *current;
    XmlElement *previous; /* the last child of `current` */
    GString *text;        /* since the last tag */
    guint depth;
} Builder;

static void stop_at_limit(Builder *builder, const char *limit)
{
    builder->document.limit = limit;
    xmlStopParser(builder->context);
}

static Slice copied(Arena *arena, Slice text)
{
    return (Slice){arena_copy(arena, text), text.len};
}

/* Without entity substitution libxml2 hands over an attribute's '&' as "&#38;". */
static Slice attribute_value(Arena *arena, Slice raw)
{
    GString *text = g_string_new_len(raw.ptr, (gssize)raw.len);
    g_string_replace(text, "&#38;", "&", 0);
    return slice_trim(slice_of(arena_adopt(arena, text)));
}

static void on_start(void *data, const xmlChar *name, const xmlChar *prefix G_GNUC_UNUSED,
                     const xmlChar *space, int space_count G_GNUC_UNUSED,
                     const xmlChar **spaces G_GNUC_UNUSED, int attribute_count,
                     int defaulted_count G_GNUC_UNUSED, const xmlChar **attributes)
{
    enum { NAME, VALUE = 3, VALUE_END, FIELDS };
    Builder *builder = data;
    Arena *arena = builder->arena;
    XmlElement *element = arena_array(arena, XmlElement, 1);
    element->name = copied(arena, slice_of((const char *)name));
    element->space = copied(arena, xml_namespace(slice_of((const char *)space)));
    element->parent = builder->current;
    for (int i = 0; i < attribute_count; i++, attributes += FIELDS) {
        XmlAttribute *attribute = arena_array(arena, XmlAttribute, 1);
        attribute->name = copied(arena, slice_of((const char *)attributes[NAME]));
        attribute->value =
            attribute_value(arena, slice_between((const char *)attributes[VALUE],
                                                 (const char *)attributes[VALUE_END]));
        attribute->next = element->attributes;
        element->attributes = attribute;
    }

    if (builder->previous)
        builder->previous->next = element;
    else if (builder->current)
        builder->current->children = element;
    else
        builder->document.root = element;
    builder->current = element;
    builder->previous = NULL;
    g_string_truncate(builder->text, 0);
    if (++builder->depth > LIMIT_XML_DEPTH)
        stop_at_limit(builder, G_STRINGIFY(LIMIT_XML_DEPTH) " levels of XML depth");
}

static void on_end(void *data, const xmlChar *name G_GNUC_UNUSED,
                   const xmlChar *prefix G_GNUC_UNUSED, const xmlChar *space G_GNUC_UNUSED)
{
    Builder *builder = data;
    XmlElement *element = builder->current;
    if (!element)
        return;
    if (!element->children)
        element->text = copied(builder->arena, slice_trim(slice_of(builder->text->str)));
    builder->previous = element;
    builder->current = element->parent;
    builder->depth--;
}

static void on_text(void *data, const xmlChar *text, int length)
{
    Builder *builder = data;
    if (!builder->previous)
        g_string_append_len(builder->text, (const char *)text, length);
}

static void on_entity(void *data, const xmlChar *name G_GNUC_UNUSED, int type G_GNUC_UNUSED,
                      const xmlChar *public_id G_GNUC_UNUSED,
                      const xmlChar *system_id G_GNUC_UNUSED, xmlChar *content G_GNUC_UNUSED)
{
    stop_at_limit(data, "0 XML entity declarations (entities are never expanded)");
}

static void on_error(void *data, ReportedError error)
{
    Builder *builder = data;
    bool fatal = error->level == XML_ERR_FATAL || error->code == XML_NS_ERR_UNDEFINED_NAMESPACE;
    if (!fatal || builder->document.error)
        return;
    /* Later lines of libxml2's message quote raw bytes. */
    Slice message = slice_of(error->message);
    builder->document.error = arena_printf(builder->arena, "line %d: %s", MAX(error->line, 1),
                                           text_show(builder->arena, slice_cut_line(&message)));
}

XmlDocument xml_read_any(Arena *arena, Slice bytes)
{
    Builder builder = {.arena = arena, .context = xmlNewParserCtxt(), .text = g_string_new(NULL)};
    if (!builder.context)
        g_error("out of memory for an XML parser");
    builder.context->userData = &builder;
    *builder.context->sax = (xmlSAXHandler){
        .initialized = XML_SAX2_MAGIC,
        .startElementNs = on_start,
        .endElementNs = on_end,
        .characters = on_text,
        .cdataBlock = on_text,
        .ignorableWhitespace = on_text,
        .entityDecl = on_entity,
        .serror = on_error,
    };

    /* Encoding errors bypass the SAX handler and would go to stderr. The result is a document
     * only where libxml2 made one to hold entity declarations. */
    xmlSetStructuredErrorFunc(&builder, on_error);
    xmlFreeDoc(
        xmlCtxtReadMemory(builder.context, bytes.ptr, (int)bytes.len, NULL, NULL, XML_PARSE_NONET));
    xmlSetStructuredErrorFunc(NULL, NULL);
    xmlFreeParserCtxt(builder.context);
    g_string_free(builder.text, TRUE);

    if (builder.document.limit)
        return (XmlDocument){.limit = builder.document.limit};
    if (builder.document.error || builder.current || !builder.document.root)
        return (XmlDocument){.error = builder.document.error ? builder.document.error
                                                             : "line 1: unreadable"};
    return builder.document;
}
