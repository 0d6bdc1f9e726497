/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/vocabulary.h"

#include "sip/message.h"

#define LONGEST_WORD 80

/* Shorter words are one letter away from too many names: "manual" from "Manuel". */
#define SHORTEST_MISSPELLING 8

static const char SIP_WORDS[] =
    "sip sips tel urn cid geo http https mailto 2.0 udp tcp tls sctp z9hg4bk branch tag lr rport "
    "received alias keep maddr transport user phone dialstring phone-context comp sigcomp ob gr "
    "pub-gruu temp-gruu gruu invalid anonymous.invalid localhost ims 3gppnetwork.org "
    "3gpp.org pcscf scscf ecscf psap service services ecall manual automatic test police fire "
    "ambulance "
    "marine mountain gas poison physician animal-control country-specific gsma imei uuid svn vers "
    "sip.instance sip.app-subtype audio video text data application control explicit g.3gpp "
    "icsi-ref iari-ref smsip accesstype cellular cellular1 cellular2 wlan wlan1 mid-call "
    "srvcc-alerting ps2cs-srvcc-orig-pre-alerting urn-7 3gpp-service icsi mmtel sec-agree 100rel "
    "precondition timer replaces norefersub histinfo eventlist outbound from-change tdialog "
    "refresher uac uas ipsec-3gpp sdes-srtp mediasec alg ealg prot mod esp ah trans tun "
    "udp-enc-tun spi-c spi-s hmac-md5-96 hmac-sha-1-96 aes-gmac aes-cbc aes-gcm des-ede3-cbc null "
    "digest basic bearer username realm nonce cnonce uri response algorithm opaque qop auth "
    "auth-int nc auts stale ck ik integrity-protected akav1-md5 akav2-md5 akav2-sha-256 md5 "
    "sha-256 3gpp-e-utran 3gpp-nr 3gpp-utran 3gpp-geran 3gpp-wlan fdd tdd sa nsa ieee-802.11 "
    "ieee-802.11a "
    "ieee-802.11b ieee-802.11g ieee-802.11n ieee-802.11ac ieee-802.11ax utran-cell-id-3gpp "
    "cgi-3gpp i-wlan-node-id network-provided local-time-zone country cell-info-age purpose "
    "inserted-by loc-src routing-allowed icid-value q.850 release_cause reg active pending "
    "terminated id none header critical sendrecv sendonly recvonly inactive gated allow "
    "allow-events cellular-network-info content-transfer-encoding date feature-caps history-info "
    "organization p-visited-network-id priority privacy reject-contact request-disposition "
    "resource-priority server subject subscription-state timestamp unsupported user-agent "
    "accept-encoding accept-language authentication-info emergency psap-callback";

static const char STATUS_WORDS[] =
    "100 180 181 182 183 199 200 202 300 301 302 305 380 400 401 402 403 404 405 406 407 408 410 "
    "413 414 415 416 420 421 422 423 424 425 480 481 482 483 484 485 486 487 488 489 491 493 494 "
    "500 501 502 503 504 505 513 580 600 603 604 606 trying ringing session progress ok accepted "
    "moved temporarily permanently alternative bad request unauthorized forbidden not found method "
    "allowed acceptable proxy authentication required timeout time-out gone too large small brief "
    "extension interval unavailable transaction does exist loop detected many hops incomplete "
    "busy here everywhere internal error implemented gateway failure decline anywhere";

static const char BODY_WORDS[] =
    "multipart mixed related boundary charset utf-8 utf-16 iso-8859-1 sdp xml pidf 3gpp-ims "
    "reginfo plain emergencycalldata msd per by-reference render signal handling optional binary "
    "base64 quoted-printable 8bit gzip deflate in ip4 ip6 rtp avp avpf savp savpf amr amr-wb evs "
    "pcmu pcma telephone-event h264 h265 t140 red mode-set mode-change-capability max-red "
    "octet-align curr des conf qos local remote e2e mandatory send recv crypto inline key-mgmt "
    "mikey 0 1 2 1.0 0-15 8000 16000 48000 90000 600000 3600 00000001 00000002 version encoding "
    "xmlns ietf params ns "
    "presence entity pres tuple status device deviceid person data-model dm gp gml gs ca cl con "
    "geopriv geopriv10 basicpolicy location-info location usage-rules retransmission-allowed "
    "retention-expiry provided-by confidence pdf civicaddr civicaddress civicloc point circle "
    "ellipse ellipsoid sphere polygon prism arcband pos poslist coordinates exterior linearring "
    "base height radius semimajoraxis semiminoraxis verticalaxis orientation innerradius "
    "outerradius startangle openingangle srsname uom ogc def crs epsg 4326 4979 9001 9102 "
    "www.opengis.net pidflo rd sts hno hns lmk loc flr nam pc bld ack ref action actionresult "
    "send-data datatype success ims-3gpp alternative-service type";

