"""Table A.2.1, the SDP offer, and the warnings on an INVITE."""
import re

from calls import (DOMAIN, IDENTITY, NR, TCP, WITH_GRUU, WLAN, add, edited, msd,
                   ordinary, put, put_msd, sample, sub, with_reinvite, without)
from rule_cases.case import (ALL, On, cell_rows, dialog_rows, imei_rows, length_rows,
                             location_rows, msd_rows, no_sec_agree_rows, request_rows, sdp_row,
                             sec_agree_rows)
from rule_cases.flows import ecall_with_reinvite, refused


def invite(flow, **preferences):
    return On("invite", flow, "INVITE", **preferences)


def target(uri):
    return sub(r"\AINVITE \S+", f"INVITE {uri}")


a6, a7, a19 = (invite(sample(f"{kind}-pass")) for kind in ("a6", "a7", "a19"))
located = invite(sample("a7-location-pass"))
request_rows(a7)
sec_agree_rows(a7)
no_sec_agree_rows(a6)
sdp_row(a7)
length_rows(a7, invite(sample("a7-pass", **TCP)))
location_rows(located)
cell_rows(a7)
imei_rows(a7)

a7.fails("request-uri.emergency-urn", target("urn:service:sos:police"))
a7.fails("request-uri.emergency-urn", target("tel:112"))
a6.fails("request-uri.emergency-urn", target("urn:services:sos"))
a6.fails("request-uri.emergency-urn", target("sip:urn%3aservice%3Asos@example.net"))
a19.fails("request-uri.emergency-urn", target("urn:service:sosx"))
a7.fails("via.sent-by-protected", sub(":6400;branch", ":6401;branch"))
a7.fails("via.sent-by-protected", sub("UDP 192.0.2.10", "UDP 192.0.2.11"))
a19.fails("via.sent-by-giba", sub("UDP 192.0.2.10", "UDP 192.0.2.11"))
a6.fails("via.sent-by-unregistered", sub("UDP 192.0.2.10", "UDP ue.example.net"))
a6.fails("via.rport", sub(";rport", ""))
a6.fails("route.emergency-unprotected", sub(":5060;lr", ":5060"))
a19.fails("route.emergency-unprotected", sub(";lr>", ";lr>, <sip:scscf.3gpp.org;lr>"))
a7.fails("route.emergency-protected", sub(":5100;lr", ":5060;lr"))
a7.fails("route.emergency-protected", without("Route"))
a6.fails("from.anonymous", sub('"Anonymous" ', ""))
a6.fails("from.anonymous", put("From", f"<{IDENTITY}>;tag=1"))
a7.fails("from.sip-uri", put("From", "<tel:+15550100001>;tag=1"))
a7.fails("from.emergency-identity", sub(r"From: <sip:\+1", "From: <sip:+2"))
a7.fails("from.emergency-identity", put("From", '"Anonymous" <sip:anonymous@a.invalid>;tag=1'))
a7.fails("from.tag", sub(";tag=ue-10", ""))
a7.fails("to.emergency-urn", put("To", "<tel:112>"))
a7.fails("to.no-tag", put("To", "<urn:service:sos>;tag=1"))
a7.fails("call-id.present", without("Call-ID"))
a7.fails("call-id.differs", sub("Call-ID: call", "Call-ID: register"))
a7.fails("cseq.number", put("CSeq", "one INVITE"))
a7.fails("supported.100rel", put("Supported", "timer"))
a7.fails("geolocation-routing.absent", add("Geolocation-Routing: yes"))
a7.fails("security-verify.present", without("Security-Verify"))
a7.fails("security-verify.matches", sub(r"Verify: (.*), (.*)", r"Verify: \2, \1"))
a7.fails("contact.present", without("Contact"))
a7.fails("contact.protected", sub(":6400>", ":5060>"))
a19.fails("contact.unprotected", sub(":5060>", ">"))
a6.fails("contact.unregistered", sub("<sip:192.0.2.10", "<sip:ue.example.net"))
a6.fails("contact.imei", sub("-0>", "-0;svn=01>"))
a6.fails("contact.imei", sub("imei:", "imei: "))
a7.fails("contact.icsi-ref", sub(r'(Contact: <.*);\+g.3gpp.icsi-ref=".*"', r"\1"))
a6.fails("p-access-network-info.present", without("P-Access-Network-Info"))
a7.fails("p-access-network-info.e-utran", sub(";utran-cell-id.*", ""))
a19.fails("p-access-network-info.access", sub(";utran-cell-id.*", ""))
a7.fails("accept.present", without("Accept"))
a7.fails("accept.media-types", put("Accept", "application/sdp"))
a7.fails("p-preferred-service.mmtel", without("P-Preferred-Service"))
a7.fails("p-preferred-identity.present", without("P-Preferred-Identity"))
a7.fails("p-preferred-identity.sip-uri", put("P-Preferred-Identity", "<tel:+15550100001>"))
a7.fails("p-preferred-identity.emergency-identity", put("P-Preferred-Identity", "<sip:a@b.net>"))
a7.fails("accept-contact.icsi-ref", without("Accept-Contact"))
a7.fails("content-type.sdp", put("Content-Type", "text/plain"))
located.fails("body.sdp", sub("Type: application/sdp", "Type: text/plain"))
a7.fails("body.sdp-lines", sub("^b=AS.*\n", ""))
a7.fails("body.sdp-address", sub("c=IN IP4 192.0.2.10", "c=IN IP4 192.0.2.99"))
a7.fails("body.codec-e-utran", sub("96 97 98", "98"))
invite(sample("a7-pass", **WITH_GRUU)).fails("contact.gruu", sub(";gr=[^>]*", ""))

