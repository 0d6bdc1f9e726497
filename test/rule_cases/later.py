"""The UE's other messages."""
from calls import (DOMAIN, IDENTITY, K, NR, OP, TCP, WITH_GRUU, WLAN, add, compose, dropped, edited,
                   everywhere, msd, put, put_msd, rejected, sample, sub, with_reinvite, with_update,
                   without)
from rule_cases.case import (ALL, On, access_rows, cell_rows, digest_rows, imei_rows,
                             later_request_rows, length_rows, location_rows, msd_rows,
                             no_sec_agree_rows, request_rows, sdp_row, sec_agree_rows)
from rule_cases.flows import (PRACK, RELIABLE_183, cancelled, declined, ecall, pracked, refreshed,
                              registered_with_digest, repeated, with_digest)

A6, A7, A19 = (sample(f"{kind}-pass") for kind in ("a6", "a7", "a19"))
UNDETECTED, ECALL = sample("undetected-pass"), sample("ecall-automatic-pass")
OTHER_PORT = sub(":6400;branch", ":6402;branch")


def with_body(flow, name):
    return edited(flow, name, put("Content-Length", "{length}"),
                  add("Content-Type: application/sdp"),
                  lambda text: text + "v=0\no=- 1 2 IN IP4 192.0.2.10\ns=-\n")


first, second = On("register", A7, "REGISTER"), On("register", A7, "REGISTER-2")
request_rows(first)
sec_agree_rows(second)
length_rows(first, On("register", with_body(sample("a7-pass", **TCP), "REGISTER"), "REGISTER"))
cell_rows(second)
imei_rows(second)
first.fails("route.absent", add("Route: <sip:192.0.2.1;lr>"))
first.fails("via.sent-by", sub("UDP 192.0.2.10", "UDP 192.0.2.11"))
second.fails("via.sent-by-protected", OTHER_PORT)
first.fails("via.rport", sub(";rport", ""))
first.fails("from.same-as-to", sub(r"From: <sip:\+1", "From: <sip:+2"))
first.fails("from.tag", sub(";tag=reg-10", ""))
second.fails("to.as-first", sub(r"To: <sip:\+1", "To: <sip:+2"))
On("register", A19, "REGISTER").fails("to.sip-uri",
                                      lambda text: text.replace(IDENTITY, "tel:+15550100001"))
first.fails("to.no-tag", put("To", f"<{IDENTITY}>;tag=1"))
second.fails("contact.present", without("Contact"))
first.fails("contact.unprotected", sub(":5060;sos", ":6400;sos"))
second.fails("contact.protected", sub(":6400;sos", ":5060;sos"))
second.fails("contact.protected", sub("@192.0.2.10", "@192.0.2.310"))
second.warns("contact.protected", sub("@192.0.2.10", "@localhost"))
first.fails("contact.sos", sub(";sos>", ">;sos"))
second.fails("contact.sos", sub(";sos>", ">"))
On("register", everywhere(A7, "path, gruu", "path"), "REGISTER").warns(
    "contact.instance", sub("-0>", "-0;svn=01>"))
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
second.fails("p-access-network-info.access", without("P-Access-Network-Info"))
first.fails("security-client.algorithms", sub("hmac-sha-1-96", "aes-gmac"))
first.fails("security-client.mechanism", sub("mod=trans", "mod=UDP-enc-tun"))
for aspect, old, new in [("username", 'username="[^"]*", ', ""), ("uri", '"sip:ims', '"sip:other'),
                         ("qop", "qop=auth, ", ""), ("cnonce", r'cnonce="\w+", ', ""),
                         ("nonce", ' nonce="', ' nonce="A'), ("nonce-count", "0001,", "0002,"),
                         ("digest-algorithm", "=MD5", "=SHA-256")]:
    On("register", registered_with_digest(), "REGISTER-2").fails(f"authorization.{aspect}",
                                                                 sub(old, new))
