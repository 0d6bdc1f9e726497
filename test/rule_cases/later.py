"""The UE's other messages."""
from calls import (DOMAIN, IDENTITY, K, NR, OP, TCP, WITH_GRUU, WLAN, add, compose, dropped, edited,
                   everywhere, msd, put, put_msd, rejected, sample, sub, with_update, without)
from rule_cases.case import (NO_MSD, SIP_3, On, cell_row, imei_row, later_request_rows, length_rows,
                             location_rows, msd_rows, request_rows, sec_agree_rows)

A6, A7, A19 = (sample(f"{kind}-pass") for kind in ("a6", "a7", "a19"))
UNDETECTED, ECALL = sample("undetected-pass"), sample("ecall-automatic-pass")
OTHER_PORT = sub(":6400;branch", ":6402;branch")
NO_ACCESS = without("P-Access-Network-Info")


def with_body(flow, name):
    return edited(flow, name, put("Content-Length", "{length}"), add("Content-Type: text/plain"),
                  lambda text: text + "text\n")


first, second = On("register", A7, "REGISTER"), On("register", A7, "REGISTER-2")
request_rows(first, "fail")
sec_agree_rows(second, None, "fail")
length_rows(first, On("register", with_body(sample("a7-pass", **TCP), "REGISTER"), "REGISTER"),
            "fail")
cell_row(second)
imei_row(first)
first.fails("route.absent", add("Route: <sip:192.0.2.1;lr>"))
first.fails("via.sent-by", sub("UDP 192.0.2.10", "UDP 192.0.2.11"))
second.fails("via.sent-by-protected", OTHER_PORT)
first.fails("via.rport", sub(";rport", ""))
first.fails("from.same-as-to", sub(r"From: <sip:\+1", "From: <sip:+2"))
first.fails("from.tag", sub(";tag=reg-10", ""))
first.fails("to.present", without("To"))
second.fails("to.as-first", sub(r"To: <sip:\+1", "To: <sip:+2"))
first.fails("to.no-tag", put("To", f"<{IDENTITY}>;tag=1"))
second.fails("contact.present", without("Contact"))
first.fails("contact.unprotected", sub(":5060;sos", ":6400;sos"))
second.fails("contact.protected", sub(":6400;sos", ":5060;sos"))
first.fails("contact.sos", sub(";sos>", ">;sos"))
second.fails("contact.sos", sub(";sos>", ">"))
first.warns("contact.instance", sub("-0>", "-0;svn=01>"))
first.fails("expires.value", put("Expires", "3600"))
first.fails("supported.path", put("Supported", "gruu"))
first.fails("cseq.number", put("CSeq", "one REGISTER"))
second.fails("cseq.higher", put("CSeq", "1 REGISTER"))
first.fails("call-id.present", without("Call-ID"))
first.fails("security-client.mechanism", sub(";port-s=6400", ""))
first.fails("security-client.algorithms", sub("hmac-sha-1-96", "hmac-md5-96"))
first.fails("security-verify.absent", add("Security-Verify: ipsec-3gpp"))
On("register", A19, "REGISTER").fails("security-verify.absent", add("Security-Verify: ipsec-3gpp"))
first.fails("authorization.present", without("Authorization"))
first.fails("authorization.username", sub('username="[^"]*", ', ""))
first.fails("authorization.home-realm", sub('realm="ims', 'realm="other'))
first.fails("authorization.uri", sub('uri="sip:ims', 'uri="sip:other'))
first.fails("authorization.empty-nonce", sub('nonce=""', 'nonce="old"'))
first.fails("authorization.empty-response", sub('response=""', 'response="00"'))
for aspect, old, new in [
        ("same-username", 'username="0', 'username="9'), ("realm", 'realm="ims', 'realm="other'),
        ("nonce", ' nonce="', ' nonce="A'), ("opaque", 'opaque="5ccc", ', ""),
        ("qop", "qop=auth", "qop=auth-int"), ("cnonce", r'cnonce="\w+", ', ""),
        ("nonce-count", "nc=00000001", "nc=00000002"), ("response", r'response="\w+"',
                                                        'response=""'),
        ("algorithm", "AKAv1-MD5", "MD5")]:
    second.fails(f"authorization.{aspect}", sub(old, new))
second.fails("p-access-network-info.access", NO_ACCESS)
On("register", sample("a7-pass", access=WLAN), "REGISTER-2").fails(
    "p-access-network-info.wlan", sub(";i-wlan.*", ""))

declared = dict(a3="yes", a10="yes", a15="yes", a22="yes", a23="yes", usim_k=K, usim_op=OP,
                emergency_identity=IDENTITY, home_domain=DOMAIN)
tagged = everywhere(A7, ";sos>;", ";sos>;video;audio;")
known = On("register", tagged, "REGISTER", **declared)
known.fails("to.emergency-identity", lambda text: text.replace(f"<{IDENTITY}>", "<sip:a@b.net>"))
known.fails("request-uri.home-domain", sub(r"sip:ims\S+", "sip:example.net"))
known.fails("contact.icsi-ref", sub("icsi.mmtel", "icsi.other"))
known.fails("contact.video", sub("video;", ""))
known.fails("contact.audio", sub("audio;", ""))
known.fails("contact.imei", sub("gsma:imei", "uuid"))
known.fails("supported.gruu", put("Supported", "path"))
On("register", tagged, "REGISTER-2", **declared).fails(
    "authorization.aka-response", sub('cnonce="0', 'cnonce="1'))

