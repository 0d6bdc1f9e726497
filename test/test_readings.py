"""Correct phones on other legal courses get no finding, and a row binds only where it should."""
import copy

import pytest

from calls import (DOMAIN, IPV6, K, NR, OP, TCP, WITH_GRUU, WLAN, add, compose, dropped,
                   edited, everywhere, msd, put, put_msd, relocated, sample, sub, with_reinvite,
                   with_update, without)
from lab import values
from rule_cases.case import objections
from rule_cases.flows import (NETWORK_REQUEST, REFUSAL, answering, cancelled, declined, ecall,
                              pracked, published, rechallenged, refreshed, refused, registered_anew,
                              registered_with_digest, repeated)

TEMPORARY = f"sip:001010000000001@{DOMAIN}"
SERVICE_ROUTE = "<sip:orig@ecscf.example.net;lr>"
WITH_SERVICE_ROUTE = dict(service_route=f"Service-Route: {SERVICE_ROUTE}")
FOLLOW_SERVICE_ROUTE = sub(r"^(Route: .*)", rf"\1, {SERVICE_ROUTE}")
UNDETECTED = sample("undetected-pass")
EVS_ONLY = sub("96 97 98", "98")
WHOLE_BODY = (put("Content-Type", "application/pidf+xml"),
              add("Content-ID: <location@ue.example.net>"),
              sub(r"(?s)^--part\n.*?(<\?xml.*</presence>\n).*", r"\1"))


def without_isim():
    flow = sample("a7-pass")
    for name in ("REGISTER", "401", "REGISTER-2", "200-REGISTER"):
        flow = edited(flow, name, sub("^From: <[^>]*", f"From: <{TEMPORARY}"),
                      sub("^To: <[^>]*", f"To: <{TEMPORARY}"))
    return flow


def invite_over_tcp_without_port():
    flow = sample("a6-pass")
    for name in ("INVITE", "100", "180", "200"):
        flow[name].transport = "tcp"
        flow = edited(flow, name, sub(r"UDP 192.0.2.10:5060", "TCP 192.0.2.10"))
    return flow


def twice_registered(ordinary_tag):
    flow = compose("ordinary", "register-ipsec", "emergency", "register-ipsec", "call")
    for name in ("voice-REGISTER", "voice-REGISTER-2"):
        flow = edited(flow, name, sub(r"^(Contact: .*)", rf"\1;{ordinary_tag}"))
    return flow


def refused_after_challenge():
    flow = compose("register-ipsec", "unprotected", "anonymous", "call", access=NR)
    return edited(flow, "200-REGISTER", sub("200 OK", "403 Forbidden"))


def without_mtsi(flow, start):
    flow = copy.deepcopy(flow)
    for message in flow.messages[flow.index(start):]:
        message.text = message.text.replace("icsi.mmtel", "icsi.other")
    return flow


def other_datatype(flow):
    return edited(flow, "network-INFO", sub('"eCall.MSD"', '"eCall.invalidMSD"'))


def late_200(*edits):
    """A 200 to the first INVITE, and its ACK, while a re-INVITE is open."""
    flow = repeated(with_reinvite("register-ipsec"), "200", "re-INVITE-200", *edits)
    return repeated(flow, "ACK", "re-INVITE-200", sub("z9hG4bK-ACK", "z9hG4bK-late"), *edits)


def bye_to_former_target(crossing):
    flow = compose("register-ipsec", "invite", "answer", "@set method UPDATE", NETWORK_REQUEST,
                   "bye")
    if crossing:
        flow.messages.insert(flow.index("OK"), flow.messages.pop(flow.index("BYE")))
    return edited(flow, "network-request", put("Contact", "<sip:other@psap.example.net>"))


def digest_refresh_with_next_nonce():
    flow = repeated(registered_with_digest("call"), "REGISTER-2", "BYE", put("CSeq", "3 REGISTER"),
                    sub("-10-2", "-10-3"), sub(' nonce="', ' nonce="next'))
    return edited(flow, "200-REGISTER", add('Authentication-Info: nextnonce="next"'))


