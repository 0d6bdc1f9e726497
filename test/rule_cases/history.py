"""Rules that a message breaks by how it is sent, or by what came before."""
from calls import compose, dropped, edited, put, sample
from rule_cases.case import On

ECALL = sample("ecall-automatic-pass")
ECALL_WITH_BYE = compose("register-ipsec", "@set target urn:service:sos.ecall.manual", "ecall",
                         "invite", "answer", "new-msd", "@set cseq 3", "bye", msd="{hex }",
                         new_msd="{hex }")
UNDETECTED = sample("undetected-pass")
RELEASED = compose("@include undetected-pass.sip", "@drop BYE 200-BYE", "network-bye")
NO_UPDATE = ("UPDATE", "200-UPDATE")

On("invite", sample("a7-pass"), "INVITE").warns(
    "request-line.emergency-registration",
    compose("ordinary", "register-ipsec", "@set leg", "@set target urn:service:sos", "call"))
On("info", ECALL, "INFO").warns("request-line.requested", dropped(ECALL, "network-INFO"))
On("ok", ECALL, "OK").warns("request-line.msd-request-answered", dropped(ECALL, "INFO", "200-INFO"))
On("bye", ECALL_WITH_BYE, "BYE").warns(
    "request-line.msd-request-answered",
    edited(dropped(ECALL_WITH_BYE, "INFO", "200-INFO"), "BYE", put("CSeq", "2 BYE")))
On("bye", UNDETECTED, "BYE", a8="yes").warns(
    "request-line.update-sent",
    edited(dropped(UNDETECTED, *NO_UPDATE), "BYE", put("CSeq", "3 BYE")))
On("ok", RELEASED, "OK", a8="yes").warns("request-line.update-sent", dropped(RELEASED, *NO_UPDATE))

for table, name in [("invite", "INVITE"), ("register", "REGISTER-2")]:
    unprotected = sample("a7-pass")
    unprotected[name].destination = ("192.0.2.1", 5060)
    On(table, sample("a7-pass"), name).warns("request-line.protected-path", unprotected)
