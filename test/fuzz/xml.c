/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Whatever the plain XML reader accepts, libxml2 must accept too, and give the same tree. */
#include "fuzz.h"

#include "content/xml_readers.h"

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
    const XmlElement *plain = xml_read_plain(arena, bytes);
    if (plain)
        assert_same_elements(plain, xml_read_any(arena, bytes).root);
    return 0;
}