On("register", registered_with_digest(), "REGISTER").fails("authorization.username",
                                                           sub('username="[^"]*", ', ""))
On("register", registered_with_digest(), "REGISTER-2").fails("p-access-network-info.access",
                                                             without("P-Access-Network-Info"))
first.fails("security-client.mechanism", sub("port-c=6401", "port-c=70000"))
first.fails("security-client.algorithms", sub("sha-1-96(.*)", r"md5-96\1, tls;alg=hmac-sha-1-96"))
second.fails("security-client.unchanged", sub("spi-c=1001", "spi-c=1009"))
refresh = On("register", refreshed(), "refresh")
refresh.fails("security-client.renewed", sub("spi-s=1012", "spi-s=1002"))
refresh.fails("security-client.renewed", sub("port-c=6411", "port-c=6401"))
refresh.fails("security-client.renewed", sub("port-s=6400", "port-s=6410"))
refresh.fails("authorization.nonce-count", sub("nc=00000002", "nc=00000001"))
refresh.fails("authorization.nonce-count", sub("nc=00000002", "nc=00000003"))
refresh.fails("contact.sos", sub(";sos>", ">"))
On("register", everywhere(sample("a7-pass", access=NR), ";sos>;", ";sos>;audio;"), "REGISTER-2",
   a22="yes").fails("contact.audio", sub("audio;", ""))
On("register", sample("a7-pass", access=WLAN), "REGISTER-2").fails(
    "p-access-network-info.wlan", sub(";i-wlan.*", ""))
On("register", sample("a7-pass", access=WLAN), "REGISTER-2").fails(
    "p-access-network-info.wlan", sub("IEEE-802.11[a-z]*", "3GPP-WLAN"))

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

data_off = compose("ordinary", "register-ipsec", "emergency", "register-ipsec",
                   icsi='+g.3gpp.ps-data-off="inactive"')
On("register", data_off, "REGISTER").fails("contact.ps-data-off", sub(r";\+g.3gpp.ps-data.*", ""))

ack, refusal_ack = On("ack", A7, "ACK"), On("ack", rejected(), "ACK")
later_request_rows(ack)
ack.fails("via.sent-by", OTHER_PORT)
refusal_ack.fails("request-uri.as-invite", sub("urn:service:sos", "sip:psap@psap.example.net"))
refusal_ack.fails("via.invite-branch", sub("z9hG4bK-INVITE", "z9hG4bK-ACK"))
refusal_ack.fails("route.as-invite", without("Route"))
by_proxy = repeated(everywhere(rejected(), "tag=net", "tag=proxy"), "200", "200",
                    sub("486 Busy Here", "180 Ringing"), sub("tag=proxy", "tag=net"))
On("ack", by_proxy, "ACK").fails("to.dialog-tag", sub("tag=proxy", "tag=net"))

bye = On("bye", A7, "BYE")
later_request_rows(bye)
sec_agree_rows(bye)
no_sec_agree_rows(On("bye", A6, "BYE"))
access_rows(bye)
bye.fails("via.sent-by", OTHER_PORT)
bye.warns("p-access-network-info.access", sub("E-UTRAN-FDD", "E-UTRAN-LTE"))
On("bye", everywhere(A7, "net;lr", "net;lr;did=7"), "BYE").fails("route.route-set",
                                                                 sub(";did=7", ""))
On("bye", registered_with_digest("call"), "BYE").fails("route.route-set", without("Route"))
On("bye", A19, "BYE").fails("require.absent", add("Require: timer"))

