/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "unit.h"

#include "base/text.h"
#include "content/content.h"
#include "content/imei.h"
#include "content/xml_readers.h"
#include "report/mask.h"

static const Pidf *parse_shape(const char *shape)
{
    return pidf_parse(
        test_arena,
        slice_of(arena_printf(
            test_arena,
            "<presence xmlns='urn:ietf:params:xml:ns:pidf' xmlns:g='http://www.opengis.net/gml' "
            "xmlns:s='http://www.opengis.net/pidflo/1.0'><tuple><status>"
            "<geopriv "
            "xmlns='urn:ietf:params:xml:ns:pidf:geopriv10'><location-info>%s</"
            "location-info><usage-rules/></geopriv></status></tuple></presence>",
            shape)),
        SLICE_NONE);
}

static void test_coordinates(void)
{
    static const char *const BAD[] = {"NaN 1", "1 inf", "0x10 1", "48,2 16,3",
                                      "91 0",  "0 181", "0.0 -0"};
    for (size_t i = 0; i < G_N_ELEMENTS(BAD); i++)
        g_assert_nonnull(
            parse_shape(arena_printf(test_arena, "<g:Point><g:pos>%s</g:pos></g:Point>", BAD[i]))
                ->doubts[DOUBT_COORDINATES]);
    const Pidf *good =
        parse_shape("<g:Point><g:pos>-9e1<!-- c --> <![CDATA[+180]]></g:pos></g:Point>");
    g_assert_null(good->doubts[DOUBT_COORDINATES]);
    g_assert_cmpstr(location_summary(test_arena, good->locations), ==, "Point 90 S, 180 E");
}

static void test_radians_and_the_date_line(void)
{
    const Shape *ellipse =
        parse_shape("<s:Ellipse><s:orientation "
                    "uom='urn:ogc:def:uom:EPSG::9101'>3.14159265</s:orientation></s:Ellipse>")
            ->locations->shape;
    g_assert_cmpfloat_with_epsilon(ellipse->measures[MEASURE_ORIENTATION], 180, 1e-4);
    const Shape *ring =
        parse_shape("<g:Polygon><g:exterior><g:LinearRing><g:posList>1 179 1 -177 3 -177 3 179 1 "
                    "179</g:posList></g:LinearRing></g:exterior></g:Polygon>")
            ->locations->shape;
    g_assert_cmpfloat_with_epsilon(ring->position.longitude, -179, 1e-9);
    /* A degree of latitude is about 111.2 km. */
    g_assert_cmpfloat_with_epsilon(position_distance((Position){48, 16, 0}, (Position){49, 16, 0}),
                                   111200, 100);
}

static void test_entities_are_never_expanded(void)
{
    XmlDocument document =
        xml_parse(test_arena, slice_of("<!DOCTYPE a [<!ENTITY e SYSTEM 'entity.txt'>]><a>&e;</a>"),
                  SLICE_NONE);
    g_assert_null(document.root);
    assert_mentions(document.limit, "entity");
    document = xml_parse(test_arena, slice_of("<a b='&amp;&#65;'>&lt;</a>"), SLICE_NONE);
    assert_slice(document.root->text, "<");
    assert_slice(xml_attribute(document.root, "b"), "&A");
    assert_mentions(xml_parse(test_arena, slice_of("<a>\n<p:b/></a>"), SLICE_NONE).error, "line 2");
}

static void test_plain_xml(void)
{
    const XmlElement *root = xml_read_plain(
        test_arena, slice_of("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n"
                             "<a xmlns='outer' xmlns:p='prefixed'>\r\n"
                             "  <p:b p:id=\"1\"> text </p:b><c xmlns='inner'/><d/></a>\r\n"));
    g_assert_true(xml_is(root, "outer", "a"));
    assert_slice(xml_text(xml_child(root, "prefixed", "b")), "text");
    assert_slice(xml_attribute(root->children, "id"), "1");
    g_assert_true(xml_child(root, "inner", "c") && xml_child(root, "outer", "d"));
}