def also_asked_for_a_message(flow):
    return edited(flow, "network-INFO", sub("<request ", '<request action="msg-static"/><request '))


CORRECT = {
    "service-route": edited(sample("a7-pass", **WITH_SERVICE_ROUTE), "INVITE",
                            FOLLOW_SERVICE_ROUTE),
    "service-route-giba": edited(sample("a19-pass", **WITH_SERVICE_ROUTE), "INVITE",
                                 FOLLOW_SERVICE_ROUTE),
    "service-route-not-captured": dropped(edited(sample("a7-pass"), "INVITE", FOLLOW_SERVICE_ROUTE),
                                          "200-REGISTER"),
    "gruu-not-asked-for": everywhere(sample("a7-pass", gruu=WITH_GRUU["gruu"]), ", gruu", ""),
    "gruu-not-asked-for-but-used": everywhere(sample("a7-pass", **WITH_GRUU), ", gruu", ""),
    "default-identity-without-isim": without_isim(),
    "port-gained-with-the-transport": invite_over_tcp_without_port(),
    "location-as-whole-body": edited(with_update("location", "register-ipsec"), "UPDATE",
                                     *WHOLE_BODY),
    "timer-in-anonymous-reinvite": edited(with_reinvite("anonymous"), "re-INVITE",
                                          add("Require: timer")),
    "address-for-gruu-in-update": edited(with_update("register-ipsec", **WITH_GRUU), "UPDATE",
                                         put("Contact", "<sip:192.0.2.10:6400>")),
    "address-for-gruu-on-nr": edited(sample("undetected-pass", access=NR, **WITH_GRUU), "UPDATE",
                                     put("Contact", "<sip:192.0.2.20:6400>")),
    "gruu-on-nr": sample("undetected-pass", access=NR, **WITH_GRUU),
    "contact-of-the-200-to-prack": edited(
        edited(UNDETECTED, "200-PRACK", add("Contact: <sip:other@peer.example.net>")), "UPDATE",
        sub(r"\AUPDATE \S+", "UPDATE sip:other@peer.example.net")),
    "evs-after-403": edited(refused(access=NR), "INVITE", EVS_ONLY),
    "two-location-infos": edited(sample("a7-location-pass"), "INVITE", sub(
        r"(?s)(<gp:location-info>.*</gp:location-info>)", r"\1\1")),
    "inactive-until-reserved": edited(sample("a7-pass"), "INVITE", sub(
        "a=sendrecv", "a=curr:qos local none\na=des:qos mandatory local sendrecv\na=inactive")),
    "handover-to-wlan": edited(sample("a7-pass"), "BYE", put("P-Access-Network-Info", WLAN)),
    "video-left-out": twice_registered("video"),
    "refresh": refreshed(),
    "refresh-after-a-lost-one": edited(refreshed(), "refresh", put("CSeq", "4 REGISTER"),
                                       sub("nc=00000002", "nc=00000003")),
    "other-names-after-403": registered_anew("403 Forbidden", "register-ipsec", "call"),
    "other-names-with-giba": registered_anew("420 Bad Extension", "register-giba", "call"),
    "transport-in-the-home-uri": edited(sample("a7-pass"), "REGISTER",
                                        sub(" SIP/2.0", ";transport=udp SIP/2.0")),
    "nat-mode-offered-besides": everywhere(
        sample("a7-pass"), "port-s=6400", "port-s=6400, ipsec-3gpp;alg=hmac-sha-1-96;"
        "mod=UDP-enc-tun;spi-c=1001;spi-s=1002;port-c=6401;port-s=6400"),
    "anonymous-reinvite-without-rport": edited(with_reinvite("anonymous"), "re-INVITE",
                                               sub(";rport", "")),
    "resynchronisation-in-a-refresh": rechallenged(),
    "false-challenge-to-a-refresh": edited(rechallenged(), "rejection",
                                           sub("qop=auth.*", 'response=""')),
    "next-nonce": digest_refresh_with_next_nonce(),
    "late-fork": late_200(sub("tag=net", "tag=fork")),
    "bye-crosses-a-target-refresh": bye_to_former_target(crossing=True),
    "transport-left-out-of-route": edited(
        everywhere(sample("a7-pass"), ":5100;lr", ":5100;transport=udp;lr"), "BYE",
        sub(";transport=udp", "")),
    "refusal-of-another-action": edited(
        edited(declined(ecall("register-ipsec")), "network-INFO", sub("send-data", "msg-static")),
        "INFO", sub("send-data", "msg-static")),
    "refusal-of-two-actions": edited(
        also_asked_for_a_message(declined(ecall("register-ipsec"))), "INFO",
        sub("</ack>", '<actionResult action="msg-static" success="false"/></ack>')),
    "msd-beside-a-refusal": edited(also_asked_for_a_message(ecall("register-ipsec")), "INFO",
                                   sub("^--part--\n", REFUSAL.replace("send-data", "msg-static"))),
    "publication-refreshed": edited(published("register-ipsec"), "PUBLISH", add("SIP-If-Match: a"),
                                    without("Content-Type"), sub(r"(?s)<\?xml.*", "")),
    "prack-over-tcp": pracked("register-ipsec", **TCP),
    "cancel-with-reason": edited(cancelled("anonymous"), "CANCEL",
                                 add("Reason: RELEASE_CAUSE;cause=1")),
    "anonymous-ecall": ecall("anonymous"),
    "ecall-with-giba": ecall("register-giba"),
    "refusal-of-another-datatype": other_datatype(declined(ecall("register-ipsec"))),
    "refusal-by-cid": edited(declined(ecall("register-ipsec")), "INFO", sub('ref="', 'ref="cid:')),
    "msd-without-time": edited(ecall("register-ipsec"), "INVITE",
                               put_msd(msd(automatic=0, timestamp=0))),
    "publish-without-location": edited(published("register-ipsec"), "PUBLISH",
                                       sub(r"(?s)<dm:device.*</dm:device>", "")),
    "publish-with-dangling-cid": edited(published("register-giba"), "PUBLISH",
                                        add("Geolocation: <cid:nothing@ue.example.net>")),
    "200-without-record-route": edited(answering("INVITE", "register-ipsec"), "OK",
                                       without("Record-Route")),
    "200-with-another-transport": edited(answering("UPDATE", "register-ipsec"), "OK",
                                         sub(":6400>", ":6400;transport=tcp>")),
    "200-with-gruu": answering("INVITE", "register-ipsec", **WITH_GRUU),
    "202-to-message": edited(answering("MESSAGE", "register-ipsec"), "OK",
                             sub("200 OK", "202 Accepted")),
}
FAULTY = {
    "bye-ignores-a-target-refresh": (bye_to_former_target(crossing=False),
                                     {"bye.request-uri.remote-target"}),
    "reinvite-acknowledged-with-the-first-number": (
        edited(with_reinvite("register-ipsec"), "re-INVITE-ACK", put("CSeq", "1 ACK")),
        {"ack.cseq.as-invite"}),
    "service-route-ignored": (sample("a7-pass", **WITH_SERVICE_ROUTE),
                              {"invite.route.emergency-protected"}),
    "home-domain-changes": (
        edited(sample("a7-pass"), "REGISTER-2", sub(" sip:ims", " sip:other"),
               sub('"sip:ims', '"sip:other')), {"register.request-uri.home-domain"}),
    "unlisted-identity-without-isim": (
        everywhere(without_isim(), "From: <sip:+1", "From: <sip:+2"),
        {"invite.from.emergency-identity"}),
    "port-lost-on-the-same-transport": (
        edited(sample("a6-pass"), "BYE", sub(":5060;branch", ";branch")), {"bye.via.sent-by"}),
    "whole-body-in-the-test-step": (edited(UNDETECTED, "UPDATE", *WHOLE_BODY),
                                    {"update.content-type.multipart"}),
    "sec-agree-in-anonymous-reinvite": (
        edited(with_reinvite("anonymous"), "re-INVITE", add("Require: sec-agree")),
        {"invite.require.absent"}),
    "evs-after-a-challenge": (edited(refused_after_challenge(), "INVITE", EVS_ONLY),
                              {"invite.body.codec-nr"}),
    "mtsi-only-in-the-ordinary-register": (
        without_mtsi(twice_registered("video"), "REGISTER"),
        {"register.contact.icsi-ref", "invite.contact.icsi-ref", "invite.accept-contact.icsi-ref",
         "invite.p-preferred-service.mmtel"}),
    "gruu-only-in-the-ordinary-register": (
        edited(twice_registered("video"), "REGISTER", put("Supported", "path")),
        {"register.supported.gruu"}),
    "imei-changes-in-an-anonymous-call": (
        edited(with_reinvite("anonymous"), "re-INVITE", sub("imei:0", "imei:3")),
        {"invite.contact.same-imei"}),
    "msd-for-another-datatype": (other_datatype(ecall("register-ipsec")),
                                 {"info.request-line.requested"}),
}