cancel = On("cancel", cancelled("register-ipsec"), "CANCEL")
request_rows(cancel)
length_rows(cancel, cancel)
cancel.fails("request-uri.as-invite", sub("urn:service:sos", "sip:psap@psap.example.net"))
over_tcp = cancelled("register-ipsec")
over_tcp["CANCEL"].transport = "tcp"
cancel.fails("via.invite-transport", edited(over_tcp, "CANCEL", sub("/UDP", "/TCP")))
cancel.fails("via.sent-by", OTHER_PORT)
cancel.fails("via.invite-branch", sub("z9hG4bK-INVITE", "z9hG4bK-CANCEL"))
cancel.fails("route.as-invite", without("Route"))
cancel.fails("from.dialog-uri", sub(r"^From: <sip:\+1", "From: <sip:+2"))
cancel.fails("from.dialog-tag", sub("tag=ue", "tag=other"))
cancel.fails("to.dialog-uri", put("To", "<urn:service:sos.police>"))
cancel.fails("to.invite-tag", put("To", "<urn:service:sos>;tag=net-10"))
reinvite_cancelled = repeated(
    with_reinvite("register-ipsec"), "re-INVITE", "re-INVITE-200", sub(r"\AINVITE", "CANCEL"),
    sub("2 INVITE", "2 CANCEL"), sub(r"(?s)^Contact.*", "Content-Length: 0\n\n"))
On("cancel", reinvite_cancelled, "re-INVITE-again").fails("to.invite-tag", sub(";tag=net-10", ""))
cancel.fails("call-id.dialog", put("Call-ID", "other"))
cancel.fails("cseq.as-invite", put("CSeq", "2 CANCEL"))
cancel.fails("content-length.zero", put("Content-Length", "6"), lambda text: text + "text\n")
cancel.warns("require.absent", add("Require: sec-agree"))
cancel.warns("proxy-require.absent", add("Proxy-Require: sec-agree"))

prack = On("prack", UNDETECTED, "PRACK")
offering_prack = On("prack", with_body(UNDETECTED, "PRACK"), "PRACK")
later_request_rows(prack)
length_rows(prack, prack)
access_rows(prack)
sdp_row(offering_prack)
no_sec_agree_rows(On("prack", pracked("anonymous"), "PRACK"))
prack.fails("rack.matches", put("RAck", "8 1 INVITE"))
prack.fails("rack.matches", put("RAck", "7 2 INVITE"))
prack.fails("rack.matches", put("RAck", "7 1 invite"))
prack.fails("via.sent-by", OTHER_PORT)
prack.fails("content-type.absent", add("Content-Type: application/sdp"))
offering_prack.fails("content-type.sdp", put("Content-Type", "text/plain"))

for table, flow in [("invite", with_digest()), ("prack", with_digest(RELIABLE_183, PRACK)),
                    ("bye", with_digest("answer", "bye"))]:
    digest_rows(On(table, flow, table.upper(), a17="yes", **ALL))
digest = On("invite", with_digest(), "INVITE", a17="yes", **ALL)
digest.fails("via.sent-by-digest", sub(":5060;branch", ";branch"))
digest.fails("proxy-authorization.nonce-count", sub("nc=00000001", "nc=00000002"))

update = On("update", UNDETECTED, "UPDATE")
plain_update = On("update", with_update("register-giba"), "UPDATE")
MARKED_GIBA = compose("ordinary", "@set leg", "@set asserted tel:112", "register-giba", "invite",
                      RELIABLE_183, PRACK, "@set cseq 3", "update")
location_rows(update)
later_request_rows(update)
sec_agree_rows(update)
no_sec_agree_rows(On("update", with_update("anonymous"), "UPDATE"))
length_rows(update, On("update", sample("undetected-pass", **TCP), "UPDATE"))
access_rows(update)
imei_rows(update)
sdp_row(update)
update.fails("contact.present", without("Contact"))
update.fails("contact.protected", sub(":6400>", ":5060>"))
update.fails("via.sent-by", OTHER_PORT)
On("update", sample("undetected-pass", **WITH_GRUU), "UPDATE").fails(
    "contact.gruu", sub(";gr=[^>]*", ""))
On("update", MARKED_GIBA, "UPDATE").fails("contact.unprotected", sub(":5060>", ":5070>"))
On("update", sample("undetected-pass", access=WLAN), "UPDATE").warns(
    "p-access-network-info.located", sub(";i-wlan.*", ""))
