"""The UE's 2xx responses."""
from calls import TCP, WITH_GRUU, add, dropped, edited, put, sample, sub, without
from rule_cases.case import SIP_3, On, access_rows, imei_rows, length_rows, sdp_row
from rule_cases.flows import answering

ECALL = sample("ecall-automatic-pass")
OTHER_ADDRESS = sub(r"(Contact: <\S*)192.0.2.\d+", r"\g<1>192.0.2.99")

ok = On("ok", ECALL, "OK")
access_rows(ok)
ok.fails("request-line.status", sub("200 OK", "481 Call Does Not Exist"))
ok.fails("request-line.version", SIP_3)
ok.warns("request-line.well-formed", add("no header"))
ok.fails("via.as-request", sub("^Via: .*psap.*\n", ""))
ok.fails("from.as-request", sub("tag=net", "tag=other"))
ok.fails("to.as-request", sub("tag=ue", "tag=other"))
ok.fails("call-id.as-request", put("Call-ID", "other"))
ok.fails("cseq.as-request", put("CSeq", "2 INVITE"))
On("ok", ECALL, "200-network-INFO").fails("p-access-network-info.access",
                                          without("P-Access-Network-Info"))

reinvite = On("ok", answering("INVITE", "register-ipsec"), "OK")
imei_rows(reinvite)
sdp_row(reinvite)
length_rows(reinvite, On("ok", answering("INVITE", "register-ipsec", **TCP), "OK"))
reinvite.fails("content-type.present", without("Content-Type"))
reinvite.fails("via.as-request", sub("2.0/UDP psap", "3.0/UDP psap"))
reinvite.fails("contact.present", without("Contact"))
reinvite.fails("to.as-request", sub("tag=ue", "tag=other"))
reinvite.fails("contact.as-invite", sub(":6400>", ":6401>"))
On("ok", answering("UPDATE", "anonymous"), "OK").fails("contact.as-invite", sub(":5060>", ":5062>"))

GIBA = answering("INVITE", "register-giba")
On("ok", GIBA, "OK").fails("record-route.as-request", without("Record-Route"))
On("ok", GIBA, "OK").fails("record-route.as-request", sub(";lr", ""))
On("ok", GIBA, "OK").fails("contact.unprotected", sub(":5060>", ":5062>"))
On("ok", dropped(GIBA, "200-REGISTER"), "OK").fails("contact.unprotected-or-gruu", OTHER_ADDRESS)
On("ok", answering("UPDATE", "register-giba", **WITH_GRUU), "OK").fails(
    "contact.gruu", sub(";gr=[^>]*", ""))

tagged = On("ok", edited(reinvite.flow, "OK", sub(r"^(Contact: .*)", r"\1;audio;video")), "OK",
            a10="yes", a22="yes", a23="yes")
tagged.fails("contact.video", sub(";video", ""))
tagged.warns("contact.audio", sub(";audio", ""))
