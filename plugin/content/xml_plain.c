/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A short cut for the XML that UEs write: elements, attributes and text in ASCII.
 *
 * libxml2 alone adds a quarter to tshark's time for an INVITE. This reader never reports an error:
 * at anything else, legal or not, it gives up and libxml2 decides. */
#include "content/xml_readers.h"

#define MAX_BYTES 16384
#define MAX_DEPTH 32
#define MAX_ATTRIBUTES 24
#define MAX_BINDINGS 32

typedef struct {
    Slice prefix;
    Slice local;
} Name;

typedef struct {
    Arena *arena;
    const char *at; /* in a terminated copy, so that no loop needs another bound */
    guint binding_count;
    struct {
        Slice prefix;
        Slice space;
    } bindings[MAX_BINDINGS];
} Reader;

static bool take(Reader *reader, const char *word)
{
    const char *at = reader->at;
    while (*word && *at == *word) {
        at++;
        word++;
    }
    if (!*word)
        reader->at = at;
    return !*word;
}

static bool take_blanks(Reader *reader)
{
    const char *start = reader->at;
    while (is_blank(*reader->at))
        reader->at++;
    return reader->at > start;
}

static Slice take_word(Reader *reader)
{
    const char *start = reader->at;
    const char *at = start;
    if (g_ascii_isalpha(*at)) {
        while (g_ascii_isalnum(*at) || *at == '-' || *at == '_' || *at == '.')
            at++;
    }
    reader->at = at;
    return slice_between(start, at);
}

static bool take_name(Reader *reader, Name *name)
{
    *name = (Name){.local = take_word(reader)};
    if (name->local.len && take(reader, ":")) {
        name->prefix = name->local;
        name->local = take_word(reader);
    }
    return name->local.len > 0;
}

/* Stops at references, and at tabs and line ends, which XML rewrites. */
static Slice take_characters(Reader *reader, char stop)
{
    const char *start = reader->at;
    const char *at = start;
    while (*at >= ' ' && *at <= '~' && *at != '<' && *at != '&' && *at != stop)
        at++;
    reader->at = at;
    return slice_trim(slice_between(start, at));
}

static bool take_value(Reader *reader, Slice *value)
{
    if (!take(reader, "=\"") && !take(reader, "='"))
        return false;
    char quote = reader->at[-1];
    *value = take_characters(reader, quote);
    return take(reader, (const char[]){quote, '\0'});
}

static bool take_pseudo_attribute(Reader *reader, const char *name, Slice *value)
{
    const char *start = reader->at;
    if (take_blanks(reader) && take(reader, name) && take_value(reader, value) &&
        value->ptr[-1] != ' ' && value->ptr[value->len] != ' ')
        return true;
    reader->at = start;
    return false;
}

static bool take_declaration(Reader *reader)
{
    Slice value;
    if (!take(reader, "<?xml"))
        return true;
    if (!take_pseudo_attribute(reader, "version", &value) || !slice_is(value, "1.0") ||
        (take_pseudo_attribute(reader, "encoding", &value) && !slice_is(value, "UTF-8")) ||
        (take_pseudo_attribute(reader, "standalone", &value) &&
         !slice_equal(value, slice_of("yes")) && !slice_equal(value, slice_of("no"))))
        return false;
    take_blanks(reader);
    return take(reader, "?>");
}

/* XML reserves the prefixes that begin with "xml", and two namespaces that they stand for. */
static bool bind(Reader *reader, Slice prefix, Slice space)
{
    if (reader->binding_count == MAX_BINDINGS || !space.len || slice_starts(prefix, "xml") ||
        slice_starts(space, "http://www.w3.org/XML/") ||
        slice_starts(space, "http://www.w3.org/2000/xmlns/"))
        return false;
    reader->bindings[reader->binding_count].prefix = prefix;
    reader->bindings[reader->binding_count++].space = xml_namespace(space);
    return true;
}

static Slice space_of(const Reader *reader, Slice prefix)
{
    for (guint i = reader->binding_count; i-- > 0;) {
        if (slice_equal(reader->bindings[i].prefix, prefix))
            return reader->bindings[i].space;
    }
    return SLICE_NONE;
}

static bool add_attribute(Reader *reader, XmlElement *element, Name name, Slice value)
{
    if (slice_equal(name.prefix.len ? name.prefix : name.local, slice_of("xmlns")))
        return bind(reader, name.prefix.len ? name.local : SLICE_NONE, value);
    XmlAttribute *attribute = arena_array(reader->arena, XmlAttribute, 1);
    *attribute = (XmlAttribute){name.local, value, element->attributes};
    element->attributes = attribute;
    return !name.prefix.len || slice_equal(name.prefix, slice_of("xml")) ||
           space_of(reader, name.prefix).len;
}

static bool take_attributes(Reader *reader, XmlElement *element)
{
    Slice seen[MAX_ATTRIBUTES];
    for (guint count = 0; take_blanks(reader) && g_ascii_isalpha(*reader->at); count++) {
        Name name;
        Slice value;
        if (count == MAX_ATTRIBUTES || !take_name(reader, &name) || !take_value(reader, &value) ||
            !add_attribute(reader, element, name, value))
            return false;
        for (guint i = 0; i < count; i++) {
            if (slice_equal(seen[i], name.local))
                return false;
        }
        seen[count] = name.local;
    }
    return true;
}

static XmlElement *take_element(Reader *reader, XmlElement *parent, guint depth);

/* Either text or children, then the end tag. */
static bool take_content(Reader *reader, XmlElement *element, Slice tag, guint depth)
{
    take_blanks(reader);
    element->text = take_characters(reader, ']');
    take_blanks(reader);
    for (XmlElement **link = &element->children; !take(reader, "</"); link = &(*link)->next) {
        element->text = SLICE_NONE;
        *link = take_element(reader, element, depth + 1);
        if (!*link)
            return false;
        take_blanks(reader);
    }
    if (strncmp(reader->at, tag.ptr, tag.len) != 0)
        return false;
    reader->at += tag.len;
    return take(reader, ">");
}

static XmlElement *take_element(Reader *reader, XmlElement *parent, guint depth)
{
    Name name;
    const char *start = reader->at;
    if (depth > MAX_DEPTH || !take(reader, "<") || !take_name(reader, &name))
        return NULL;
    Slice tag = slice_between(start + 1, reader->at);
    guint outer_bindings = reader->binding_count;
    XmlElement *element = arena_array(reader->arena, XmlElement, 1);
    *element = (XmlElement){.name = name.local, .text = slice_of(""), .parent = parent};
    if (!take_attributes(reader, element))
        return NULL;
    element->space = space_of(reader, name.prefix);
    if ((name.prefix.len && !element->space.len) ||
        !(take(reader, "/>") || (take(reader, ">") && take_content(reader, element, tag, depth))))
        return NULL;
    reader->binding_count = outer_bindings;
    return element;
}

const XmlElement *xml_read_plain(Arena *arena, Slice bytes)
{
    if (bytes.len > MAX_BYTES)
        return NULL;
    const char *text = arena_copy(arena, bytes);
    Reader reader = {.arena = arena, .at = text};
    if (!take_declaration(&reader))
        return NULL;
    take_blanks(&reader);
    const XmlElement *root = take_element(&reader, NULL, 1);
    take_blanks(&reader);
    return reader.at == text + bytes.len ? root : NULL;
}