static const char QUANTITY_WORDS[] =
    "cseq rseq rack max-forwards content-length expires min-expires session-expires min-se "
    "retry-after mime-version warning port rport port-c port-s q reg-id cause audio video rtpmap "
    "fmtp ptime maxptime as rs rr max-red";

static const char NOBODY_WORDS[] =
    "anonymous sos orig term 112 911 000 08 110 118 119 999 yes no true false gps a-gps cell dbh";

/* Matched with their letter case, since "33.5 S" is a latitude. */
static const char UNIT_WORDS[] =
    "s ms min h seconds minutes hours days byte bytes characters times "
    "packet packets RTP frames messages km";

/* What the system, tshark and libxml2 say of a file. */
static const char LIBRARY_WORDS[] =
    "No such directory Permission denied appears been cut short middle damaged corrupt Opening "
    "ending mismatch Premature Namespace prefix defined Extra Start expected";

static GHashTable *any_case, *exact_case;

static void add_word(GHashTable *table, char *word, guint kinds)
{
    kinds |= GPOINTER_TO_UINT(g_hash_table_lookup(table, word));
    g_hash_table_insert(table, word, GUINT_TO_POINTER(kinds));
}

static void add_words(GHashTable *table, const char *words, guint kinds)
{
    for (Slice rest = slice_of(words); rest.len;) {
        Slice word = slice_cut_word(&rest);
        add_word(table,
                 table == any_case ? g_ascii_strdown(word.ptr, (gssize)word.len)
                                   : g_strndup(word.ptr, word.len),
                 kinds);
    }
}

static gpointer load(gpointer unused G_GNUC_UNUSED)
{
    any_case = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    exact_case = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    add_words(any_case, SIP_WORDS, WORD_PROTOCOL);
    add_words(any_case, STATUS_WORDS, WORD_PROTOCOL);
    add_words(any_case, BODY_WORDS, WORD_PROTOCOL);
    add_words(any_case, QUANTITY_WORDS, WORD_PROTOCOL | WORD_QUANTITY);
    add_words(any_case, NOBODY_WORDS, WORD_PROTOCOL | WORD_NOBODY);
    for (HeaderId id = HEADER_OTHER + 1; id < HEADER_COUNT; id++)
        add_words(any_case, sip_header_name(id), WORD_PROTOCOL);
    for (SipMethod method = METHOD_OTHER + 1; method < METHOD_COUNT; method++)
        add_words(any_case, sip_method_name(method), WORD_PROTOCOL);
    add_words(exact_case, UNIT_WORDS, WORD_PROSE | WORD_UNIT);
    add_words(exact_case, "MTU RFC TS offered", WORD_PROSE | WORD_QUANTITY);
    add_words(exact_case, LIBRARY_WORDS, WORD_PROSE);
    for (const char *const *word = OWN_WORDS; *word; word++)
        add_words(exact_case, *word, WORD_PROSE);
    return NULL;
}

static void load_once(void)
{
    static GOnce once = G_ONCE_INIT;
    g_once(&once, load, NULL);
}

guint vocabulary_kinds(Slice word)
{
    char key[LONGEST_WORD + 1] = {0};
    if (!word.len || word.len > LONGEST_WORD || slice_find_char(word, '\0'))
        return 0;
    load_once();
    memcpy(key, word.ptr, word.len);
    guint kinds = GPOINTER_TO_UINT(g_hash_table_lookup(exact_case, key));
    for (size_t i = 0; i < word.len; i++)
        key[i] = g_ascii_tolower(key[i]);
    return kinds | GPOINTER_TO_UINT(g_hash_table_lookup(any_case, key));
}

/* One letter more, less or other, or two neighbours swapped. */
static gboolean is_one_slip_from(gpointer known, gpointer kinds G_GNUC_UNUSED, gpointer word)
{
    Slice a = slice_of(known);
    Slice b = *(const Slice *)word;
    while (a.len && b.len && a.ptr[0] == g_ascii_tolower(b.ptr[0])) {
        a = slice_skip(a, 1);
        b = slice_skip(b, 1);
    }
    while (a.len && b.len && a.ptr[a.len - 1] == g_ascii_tolower(b.ptr[b.len - 1])) {
        a.len--;
        b.len--;
    }
    return (a.len <= 1 && b.len <= 1) ||
           (a.len == 2 && b.len == 2 && a.ptr[0] == b.ptr[1] && a.ptr[1] == b.ptr[0]);
}

bool vocabulary_is_misspelling(Slice word)
{
    guint digits = 0;
    for (size_t i = 0; i < word.len; i++) {
        if (!g_ascii_isalnum(word.ptr[i]) && word.ptr[i] != '-' && word.ptr[i] != '_')
            return false;
        digits += g_ascii_isdigit(word.ptr[i]);
    }
    if (word.len < SHORTEST_MISSPELLING || digits > 1)
        return false;
    load_once();
    return g_hash_table_find(any_case, is_one_slip_from, &word) != NULL;
}