for aspect, access, value in [("cellular", NR, "cellular2"), ("wlan", WLAN, "wlan1")]:
    both = compose("ordinary", "register-ipsec", "emergency", "register-ipsec", access=access,
                   icsi=f'+g.3gpp.accesstype="{value}"')
    On("register", both, "REGISTER-2").fails(f"contact.accesstype-{aspect}", sub(value, "other"))

ack, refusal_ack = On("ack", A7, "ACK"), On("ack", rejected(), "ACK")
later_request_rows(ack, "fail")
ack.fails("via.sent-by", OTHER_PORT)
refusal_ack.fails("request-uri.as-invite", sub("urn:service:sos", "sip:psap@psap.example.net"))
refusal_ack.fails("via.invite-branch", sub("z9hG4bK-INVITE", "z9hG4bK-ACK"))
refusal_ack.fails("route.as-invite", without("Route"))

bye = On("bye", A7, "BYE")
later_request_rows(bye, "fail")
sec_agree_rows(bye, On("bye", A6, "BYE"), "fail")
cell_row(bye)
bye.fails("via.sent-by", OTHER_PORT)
bye.fails("p-access-network-info.access", NO_ACCESS)

prack = On("prack", UNDETECTED, "PRACK")
later_request_rows(prack, "warn")
length_rows(prack, On("prack", with_body(sample("undetected-pass", **TCP), "PRACK"), "PRACK"),
            "warn")
cell_row(prack)
prack.fails("rack.matches", put("RAck", "8 1 INVITE"))
prack.fails("rack.matches", put("RAck", "7 2 INVITE"))
prack.fails("rack.matches", put("RAck", "7 1 invite"))
prack.warns("via.sent-by", OTHER_PORT)
prack.warns("p-access-network-info.access", NO_ACCESS)

update = On("update", UNDETECTED, "UPDATE")
plain_update = On("update", with_update("register-giba"), "UPDATE")
location_rows(update)
later_request_rows(update, "warn")
sec_agree_rows(update, plain_update, "warn")
length_rows(update, On("update", sample("undetected-pass", **TCP), "UPDATE"), "warn")
cell_row(update)
imei_row(update)
update.fails("contact.present", without("Contact"))
update.fails("contact.protected", sub(":6400>", ":5060>"))
On("update", sample("undetected-pass", **WITH_GRUU), "UPDATE").fails(
    "contact.gruu", sub(";gr=[^>]*", ""))
plain_update.fails("contact.unprotected", sub(":5060>", ":5070>"))
plain_update.fails("content-type.sdp", put("Content-Type", "text/plain"))
update.warns("via.sent-by", OTHER_PORT)
update.warns("p-access-network-info.access", NO_ACCESS)
blind = On("update", with_update("register-ipsec"), "UPDATE", a8="no")
blind.fails("geolocation.absent", add("Geolocation: <https://lis.example.net/1>"))
blind.fails("body.no-pidf-lo", lambda _: without("Geolocation")(
    with_update("location", "register-ipsec")["UPDATE"].text))

info = On("info", ECALL, "INFO")
later_request_rows(info, "warn")
msd_rows(info, 2)
length_rows(info, On("info", sample("ecall-automatic-pass", **TCP), "INFO"), "warn")
info.fails("info-package.msd", without("Info-Package"))
info.fails("content-type.multipart", sub("multipart/mixed", "multipart/related"))
info.fails("content-disposition.info-package", without("Content-Disposition"))
info.fails("body.multipart", sub("^--part--", "--part"))
pidf_part = sample("a7-location-pass")["INVITE"].text.split("--part")[2]
On("info", edited(ECALL, "INFO", sub("^--part--", f"--part{pidf_part}--part--")), "INFO").warns(
    "body.msd-position", put_msd(msd(2, latitude=0)))
REFUSAL = ("--part\nContent-Type: application/EmergencyCallData.Control+xml\n\n"
           '<EmergencyCallData.Control><ack ref="control@psap.example.net"><actionResult '
           'action="send-data" success="false" reason="unable"/></ack>'
           '</EmergencyCallData.Control>\n')
On("info", edited(ECALL, "INFO", NO_MSD, sub("^--part--", REFUSAL + "--part--")), "INFO").warns(
    "body.refusal-reason", sub("unable", "tired"))

ok = On("ok", ECALL, "OK")
cell_row(ok)
ok.fails("request-line.status", sub("200 OK", "481 Call Does Not Exist"))
ok.fails("request-line.version", SIP_3)
ok.warns("request-line.well-formed", add("no header"))
ok.fails("via.as-request", sub("^Via: .*psap.*\n", ""))
ok.fails("from.as-request", sub("tag=net", "tag=other"))
ok.fails("to.as-request", sub("tag=ue", "tag=other"))
ok.fails("call-id.as-request", put("Call-ID", "other"))
ok.fails("cseq.as-request", put("CSeq", "2 INVITE"))
ok.fails("p-access-network-info.access", NO_ACCESS)

for table, name in [("invite", "INVITE"), ("update", "UPDATE")]:
    for kind, register in [("protected", "register-ipsec"), ("unprotected", "register-giba")]:
        On(table, dropped(with_update(register), "200-REGISTER"), name).fails(
            f"contact.{kind}-or-gruu", sub(r"(Contact: <\S*)192.0.2.10", r"\g<1>192.0.2.99"))