def objected(frames):
    return {rule for frame in frames.values() for rule in objections(frame)}


@pytest.fixture(scope="module")
def judged(lab):
    flows = CORRECT | {name: flow for name, (flow, _) in FAULTY.items()}
    return dict(zip(flows, lab.judge_all([relocated(flow, number)
                                          for number, flow in enumerate(flows.values())])))


@pytest.mark.parametrize("name", CORRECT)
def test_correct_phone_gets_no_finding(judged, name):
    assert values(judged[name], "pass") and objected(judged[name]) == set()


@pytest.mark.parametrize("name", FAULTY)
def test_reading_does_not_excuse_a_fault(judged, name):
    assert objected(judged[name]) == FAULTY[name][1]


def test_ipv6_phone_owns_its_64(lab):
    own, foreign = (
        lab.judge(sample("a7-pass", **IPV6 | {"sdp_address": f"IP6 {address}"}))["INVITE"]
        for address in ("2001:db8::abcd:1", "2001:db8:0:1::10"))
    assert "invite.body.sdp-address" in own["pass"]
    assert foreign["fail"] == ["invite.body.sdp-address"]


def test_refresh_may_repeat_the_last_response(lab):
    frames = lab.judge(refreshed(), usim_k=K, usim_op=OP)
    assert "register.authorization.aka-response" in frames["REGISTER-2"]["pass"]
    assert "register.authorization.aka-response" in frames["refresh"]["unchecked"]
    assert frames["refresh"]["verdict"] == ["pass"]