static void test_other_xml_is_left_to_libxml2(void)
{
    static const struct {
        const char *text;
        bool is_well_formed;
    } DOCUMENTS[] = {
        {"<a><!-- c --></a>", true},
        {"<a>&lt;</a>", true},
        {"<a>\xc3\xa4</a>", true},
        {"<a b = '1'/>", true},
        {"<a>x\ny</a>", true},
        {"<a></b>", false},
        {"<a></ab>", false},
        {"<a b='1' b='2'/>", false},
        {"<a b='1'c='2'/>", false},
        {"<a/><a/>", false},
        {"<a>]]></a>", false},
        {" <?xml version='1.0'?><a/>", false},
        {"<a><b xmlns:p='u'/><p:c/></a>", false},
        {"<a>", false},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(DOCUMENTS); i++) {
        Slice text = slice_of(DOCUMENTS[i].text);
        g_assert_null(xml_read_plain(test_arena, text));
        g_assert_cmpint(!xml_parse(test_arena, text, SLICE_NONE).error, ==,
                        DOCUMENTS[i].is_well_formed);
    }
}

static void test_decimals_are_read_exactly(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    double number = 0;
    for (int turn = 0; turn < 2000; turn++) {
        const char *text =
            text_number(test_arena, g_rand_double_range(random, -180, 180), turn % 15);
        g_assert_true(shape_number(slice_of(text), &number));
        g_assert_cmpfloat(number, ==, g_ascii_strtod(text, NULL));
    }
    g_assert_false(shape_number(slice_of("1.2.3"), &number) ||
                   shape_number(slice_of("--1"), &number));
}

static void test_sdp(void)
{
    Sdp sdp = sdp_parse(
        slice_of("v=0\r\nb=AS:9\r\na=sendonly\r\nm=video 0 RTP/AVP 9\r\na=rtpmap:9 EVS/16000\r\n"
                 "m=audio 9 RTP/AVP 9 8\r\na=rtpmap:9 amr/8000/1\r\na=rtpmap:8 "
                 "AMR-WB/16000/2\r\na=rtpmap:7 EVS/16000\r\n"));
    g_assert_true(sdp_offers(&sdp, "AMR/8000"));
    g_assert_false(sdp_offers(&sdp, "AMR-WB/16000") || sdp_offers(&sdp, "EVS/16000"));
    g_assert_true(sdp.holds && !sdp.has_video && !sdp.audio_has_bandwidth);
}

static void test_imei(void)
{
    g_assert_cmpstr(imei_parse(slice_of("URN:GSMA:IMEI:90420156-025763-0")).digits, ==,
                    "904201560257630");
    g_assert_false(imei_parse(slice_of("urn:gsma:imei:904201560257630")).valid);
    g_assert_false(imei_parse(slice_of("urn:gsma:imei:90420156-025763-0-1")).valid);
}

static void test_masking(void)
{
    g_assert_cmpstr(mask_text(test_arena, "ck=\"ab12\", ack=1 <tel:+1234>", MASK_KEYS), ==,
                    "ck=\"****\", ack=1 <tel:+1234>");
    g_assert_cmpstr(mask_text(test_arena,
                              "<tel:+1234> <tel:112> <sip:10.0.0.1:5060> 90420156-025763-0",
                              MASK_PERSONAL),
                    ==, "<tel:+****> <tel:112> <sip:10.0.0.1:5060> ********-******-*");
}

void add_content_tests(void)
{
    g_test_add_func("/content/coordinates", test_coordinates);
    g_test_add_func("/content/radians-and-the-date-line", test_radians_and_the_date_line);
    g_test_add_func("/content/entities", test_entities_are_never_expanded);
    g_test_add_func("/content/plain-xml", test_plain_xml);
    g_test_add_func("/content/other-xml", test_other_xml_is_left_to_libxml2);
    g_test_add_func("/content/decimals", test_decimals_are_read_exactly);
    g_test_add_func("/content/sdp", test_sdp);
    g_test_add_func("/content/imei", test_imei);
    g_test_add_func("/content/masking", test_masking);
}
