/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "content/pidf.h"

#include "base/text.h"

#define NS_PIDF "urn:ietf:params:xml:ns:pidf"
#define NS_DATA_MODEL NS_PIDF ":data-model"
#define NS_GEOPRIV NS_PIDF ":geopriv10"
#define NS_CIVIC NS_GEOPRIV ":civicAddr"
#define NS_OLD_CIVIC NS_GEOPRIV ":civicLoc"
#define NS_DYNAMIC NS_GEOPRIV ":dynamic"

typedef struct {
    Arena *arena;
    Pidf *pidf;
    Location **link;
    bool any_geopriv;
    bool any_placed;
} Reader;

static const XmlElement *holder_of(const XmlElement *geopriv)
{
    const XmlElement *parent = geopriv->parent;
    if (xml_is(parent, NS_PIDF, "status"))
        parent = parent->parent;
    bool known = xml_is(parent, NS_PIDF, "tuple") || xml_is(parent, NS_DATA_MODEL, "device") ||
                 xml_is(parent, NS_DATA_MODEL, "person");
    return known ? parent : NULL;
}

/* What is wrong unless the geopriv has exactly one such element; else NULL. */
static const char *miscount(Arena *arena, const XmlElement *geopriv, const char *name)
{
    guint count = 0;
    FOR_EACH_CHILD (child, geopriv)
        count += xml_is(child, NS_GEOPRIV, name);
    if (count == 1)
        return NULL;
    return count
               ? arena_printf(arena, "a geopriv has %u %s elements", count, name)
               : arena_printf(arena, "a geopriv has no %s%s", name,
                              xml_child(geopriv, NULL, name) ? " in the geopriv10 namespace" : "");
}

static void keep_first(const char **kept, const char *problem)
{
    if (!*kept)
        *kept = problem;
}

static void count_elements(Reader *reader, const XmlElement *geopriv)
{
    Pidf *pidf = reader->pidf;
    const char *rules = miscount(reader->arena, geopriv, "usage-rules");
    keep_first(xml_child(geopriv, NS_GEOPRIV, "location-info") ? &pidf->miscounted
                                                               : &pidf->incomplete,
               miscount(reader->arena, geopriv, "location-info"));
    keep_first(&pidf->miscounted, rules);
    keep_first(&pidf->doubts[DOUBT_USAGE_RULES], rules);
}

static bool add_location(Reader *reader, const XmlElement *element, Location location)
{
    if (xml_is(element, NULL, "location"))
        element = element->children;
    location.shape = shape_read(reader->arena, element, reader->pidf->doubts);
    if ((xml_is(element, NS_CIVIC, "civicAddress") ||
         xml_is(element, NS_OLD_CIVIC, "civicAddress")) &&
        element->children)
        location.civic = element;
    if (!location.shape && !location.civic)
        return false;
    *reader->link = arena_array(reader->arena, Location, 1);
    **reader->link = location;
    reader->link = &(*reader->link)->next;
    return true;
}

static void read_location_info(Reader *reader, const XmlElement *info, Location common)
{
    const XmlElement *dynamic = xml_child(info, NS_DYNAMIC, "Dynamic");
    common.confidence = xml_text(xml_child(info, NULL, "confidence"));
    common.speed = xml_text(xml_child(dynamic, NS_DYNAMIC, "speed"));
    common.heading = xml_text(xml_child(dynamic, NS_DYNAMIC, "heading"));

    /* Motion alone is location information too (RFC 5962). */
    bool any = dynamic != NULL;
    FOR_EACH_CHILD (child, info)
        any |= add_location(reader, child, common);
    if (!any)
        reader->pidf->doubts[DOUBT_EMPTY] = "location-info holds no shape and no civic address";
}

static void read_geopriv(Reader *reader, const XmlElement *geopriv)
{
    const XmlElement *holder = holder_of(geopriv);
    const XmlElement *rules = xml_child(geopriv, NS_GEOPRIV, "usage-rules");
    Location common = {
        .holder = holder ? holder->name : SLICE_NONE,
        .method = xml_text(xml_child(geopriv, NULL, "method")),
        .timestamp = xml_text(xml_child(holder, NULL, "timestamp")),
        .retransmission_allowed = xml_text(xml_child(rules, NULL, "retransmission-allowed")),
        .retention_expiry = xml_text(xml_child(rules, NULL, "retention-expiry")),
    };
    reader->any_geopriv = true;
    reader->any_placed |= holder != NULL;
    count_elements(reader, geopriv);
    FOR_EACH_CHILD (child, geopriv) {
        if (xml_is(child, NS_GEOPRIV, "location-info"))
            read_location_info(reader, child, common);
    }
}

static void find_geoprivs(Reader *reader, const XmlElement *parent)
{
    FOR_EACH_CHILD (child, parent)
        (xml_is(child, NS_GEOPRIV, "geopriv") ? read_geopriv : find_geoprivs)(reader, child);
}

Pidf *pidf_parse(Arena *arena, Slice bytes, Slice charset)
{
    Pidf *pidf = arena_array(arena, Pidf, 1);
    Reader reader = {.arena = arena, .pidf = pidf, .link = &pidf->locations};
    pidf->document = xml_parse(arena, bytes, charset);
    if (!pidf->document.root)
        return pidf;

    if (!xml_is(pidf->document.root, NS_PIDF, "presence"))
        pidf->incomplete = "the root element is not presence in the namespace " NS_PIDF;
    find_geoprivs(&reader, pidf->document.root);
    pidf->is_without_geopriv = !reader.any_geopriv && !pidf->incomplete;
    if (pidf->is_without_geopriv)
        pidf->incomplete = "there is no geopriv in the namespace " NS_GEOPRIV;
    if (!reader.any_placed && !pidf->incomplete)
        pidf->misplaced = "no geopriv is in a PIDF tuple or in a data-model device or person";
    return pidf;
}

const char *location_summary(Arena *arena, const Location *location)
{
    GString *text =
        g_string_new(location->shape ? shape_summary(arena, location->shape) : "Civic address");
    FOR_EACH_CHILD (item, location->civic)
        g_string_append_printf(text, "%s %s", item == location->civic->children ? "" : ",",
                               text_show(arena, item->text));
    if (location->method.len)
        g_string_append_printf(text, " (%s)", text_show(arena, location->method));
    return arena_adopt(arena, text);
}
