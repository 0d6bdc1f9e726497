/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Builds the tree from libxml2's SAX events, which costs far less than libxml2's own tree. */
#include "content/xml.h"

#include "base/limits.h"
#include "base/text.h"

#include <libxml/parser.h>

/* Longer than any namespace that is asked for. It bounds the copy that each element may have. */
#define MAX_NAMESPACE_BYTES 128

/* A parser keeps every name that it has met, so it is replaced when they grow past this. */
#define MAX_DICTIONARY_BYTES 65536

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
    if (!slice_find_char(raw, '&'))
        return copied(arena, slice_trim(raw));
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
    /* Trimmed, since RFC 4119's own example has a blank before a namespace. */
    element->space =
        copied(arena, slice_take(slice_trim(slice_of((const char *)space)), MAX_NAMESPACE_BYTES));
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

/* Making a parser costs as much as reading a PIDF-LO, so one serves many documents. */
static xmlParserCtxt *kept_parser;

static xmlParserCtxt *take_parser(void)
{
    xmlParserCtxt *parser = kept_parser ? g_steal_pointer(&kept_parser) : xmlNewParserCtxt();
    if (!parser)
        g_error("out of memory for an XML parser");
    *parser->sax = (xmlSAXHandler){
        .initialized = XML_SAX2_MAGIC,
        .startElementNs = on_start,
        .endElementNs = on_end,
        .characters = on_text,
        .cdataBlock = on_text,
        .ignorableWhitespace = on_text,
        .entityDecl = on_entity,
        .serror = on_error,
    };
    return parser;
}

/* One that stopped in mid-document is not trusted to start clean. */
static void release_parser(xmlParserCtxt *parser, bool has_finished)
{
    if (has_finished && xmlDictGetUsage(parser->dict) < MAX_DICTIONARY_BYTES)
        kept_parser = parser;
    else
        xmlFreeParserCtxt(parser);
}

static XmlDocument read_document(Arena *arena, Slice bytes)
{
    Builder builder = {.arena = arena, .context = take_parser(), .text = g_string_new(NULL)};
    builder.context->userData = &builder;

    /* Encoding errors bypass the SAX handler and would go to stderr. The result is a document
     * only where libxml2 made one to hold entity declarations. */
    xmlSetStructuredErrorFunc(&builder, on_error);
    xmlFreeDoc(
        xmlCtxtReadMemory(builder.context, bytes.ptr, (int)bytes.len, NULL, NULL, XML_PARSE_NONET));
    xmlSetStructuredErrorFunc(NULL, NULL);
    g_string_free(builder.text, TRUE);

    XmlDocument document = builder.document;
    if (document.limit)
        document = (XmlDocument){.limit = document.limit};
    else if (document.error || builder.current || !document.root)
        document = (XmlDocument){.error = document.error ? document.error : "line 1: unreadable"};
    release_parser(builder.context, document.root != NULL);
    return document;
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

/* libxml2 asks for more input at every step through the last 250 bytes, which for a PIDF-LO is a
 * quarter of its work. Blanks may follow any document but one in UTF-16 or UTF-32. */
static Slice pad(Arena *arena, Slice bytes)
{
    enum { READ_AHEAD = 250 };
    if (slice_find_char(bytes, '\0'))
        return bytes;
    char *padded = arena_alloc(arena, bytes.len + READ_AHEAD);
    memcpy(padded, bytes.ptr, bytes.len);
    memset(padded + bytes.len, ' ', READ_AHEAD);
    return (Slice){padded, bytes.len + READ_AHEAD};
}

XmlDocument xml_parse(Arena *arena, Slice bytes, Slice charset)
{
    if (!bytes.len)
        return (XmlDocument){.error = "line 1: the document is empty"};
    if (bytes.len > LIMIT_XML_BYTES)
        return (XmlDocument){.limit = G_STRINGIFY(LIMIT_XML_BYTES) " bytes of XML"};
    return read_document(arena, pad(arena, recode(arena, bytes, charset)));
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
