/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "unit.h"

#include "base/text.h"
#include "content/content.h"
#include "content/imei.h"
#include "content/xml.h"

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

static void test_xml_namespaces(void)
{
    const XmlElement *root =
        xml_parse(test_arena,
                  slice_of("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n"
                           "<a xmlns='outer' xmlns:p='prefixed'>\r\n"
                           "  <p:b p:id=\"1\"> text </p:b><c xmlns='inner'/><d/></a>\r\n"),
                  SLICE_NONE)
            .root;
    g_assert_true(xml_is(root, "outer", "a"));
    assert_slice(xml_text(xml_child(root, "prefixed", "b")), "text");
    assert_slice(xml_attribute(root->children, "id"), "1");
    g_assert_true(xml_child(root, "inner", "c") && xml_child(root, "outer", "d"));
}

static void test_one_document_does_not_affect_the_next(void)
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
        {"<?xml version='1.0' encoding='ISO-8859-1'?><a>\xe4</a>", true},
        {"<a>\xe4</a>", false},
        {"<p:a xmlns:p='u'/>", true},
        {"<p:a/>", false},
        {"<!DOCTYPE a [<!ATTLIST a xmlns:p CDATA 'u'>]><a/>", true},
        {"<a><p:b/></a>", false},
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
        g_assert_cmpint(!xml_parse(test_arena, text, SLICE_NONE).error, ==,
                        DOCUMENTS[i].is_well_formed);
    }
}

static void test_only_finite_decimals_are_numbers(void)
{
    static const char *const OTHERS[] = {"", "1.2.3", "--1", "0x10", "inf", "nan", "1,5"};
    double number = 0;
    g_assert_true(shape_number(slice_of("-16.375"), &number));
    g_assert_cmpfloat(number, ==, -16.375);
    for (size_t i = 0; i < G_N_ELEMENTS(OTHERS); i++)
        g_assert_false(shape_number(slice_of(OTHERS[i]), &number));
}

static void test_order_of_sdp_lines(void)
{
    static const char *const CASES[][2] = {
        {"v=0\no=a\ns=-\nb=AS:1\nt=0 0\nr=1\nt=1 2\na=x\nm=audio\nc=a\nb=a\nb=b\na=y\nm=video\nc=a",
         ""},
        {"v=0\ns=-\no=a", "o=a"},
        {"v=0\nt=0 0\nc=a", "c=a"},
        {"v=0\nm=audio\na=x\nb=AS:1", "b=AS:1"},
        {"v=0\nm=audio\nt=0 0", "t=0 0"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        Slice after = SLICE_NONE;
        g_assert_true(slice_is(sdp_misplaced_line(slice_of(CASES[i][0]), &after), CASES[i][1]));
    }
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

void add_content_tests(void)
{
    g_test_add_func("/content/coordinates", test_coordinates);
    g_test_add_func("/content/radians-and-the-date-line", test_radians_and_the_date_line);
    g_test_add_func("/content/entities", test_entities_are_never_expanded);
    g_test_add_func("/content/xml-namespaces", test_xml_namespaces);
    g_test_add_func("/content/xml-in-turn", test_one_document_does_not_affect_the_next);
    g_test_add_func("/content/decimals", test_only_finite_decimals_are_numbers);
    g_test_add_func("/content/sdp-order", test_order_of_sdp_lines);
    g_test_add_func("/content/sdp", test_sdp);
    g_test_add_func("/content/imei", test_imei);
}
