/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The parser is used again and again, so no input may change what it makes of the next one. */
#include "fuzz.h"

#include "content/xml.h"

static void assert_same_attributes(const XmlAttribute *a, const XmlAttribute *b)
{
    for (; a && b; a = a->next, b = b->next)
        g_assert(slice_equal(a->name, b->name) && slice_equal(a->value, b->value));
    g_assert(!a && !b);
}

static void assert_same_elements(const XmlElement *a, const XmlElement *b)
{
    for (; a && b; a = a->next, b = b->next) {
        g_assert(slice_equal(a->name, b->name) && slice_equal(a->space, b->space));
        g_assert(slice_equal(a->text, b->text) && !a->text.ptr == !b->text.ptr);
        assert_same_attributes(a->attributes, b->attributes);
        assert_same_elements(a->children, b->children);
    }
    g_assert(!a && !b);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(Arena) arena = arena_new();
    Slice bytes = {(const char *)data, size};
    Slice known = slice_of("<a xmlns='u' b='\xc3\xa4'><c>d</c></a>");
    const XmlElement *before = xml_parse(arena, known, SLICE_NONE).root;
    const XmlElement *first = xml_parse(arena, bytes, SLICE_NONE).root;
    g_assert(before);
    assert_same_elements(before, xml_parse(arena, known, SLICE_NONE).root);
    assert_same_elements(first, xml_parse(arena, bytes, SLICE_NONE).root);
    return 0;
}
