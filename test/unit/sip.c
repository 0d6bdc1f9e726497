/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "unit.h"

#include "sip/mime.h"
#include "sip/security.h"
#include "sip/urn.h"
#include "sip/via.h"

static SipMessage parse(Slice text, SipFraming framing)
{
    SipMessage message;
    g_assert_true(sip_message_parse(test_arena, text, framing, &message));
    return message;
}

/* The cases of RFC 3261 19.1.4, RFC 3966 4 and RFC 5954. */
static void test_uri_comparison(void)
{
    static const struct {
        const char *a;
        const char *b;
        bool equal;
    } CASES[] = {
        {"sip:%61lice@atlanta.com;transport=TCP", "sip:alice@AtLanTa.CoM;Transport=tcp", true},
        {"sip:carol@chicago.com;newparam=5", "sip:carol@chicago.com;security=on", true},
        {"sip:a@b?x=1&y=2", "sip:a@b?y=2&x=1", true},
        {"sip:a@[2001:db8::1]:5", "sip:a@[2001:DB8:0:0::1]:5", true},
        {"tel:+1-555-0100;a=1;b=2", "TEL:+1555(0100);B=2;a=1", true},
        {"sip:ALICE@atlanta.com", "sip:alice@atlanta.com", false},
        {"sip:bob@biloxi.com", "sip:bob@biloxi.com:5060", false},
        {"sip:a@b", "sips:a@b", false},
        {"sip:a@b", "sip:a@b;user=phone", false},
        {"sip:a@b", "sip:a@b?Subject=x", false},
        {"sip:a%3Bx@b", "sip:a;x@b", false},
        {"tel:+15550100", "tel:15550100", false},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_assert_cmpint(sip_uri_equal(slice_of(CASES[i].a), slice_of(CASES[i].b)), ==,
                        CASES[i].equal);
        g_assert_cmpint(sip_uri_equal(slice_of(CASES[i].b), slice_of(CASES[i].a)), ==,
                        CASES[i].equal);
    }
}

static void test_service_urns(void)
{
    static const char *const VALID[] = {"urn:service:sos", "URN:Service:SOS.police",
                                        "urn:service:sos.country-specific.de.x1"};
    static const char *const NEAR[] = {"urn:service:sos.",   "urn:service:sos..a",
                                       "urn:service:sos.-a", "urn:service:sos:police",
                                       "urn:services:sos",   "urn:service:sosx"};
    for (size_t i = 0; i < G_N_ELEMENTS(VALID); i++)
        g_assert_true(urn_is_emergency(slice_of(VALID[i])));
    for (size_t i = 0; i < G_N_ELEMENTS(NEAR); i++)
        g_assert_true(!urn_is_emergency(slice_of(NEAR[i])) &&
                      urn_means_emergency(slice_of(NEAR[i])));
    g_assert_false(urn_means_emergency(slice_of("urn:service:counseling")));
    g_assert_false(urn_means_emergency(slice_of("sip:sos@example.net")));
}

static void test_headers(void)
{
    SipMessage message =
        parse(slice_of("BYE sip:a SIP/2.0\r\nv : SIP / 2.0 / UDP\r\n a : 5 ; branch = z\r\n"
                       "f: \"x, <y>;\" <sip:a@b;p>;TAG=1\r\nt: sip:c@d;tag=2\r\nk: a,\r\n "
                       "b\r\nSUPPORTED: c\r\nX-Own: 1\r\n\r\n"),
              FRAMING_WHOLE);
    g_assert_cmpuint(
        sip_hostport_parse(sip_via_parse(sip_first_value(message.headers[HEADER_VIA])).sent_by)
            .port,
        ==, 5);
    assert_slice(sip_message_branch(&message), "z");
    assert_slice(message.from.uri, "sip:a@b;p");
    assert_slice(message.from_tag, "1");
    assert_slice(message.to.uri, "sip:c@d");
    assert_slice(sip_join_values(test_arena, message.headers[HEADER_SUPPORTED], true), "c, b, a");
    assert_slice(sip_message_header_named(test_arena, &message, "x-own")->value, "1");
}

static void test_framing(void)
{
    Slice text = slice_of("BYE sip:a SIP/2.0\r\nl: 2\r\n\r\nabcd");
    assert_slice(parse(text, FRAMING_STREAM).body, "ab");
    assert_slice(parse(text, FRAMING_WHOLE).body, "abcd");
    g_assert_true(parse(slice_take(text, text.len - 3), FRAMING_CUT).body_cut);
    SipMessage cut = parse(slice_take(text, 23), FRAMING_CUT);
    g_assert_true(cut.headers_cut && !cut.headers[HEADER_CONTENT_LENGTH]);
}

static void test_multipart(void)
{
    static const char TEXT[] =
        "INFO sip:a SIP/2.0\r\nc: multipart/mixed; boundary=\"a b\"\r\n\r\npreamble\r\n--a b \r\n"
        "Content-Type: multipart/related;boundary=i\r\n\r\n--i\r\nc: x/y\r\nContent-ID: "
        "<a%b@c>\r\n\r\n\0\r\n--ix\r\n\r\n--i--\r\n--a b--";
    SipMessage message = parse((Slice){TEXT, sizeof TEXT - 1}, FRAMING_WHOLE);
    MimeBody body = mime_parse(test_arena, &message);
    g_assert_null(body.problem);
    g_assert_null(body.parts->next);
    g_assert_true(slice_equal(body.parts->bytes, (Slice){"\0\r\n--ix\r\n", 9}));
    g_assert_true(mime_part_is_named(body.parts, slice_of("CID:a%25b%40c")));
    g_assert_false(mime_part_is_named(body.parts, slice_of("cid:A%25b@c")));
}

static void test_sec_agree(void)
{
    Slice client;
    Slice server;
    g_assert_true(security_mechanism_equal(slice_of("ipsec-3gpp;q=0.5;alg=a"),
                                           slice_of("IPSEC-3GPP; ALG=A ;q=0.500")));
    g_assert_false(security_mechanism_equal(slice_of("ipsec-3gpp;alg=a"),
                                            slice_of("ipsec-3gpp;alg=a;ealg=null")));
    g_assert_true(security_agree(
        "ipsec-3gpp;alg=a, ipsec-3gpp;alg=b;spi-c=2",
        "ipsec-3gpp;q=0.1;alg=a, ipsec-3gpp;q=0.5;alg=b;ealg=null, ipsec-3gpp;q=0.9;alg=c", &client,
        &server));
    g_assert_cmpuint(security_number(client, "spi-c"), ==, 2);
}

void add_sip_tests(void)
{
    g_test_add_func("/sip/uri-comparison", test_uri_comparison);
    g_test_add_func("/sip/service-urns", test_service_urns);
    g_test_add_func("/sip/headers", test_headers);
    g_test_add_func("/sip/framing", test_framing);
    g_test_add_func("/sip/multipart", test_multipart);
    g_test_add_func("/sip/sec-agree", test_sec_agree);
}
