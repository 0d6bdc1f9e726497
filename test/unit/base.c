/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "unit.h"

#include "base/ip.h"
#include "base/text.h"

static void test_numbers(void)
{
    g_assert_cmpuint(slice_to_uint(slice_of("4294967295"), 7), ==, G_MAXUINT32);
    g_assert_cmpuint(slice_to_uint(slice_of("4294967296"), 7), ==, 7);
    g_assert_cmpuint(slice_to_uint(slice_of("99999999999999999999999"), 7), ==, 7);
    g_assert_cmpuint(slice_to_uint(slice_of("-1"), 7), ==, 7);
    g_assert_cmpstr(text_number(test_arena, 20.50, 2), ==, "20.5");
    g_assert_cmpstr(text_number(test_arena, 100, 2), ==, "100");
}

static void test_caseless_comparison_sees_every_byte(void)
{
    static const char TEXT[] = "p-access-network-info";
    for (size_t length = 1; length < sizeof TEXT; length++) {
        for (size_t at = 0; at < length; at++) {
            char *other = arena_copy(test_arena, (Slice){TEXT, length});
            other[at] ^= 0x20;
            g_assert_cmpint(slice_is((Slice){TEXT, length}, other), ==, TEXT[at] != '-');
            other[at] = '0';
            g_assert_false(slice_is((Slice){TEXT, length}, other));
        }
    }
}

static void test_escaping(void)
{
    g_assert_cmpstr(text_show(test_arena, (Slice){"a\033[1m\0\xff", 7}), ==, "a\\x1b[1m\\x00\\xff");
    g_assert_cmpstr(text_show(test_arena, slice_of("gr\xc3\xbcn,\r\n  folded")), ==,
                    "gr\xc3\xbcn, folded");
    g_assert_cmpstr(text_show(test_arena, slice_of("\xc2\x9b")), ==, "\\xc2\\x9b");
}

static void test_text_files(void)
{
    const Slice FILES[] = {{"\xef\xbb\xbf"
                            "a\xc3\xa4",
                            6},
                           {"\xff\xfe"
                            "a\0\xe4\0",
                            6},
                           {"\0a\0\xe4", 4},
                           {"a\xe4", 2}};
    for (size_t i = 0; i < G_N_ELEMENTS(FILES); i++) {
        g_autofree char *text = text_decode_file(FILES[i]);
        g_assert_cmpstr(text, ==, "a\xc3\xa4");
    }
    g_assert_null(text_decode_file((Slice){"abc\0", 4}));
}

static void test_addresses(void)
{
    IpAddress ip;
    IpRange range;
    g_assert_true(ip_parse(slice_of("[2001:DB8:0::1]"), &ip));
    g_assert_true(ip_is_spelled(&ip, slice_of("2001:db8::0001")));
    g_assert_false(ip_parse(slice_of("1.2.3.4.5"), &ip));
    g_assert_false(ip_parse(slice_of("1.2.3.256"), &ip));
    g_assert_true(ip_range_parse(slice_of("10.0.0.0/9"), &range));
    g_assert_true(ip_parse(slice_of("10.127.0.1"), &ip) && ip_range_contains(&range, &ip));
    g_assert_false(ip_parse(slice_of("10.128.0.1"), &ip) && ip_range_contains(&range, &ip));
    g_assert_false(ip_range_parse(slice_of("10.0.0.0/33"), &range));
}

void add_base_tests(void)
{
    g_test_add_func("/base/numbers", test_numbers);
    g_test_add_func("/base/caseless", test_caseless_comparison_sees_every_byte);
    g_test_add_func("/base/escaping", test_escaping);
    g_test_add_func("/base/text-files", test_text_files);
    g_test_add_func("/base/addresses", test_addresses);
}