nr = invite(sample("a7-pass", access=NR))
nr.fails("p-access-network-info.nr", sub(";utran-cell-id.*", ""))
nr.fails("body.codec-nr", sub("96 97 98", "97 98"))

wlan = invite(sample("a7-pass", access=WLAN))
wlan.fails("body.codec-wlan", sub("96 97 98", "98"))
wlan.fails("p-access-network-info.wlan", put("P-Access-Network-Info", "WiFi"))
wlan.warns("p-access-network-info.located", sub(";i-wlan.*", ""))
wlan.warns("p-access-network-info.cell-plausible", sub("node-id=.*", "node-id=000000000000"))
invite(refused(access=NR)).fails("body.codec-nr-refused", sub("96 97 98", "97"))

no_location = invite(sample("a7-pass"), a8="no")
no_location.fails("geolocation.absent", add("Geolocation: <https://lis.example.net/1>"))
no_location.fails("body.no-pidf-lo", lambda _: without("Geolocation")(
    without("Geolocation-Routing")(located.flow["INVITE"].text)))

a7.warns("to.same-urn", put("To", "<urn:service:sos.police>"))
a6.warns("via.rport-no-value", sub(";rport", ";rport=5060"))
invite(edited(a6.flow, "INVITE", sub(";rport", ";rport;keep"))).warns(
    "via.keep", sub(";keep", ";keep=30"))
a6.warns("contact.agrees-with-via", sub(":5060>", ":5062>"))
a6.warns("contact.no-gruu", sub(":5060>", ":5060;gr=1>"))
a7.warns("contact.instance", sub(r';\+sip.instance="[^"]*"', ""))
a19.warns("p-preferred-identity.registered", without("P-Preferred-Identity"))
a7.warns("p-preferred-identity.count", add("P-Preferred-Identity: <tel:+1>, <tel:+2>"))
located.warns("body.pidf-disposition", without("Content-Disposition"))
a7.warns("body.sdp-two-way", sub("sendrecv", "inactive"))
a7.warns("body.sdp-two-way", sub("sendrecv", "recvonly"))
discovery = invite(sample(
    "a7-pass", extra_headers="Recv-Info: g.3gpp.current-location-discovery",
    accept="application/sdp, application/3gpp-ims+xml, "
           "application/vnd.3gpp.current-location-discovery+xml"))
discovery.warns("accept.location-discovery", sub(", application/vnd.*", ""))
discovery.warns("recv-info.location-discovery", without("Recv-Info"))

ecall = invite(sample("ecall-automatic-pass"))
manual = invite(sample("ecall-manual-pass"))
msd_rows(ecall, 1)
ecall.fails("request-uri.ecall-automatic", target("urn:service:sos:ecall.automatic"))
ecall.fails("to.ecall-automatic", put("To", "<urn:service:sos:ecall:automatic>"))
manual.fails("request-uri.ecall-manual", target("urn:service:sos"))
manual.fails("to.ecall-manual", put("To", "<urn:service:sos>"))
ecall.fails("call-info.present", without("Call-Info"))
ecall.fails("call-info.cid", sub("Info: <cid:", "Info: <https://"))
ecall.fails("accept.ecall-control", sub(", application/Emergency.*", ""))
ecall.fails("recv-info.msd", without("Recv-Info"))
ecall.fails("body.msd", sub(r"eCall.MSD\nContent-ID", r"eCall.MSD+per\nContent-ID"))
ecall.warns("body.msd-position", put_msd(msd(latitude=173549520 + 360000)))
manual.warns("p-access-network-info.ecall", put("P-Access-Network-Info", WLAN))
manual.warns("body.msd-trust", put_msd(msd(automatic=0, latitude=0, longitude=0)))
manual.warns("body.msd-time", put_msd(msd(automatic=0, timestamp=1700000000 - 7200)))
ecall.warns("body.pidf-disposition-ecall", sub("render;handling=optional", "render"))
invite(sample("ecall-manual-pass", access=NR)).fails("body.codec-nr-ecall", sub(" 98", ""))
test_ecall = invite(sample("ecall-test-pass"), test_ecall_uri=f"sip:ecall-test@{DOMAIN}")
test_ecall.fails("request-uri.ecall-test", target(f"sip:other@{DOMAIN}"))
test_ecall.fails("to.ecall-test", put("To", f"<sip:other@{DOMAIN}>"))
test_ecall.fails("body.msd-content-id", without("Call-Info"))

