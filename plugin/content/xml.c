/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "content/xml.h"

#include "base/limits.h"
#include "base/text.h"

#include <libxml/parser.h>

/* Longer than any that is asked for; each element has a copy. */
#define MAX_NAMESPACE_BYTES 128
#define MAX_SHARED_NAMES 1000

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

/* Without entity substitution libxml2 hands over an attribute's '&' as "&#38;". */
static Slice attribute_value(Arena *arena, Slice raw)
{
    char *value = arena_copy(arena, raw);
    if (!slice_find_char(raw, '&'))
        return slice_trim(slice_of(value));
    GString *text = g_string_new(value);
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
    element->name = arena_copy(arena, slice_of((const char *)name));
    /* RFC 4119's own example has a blank before a namespace. */
    element->space = arena_copy(
        arena, slice_take(slice_trim(slice_of((const char *)space)), MAX_NAMESPACE_BYTES));
    element->parent = builder->current;
    for (int i = 0; i < attribute_count; i++, attributes += FIELDS) {
        XmlAttribute *attribute = arena_array(arena, XmlAttribute, 1);
        attribute->name = arena_copy(arena, slice_of((const char *)attributes[NAME]));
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
        element->text =
            slice_of(arena_copy(builder->arena, slice_trim(slice_of(builder->text->str))));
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

/* libxml2 2.9 tries to refill its buffer at every step within 250 bytes of the end, and takes a
 * NUL for the end. NULs after the last tag move that stretch off the document, which saves a
 * third of the time. */
static Slice padded(Arena *arena, Slice bytes)
{
    enum { PADDING = 256 };
    Slice text = slice_trim(bytes);
    if (LIBXML_VERSION >= 21000 || slice_find_char(bytes, '\0') || !text.len ||
        text.ptr[text.len - 1] != '>')
        return bytes;
    return (Slice){memcpy(arena_alloc(arena, bytes.len + PADDING), bytes.ptr, bytes.len),
                   bytes.len + PADDING};
}

static xmlParserCtxt *shared;

/* Making a context costs half as much as parsing a PIDF-LO, so a sound one is used again. */
static xmlParserCtxt *shared_context(void)
{
    if (shared)
        return shared;
    shared = xmlNewParserCtxt();
    if (!shared)
        g_error("out of memory for an XML parser");
    *shared->sax = (xmlSAXHandler){
        .initialized = XML_SAX2_MAGIC,
        .startElementNs = on_start,
        .endElementNs = on_end,
        .characters = on_text,
        .cdataBlock = on_text,
        .ignorableWhitespace = on_text,
        .entityDecl = on_entity,
        .serror = on_error,
    };
    return shared;
}

void xml_release(void)
{
    g_clear_pointer(&shared, xmlFreeParserCtxt);
}

XmlDocument xml_parse(Arena *arena, Slice bytes, Slice charset)
{
    if (!bytes.len)
        return (XmlDocument){.error = "line 1: the document is empty"};
    if (bytes.len > LIMIT_XML_BYTES)
        return (XmlDocument){.limit = G_STRINGIFY(LIMIT_XML_BYTES) " bytes of XML"};

    Builder builder = {
        .arena = arena, .context = shared_context(), .text = g_string_sized_new(256)};
    bytes = padded(arena, recode(arena, bytes, charset));
    builder.context->userData = &builder;

    /* Encoding errors bypass the SAX handler and would go to stderr. The result is a document
     * only where libxml2 made one to hold entity declarations. */
    xmlSetStructuredErrorFunc(&builder, on_error);
    xmlFreeDoc(
        xmlCtxtReadMemory(builder.context, bytes.ptr, (int)bytes.len, NULL, NULL, XML_PARSE_NONET));
    xmlSetStructuredErrorFunc(NULL, NULL);
    if (builder.document.error || builder.document.limit ||
        xmlDictSize(builder.context->dict) > MAX_SHARED_NAMES)
        xml_release();
    g_string_free(builder.text, TRUE);

    if (builder.document.limit)
        return (XmlDocument){.limit = builder.document.limit};
    if (builder.document.error || builder.current || !builder.document.root)
        return (XmlDocument){.error = builder.document.error ? builder.document.error
                                                             : "line 1: unreadable"};
    return builder.document;
}

bool xml_is(const XmlElement *element, const char *space, const char *name)
{
    return element && strcmp(element->name, name) == 0 &&
           (!space || strcmp(element->space, space) == 0);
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
        if (strcmp(attribute->name, name) == 0)
            return attribute->value;
    }
    return SLICE_NONE;
}