def test_lost_port_is_not_checked_where_the_packets_are_made_up(lab):
    flow = everywhere(FAULTY["port-lost-on-the-same-transport"][0], "192.0.2.10", "198.51.100.7")
    assert "bye.via.sent-by" in lab.judge(flow)["BYE"]["unchecked"]


def test_undecided_row_is_listed(lab):
    frames = lab.judge(without_mtsi(sample("a7-pass"), "REGISTER"))
    assert {"invite.contact.icsi-ref", "invite.accept-contact.icsi-ref",
            "invite.contact.video"} <= set(frames["INVITE"]["unchecked"])
    assert {"register.contact.icsi-ref",
            "register.contact.ps-data-off"} <= set(frames["REGISTER-2"]["unchecked"])


def test_declared_access_rules_out_the_others(lab):
    assert set(values(lab.judge(sample("a7-pass", access=WLAN), a27="yes"), "fail")) == {
        "register.p-access-network-info.access", "invite.p-access-network-info.e-utran",
        "bye.p-access-network-info.access"}


def test_edition_3_counts_the_elements_of_a_geopriv(lab):
    flows = [edited(sample("a7-location-pass"), "INVITE", sub("<gp:usage-rules/>", "")),
             relocated(CORRECT["two-location-infos"], 1)]
    assert [(frames["INVITE"]["fail"], frames["INVITE"]["warn"])
            for frames in lab.judge_all(flows, edition=3)] == [(["invite.body.pidf-lo"], [])] * 2


def test_repeated_200_is_acknowledged_during_a_reinvite(lab):
    flow = late_200()
    frames = lab.frames(lab.capture(flow, seconds=range(len(flow.messages))))
    assert "ack.cseq.as-invite" in frames[flow.index("ACK-again") + 1]["pass"]
    assert objected(frames) == set()