plain_update.fails("content-type.sdp", put("Content-Type", "text/plain"))
plain_update.fails("via.sent-by", sub(":5060;branch", ":5062;branch"))
plain_update.fails("security-verify.absent", add("Security-Verify: ipsec-3gpp"))
plain_update.warns("require.absent", add("Require: sec-agree"))
plain_update.warns("geolocation-routing.absent", add("Geolocation-Routing: yes"))
located = On("update", with_update("location", "register-ipsec"), "UPDATE")
located.warns("geolocation.cid", sub("<cid:location", "<cid:other"))
located.fails("content-type.location", without("Content-Type"))
located.fails("content-type.location", put("Content-Type", "application/sdp"))
blind = On("update", MARKED_GIBA, "UPDATE", a8="no")
blind.fails("geolocation.absent", add("Geolocation: <https://lis.example.net/1>"))
PIDF_PART = sample("a7-location-pass")["INVITE"].text.split("--part")[2]
blind.fails("body.no-pidf-lo", put("Content-Type", "multipart/mixed;boundary=part"),
            sub(r"(?s)^v=0.*", f"--part{PIDF_PART}--part--\n"))

for table, name, protected, unprotected in [("invite", "INVITE", A7, A19),
                                            ("update", "UPDATE", UNDETECTED, MARKED_GIBA)]:
    for kind, flow in [("protected", protected), ("unprotected", unprotected)]:
        On(table, dropped(flow, "200-REGISTER"), name).fails(
            f"contact.{kind}-or-gruu", sub(r"(Contact: <\S*)192.0.2.\d+", r"\g<1>192.0.2.99"))

info = On("info", edited(edited(ECALL, "INVITE", put_msd(msd())), "INFO", put_msd(msd(2))), "INFO")
anonymous_info = On("info", ecall("anonymous"), "INFO")
later_request_rows(info)
msd_rows(info, 2)
length_rows(info, info)
access_rows(info)
no_sec_agree_rows(anonymous_info)
info.fails("via.sent-by-protected", OTHER_PORT)
anonymous_info.fails("via.sent-by", sub(":5060;branch", ":5062;branch"))
info.fails("call-info.cid", sub("<cid:", "<https://ivs.example.net/"))
info.fails("info-package.msd", without("Info-Package"))
info.fails("content-type.multipart", sub("multipart/mixed", "multipart/related"))
info.fails("content-disposition.info-package", without("Content-Disposition"))
info.fails("body.multipart", sub("^--part--", "--part"))
On("info", edited(info.flow, "INFO", sub("^--part--", f"--part{PIDF_PART}--part--")),
   "INFO").warns("body.msd-position", put_msd(msd(2, latitude=0)))

info.warns("body.msd-vehicle", put_msd(msd(2, vin="TESTVEH1CLE000002")))

refusal = On("info", declined(ECALL), "INFO")
refusal.fails("call-info.control-purpose", sub("Data.Control$", "Data.eCall.MSD"))
refusal.fails("body.refusal", sub(r' xmlns=".*"', ""))
refusal.fails("body.refusal", sub(r"Data.Control\+xml", "Data.eCall.Control+xml"))
refusal.fails("body.refusal", sub("send-data", "msg-static"))
refusal.fails("body.refusal", sub('"false"', '"true"'))
refusal.fails("body.refusal", sub("</ack>", ""))
refusal.fails("call-info.cid", sub("<cid:", "<"))
refusal.fails("body.refusal-ref", sub('ref="control@psap', 'ref="refusal@ivs'))
refusal.fails("body.refusal-content-id", sub("ID: <refusal", "ID: <other"))
refusal.fails("body.refusal-disposition", sub("by-reference", "render"))
refusal.fails("body.refusal-reason", sub(' reason="unable"', ""))
refusal.warns("body.refusal-reason", sub("unable", "tired"))