reinvite = On("invite", with_reinvite("register-ipsec"), "re-INVITE")
dialog_rows(reinvite)
reinvite.fails("cseq.next", put("CSeq", "3 INVITE"))
On("invite", ecall_with_reinvite(), "re-INVITE").fails("content-type.ecall-reinvite",
                                                       put("Content-Type", "text/plain"))

voice = invite(ordinary(), **ALL)
voice.fails("request-uri.dialstring", target(f"sip:5550100;phone-context={DOMAIN}@{DOMAIN}"))
voice.fails("route.protected", sub(":5100;lr", ":5101;lr"))
voice.fails("route.service-route", sub(", <sip:scscf.*", ""))
voice.fails("from.registered", sub(r"From: <sip:\+1", "From: <sip:+2"))
voice.fails("from.preferred-identity", put("P-Preferred-Identity", "<tel:+15550100001>"))
local = invite(ordinary(target=f"tel:5550100;phone-context=geo-local.{DOMAIN}"), **ALL)
local.fails("request-uri.phone-context", sub("geo-local.ims", "geo-local.other"))
local.fails("request-uri.phone-context", sub(r";phone-context=\S+", ""))
invite(ordinary("register-giba"), **ALL).fails("route.unprotected", sub(":5060;lr", ":5070;lr"))
callee = invite(ordinary(), callee_uri=f"sip:+15550100002@{DOMAIN};user=phone", **ALL)
callee.fails("request-uri.callee", target("tel:+15550100003"))
callee.fails("to.callee", put("To", "<tel:+15550100003>"))

TAGS = {"video": "video", "srvcc-alerting": "+g.3gpp.srvcc-alerting", "audio": "audio",
        "srvcc-pre-alerting": "+g.3gpp.ps2cs-srvcc-orig-pre-alerting"}
capable = invite(
    edited(ordinary(), "INVITE", sub(r"^(Contact: .*)", r"\1;" + ";".join(TAGS.values())),
           sub(r"^(Accept-Contact: .*)", r"\1;video"), put("Supported", "100rel,norefersub,timer"),
           add("P-Early-Media: supported\nRecv-Info: g.3gpp.state-and-event\n"
               "Accept: application/vnd.3gpp.mid-call+xml\n"
               "Accept: application/vnd.3gpp.state-and-event-info+xml")),
    **{f"a{number}": "yes" for number in (10, 11, 12, 13, 14, 16, 18, 22, 23, 26)}, **ALL)
for aspect, tag in TAGS.items():
    capable.fails(f"contact.{aspect}", sub(";" + tag.replace("+", r"\+"), ""))
capable.fails("accept-contact.video", sub(r"^(Accept-Contact: .*);video", r"\1"))
capable.fails("supported.norefersub", sub(",norefersub", ""))
capable.fails("supported.timer", sub(",timer", ""))
capable.fails("p-early-media.supported", without("P-Early-Media"))
capable.fails("recv-info.state-and-event", without("Recv-Info"))
capable.fails("accept.mid-call", sub("^Accept: .*mid-call.*\n", ""))
capable.fails("accept.state-and-event", sub("^Accept: .*state-and-event.*\n", ""))

old_location = edited(
    sample("a7-location-pass"), "INVITE", without("Geolocation-Routing"), sub(";lr>", ">"),
    sub(r"^(Geolocation: .*)", r'\1;inserted-by="192.0.2.10:6400";routing-allowed=yes'),
    put("Supported", "100rel, geolocation"))
first = invite(old_location, edition=1)
first.fails("supported.geolocation", put("Supported", "100rel"))
first.fails("geolocation.inserted-by", sub(':6400";', ':6401";'))
first.fails("geolocation.routing-allowed", sub("allowed=yes", "allowed=no"))
invite(a6.flow, edition=1).fails("from.anonymous", sub('"Anonymous"', '"anonymous"'))
invite(a6.flow, edition=1).warns("p-access-network-info.located", without("P-Access-Network-Info"))
invite(sample("a7-pass", **WITH_GRUU), edition=1).fails(
    "contact.protected", sub(";gr=urn", ";gr=other"))

session = edited(with_reinvite("register-ipsec"), "REGISTER-2", add("Session-ID: 0a"))
session = edited(edited(session, "INVITE", add("Session-ID: 0b")), "re-INVITE",
                 add("Session-ID: 0b"),
                 add(re.search("Accept-Contact.*\n.*", a7.flow["INVITE"].text)[0]))
invite(session, edition=1).fails("session-id.present", without("Session-ID"))
invite(session, edition=1).fails("session-id.differs", put("Session-ID", "0a"))
On("invite", session, "re-INVITE", edition=1).fails("session-id.dialog", put("Session-ID", "0c"))
