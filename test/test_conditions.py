"""Which messages are judged, and under which conditions."""
import pytest

from calls import (DOMAIN, GRUU, IDENTITY, NR, WITH_GRUU, add, compose, dropped, edited, everywhere,
                   ordinary, put, rejected, relocated, sample, sub, until, with_reinvite,
                   with_update, without)
from flow import Flow, Message
from lab import ROOT, findings, values

KINDS = {"A6", "A7", "A19"}
REGISTRATION = ("REGISTER", "401", "REGISTER-2", "200-REGISTER")


def kind(frame):
    return KINDS & set(frame["cond"])


def test_kind_of_call_follows_the_registration(lab):
    refused = edited(sample("a19-pass"), "200-REGISTER", sub("200 OK", "403 Forbidden"))
    plain = compose("ordinary", "register-ipsec", "@set leg", "@set target urn:service:sos", "call")
    flows = [sample("a7-pass"), sample("a19-pass"), refused, plain]
    results = lab.judge_all([relocated(flow, number) for number, flow in enumerate(flows)])
    assert [kind(result["INVITE"]) for result in results] == [{"A7"}, {"A19"}, {"A6"}, set()]
    assert "A1" in results[3]["INVITE"]["cond"] and not results[3]["INVITE"]["fail"]


@pytest.mark.parametrize("name, expected", [("a6", "A6"), ("a7", "A7"), ("a19", "A19")])
def test_one_fault_does_not_flip_an_assumed_kind(lab, name, expected):
    alone = Flow([sample(f"{name}-pass")["INVITE"]])
    faults = [lambda text: text, sub(";rport", ""), sub(r';\+sip.instance="[^"]*"', "")]
    if name == "a7":
        faults += [without(header) for header in ("Require", "Proxy-Require", "Security-Verify",
                                                  "P-Preferred-Identity")]
        faults += [put("From", '"Anonymous" <sip:anonymous@anonymous.invalid>;tag=1')]
    else:
        faults += [add(f"{header}: sec-agree") for header in ("Require", "Proxy-Require")]
    if name == "a6":
        faults += [put("From", f"<{IDENTITY}>;tag=1"), add(f"P-Preferred-Identity: <{IDENTITY}>")]
    results = lab.judge_all([relocated(edited(alone, "INVITE", fault), number)
                             for number, fault in enumerate(faults)])
    assert [kind(result["INVITE"]) for result in results] == [{expected}] * len(faults)


def test_declaration_wins_and_is_shown(lab):
    invite = lab.judge(sample("a7-pass"), a6="yes", a8="yes")["INVITE"]
    assert kind(invite) == {"A6"}
    assert {"invite.from.anonymous", "invite.geolocation.present"} <= set(invite["fail"])
    assert "invite.geolocation.cid" not in invite["fail"] + invite["unchecked"] + invite["pass"]
    assert "A8: UE has its location (declared)" in lab.tshark(sample("a7-pass"), "-V", a8="yes")
    assert "NOT A8: UE has its location (assumed" in lab.tshark(sample("a7-pass"), "-V")


def test_undeclared_capability_is_unchecked_and_keeps_the_pass(lab):
    flow = edited(sample("a7-pass"), "INVITE", add("P-Early-Media: supported"))
    invite = lab.judge(flow)["INVITE"]
    assert "invite.p-early-media.supported" in invite["unchecked"]
    assert invite["verdict"] == ["pass"] and "A16" not in invite["cond"]


def test_gruu_holds_only_where_one_was_given(lab):
    assert "A15" in lab.judge(sample("a7-pass", **WITH_GRUU))["INVITE"]["cond"]
    unasked = sample("a7-pass", contact=f"<{GRUU}>;{{instance}};{{icsi}}")
    assert lab.judge(unasked)["INVITE"]["fail"] == ["invite.contact.protected"]


def test_access_comes_from_an_earlier_message(lab):
    flow = edited(sample("a7-pass", access=NR), "INVITE", without("P-Access-Network-Info"))
    invite = lab.judge(flow)["INVITE"]
    assert "A28" in invite["cond"] and invite["fail"] == ["invite.p-access-network-info.present"]


def test_any_invite_within_an_emergency_registration_is_judged(lab):
    invite = lab.judge(sample("a7-pass", target="tel:112"))["INVITE"]
    assert invite["fail"] == ["invite.request-uri.emergency-urn", "invite.to.emergency-urn"]


def test_ordinary_call_is_judged_only_on_request(lab):
    flow = ordinary("register-ipsec", "location")
    assert values(lab.judge(flow), "verdict") == []
    assert values(lab.judge(flow, scope="all"), "verdict") == ["pass"] * 3


@pytest.mark.parametrize("line", [
    "Via: SIP/2.0/UDP 192.0.2.7;branch=z9hG4bKx", "Record-Route: <sip:192.0.2.7;lr>",
    "P-Asserted-Identity: <tel:+1>", "P-Charging-Vector: icid-value=1"])
def test_signs_of_the_network_and_what_outweighs_them(lab, line):
    stranger, registered = (edited(sample(f"{name}-pass"), "INVITE", add(line))
                            for name in ("a6", "a7"))
    skipped = lab.judge(stranger)
    assert skipped["INVITE"]["skipped"] and values(skipped, "verdict") == []
    assert lab.judge(registered)["INVITE"]["verdict"]
    assert lab.judge(stranger, ue_addresses="192.0.2.8/30")["INVITE"]["verdict"]


def test_users_list_outweighs_a_registration(lab):
    result = lab.judge(sample("a7-pass"), ue_addresses="192.0.2.99, 2001:db8::/32")
    assert values(result, "verdict") == [] and "ue_addresses" in result["INVITE"]["skipped"][0]


def test_invite_inside_a_body_gets_no_verdict(lab):
    invite = sample("a6-fail")["INVITE"]
    inner = invite.wire().decode().replace("\r\n", "\n")
    outer = Message("outer", "udp", invite.source, invite.destination,
                    "MESSAGE sip:a@example.net SIP/2.0\nCSeq: 1 MESSAGE\n"
                    "Content-Type: message/sip\nContent-Length: {length}\n\n" + inner)
    for arguments in ([], ["-2"]):
        frame = lab.judge(Flow([outer]), *arguments)["outer"]
        assert not frame["verdict"] and "body" in frame["skipped"][0]


def test_request_is_retransmitted_for_128_seconds(lab):
    flow = until(sample("a6-pass"), "BYE")
    flow.messages += [flow["BYE"]] * 8
    frames = lab.frames(lab.capture(flow, microseconds_apart=16_000_000))
    assert values(frames, "copy_of") == ["6"] * 8 and values(frames, "fail") == []


def test_retransmission_counts_once(lab):
    flow = sample("a7-fail")
    flow.messages.insert(flow.index("100"), flow["INVITE"])
    frames = lab.frames(flow)
    assert frames[6]["copy_of"] == ["5"] and not frames[6]["fail"] and not frames[6]["verdict"]
    assert lab.report(flow)["summary"]["fail"] == 1


def test_reinvite_for_a_refresh_is_a32(lab):
    flow = with_reinvite("anonymous")
    assert "A5" in lab.judge(flow)["re-INVITE"]["cond"]
    refresh = lab.judge(edited(flow, "re-INVITE", sub("1000 2", "1000 1"), without("Supported")))
    assert "A32" in refresh["re-INVITE"]["cond"] and values(refresh, "fail") == []


def test_update_without_location_is_no_fault_in_an_emergency_call(lab):
    flow = with_update("location", "register-ipsec")
    bare = edited(flow, "UPDATE", lambda _: with_update("register-ipsec")["UPDATE"].text)
    assert lab.judge(flow, a8="yes")["UPDATE"]["cond"] == ["A1", "A3"]
    assert lab.judge(bare, a8="yes")["UPDATE"]["verdict"] == ["pass"]


def test_reinvite_in_an_incoming_call(lab):
    flow = compose(
        "ordinary", "register-ipsec", "invite", "@drop voice-INVITE voice-100",
        "@set network_cseq 1",
        "@send incoming {down}\nINVITE sip:{ue}:6400 SIP/2.0\n{network_ids}\nContact: <{peer}>\n"
        "Record-Route: <sip:{pcscf}:5100;lr>, <{core}>\nContent-Length: 0",
        "@send accept {up}\nSIP/2.0 200 OK\n{network_ids}\nContent-Length: 0",
        "@set purpose re-INVITE", "reinvite")
    flow = edited(flow, "incoming", sub(";tag=ue-20", ""))
    good = lab.judge(flow, scope="all")
    assert "invite.route.route-set" in good["re-INVITE"]["pass"] and values(good, "fail") == []
    bad = edited(flow, "re-INVITE", sub("sip:callee", "sip:other"))
    assert lab.judge(bad, scope="all")["re-INVITE"]["fail"] == ["invite.request-uri.remote-target"]


def test_identities_come_from_notify_before_p_associated_uri(lab):
    other = f"sip:alias@{DOMAIN}"
    notify = ("@send NOTIFY {down}\nNOTIFY sip:{ue}:6400 SIP/2.0\nCSeq: 1 NOTIFY\nEvent: reg\n"
              "Content-Type: application/reginfo+xml\nContent-Length: {length}\n\n"
              f'<reginfo state="full"><registration aor="{other}" state="active"/></reginfo>')
    flow = ordinary("register-ipsec", notify)
    assert lab.judge(flow, scope="all")["INVITE"]["fail"] == ["invite.from.registered"]
    renamed = edited(flow, "INVITE", lambda text: text.replace(IDENTITY, other))
    assert lab.judge(renamed, scope="all")["INVITE"]["fail"] == []


@pytest.mark.parametrize("name, lost, message, rule", [
    ("a7-pass", ["401"], "INVITE", "invite.security-verify.matches"),
    ("a7-pass", ["401"], "REGISTER-2", "register.authorization.nonce"),
    ("a7-pass", REGISTRATION, "INVITE", "invite.from.emergency-identity"),
    ("a7-pass", ["REGISTER", "401"], "REGISTER-2", "register.cseq.higher"),
    ("a7-pass", ["180", "200"], "ACK", "ack.request-uri.remote-target"),
    ("a7-pass", ["INVITE"], "ACK", "ack.cseq.as-invite"),
    ("undetected-pass", ["PRACK"], "UPDATE", "update.cseq.next"),
    ("undetected-pass", ["PRACK", "200-PRACK"], "UPDATE", "update.cseq.next"),
    ("undetected-pass", ["UPDATE"], "BYE", "bye.cseq.next"),
    ("ecall-manual-pass", ["network-BYE"], "OK", "ok.via.as-request")])
def test_lost_packets_leave_rows_unchecked(lab, name, lost, message, rule):
    result = lab.judge(dropped(sample(name), *lost))
    assert rule in result[message]["unchecked"]
    assert values(result, "fail") == [] and "fail" not in values(result, "tc.verdict")


@pytest.mark.parametrize("name", ["a6-pass", "a7-location-pass", "a19-pass", "undetected-pass",
                                  "held-call-pass", "ecall-automatic-pass"])
def test_no_lost_message_and_no_late_start_makes_a_rule_fail(lab, name):
    flow = sample(name)
    flows = [dropped(flow, message.name) for message in flow.messages]
    flows += [Flow(flow.messages[start:]) for start in range(len(flow.messages))]
    # With more than T1 between the messages, so that the network has time to miss an ACK.
    whole = Flow([message for number, each in enumerate(flows)
                  for message in relocated(each, number).messages])
    assert values(lab.frames(lab.capture(whole, microseconds_apart=2_100_000)), "fail") == []


def reregistered():
    """A second challenge moves the UE to other ports and SPIs before it calls."""
    first = until(sample("a7-pass"), "200-REGISTER")
    again = sample("a7-pass")
    for old, new in [("6401", "6501"), ("=100", "=300"), ('nonce="I', 'nonce="J'),
                     ("2 REGISTER", "4 REGISTER"), ("1 REGISTER", "3 REGISTER"),
                     ("register-10-2", "register-10-4"), ("register-10-1", "register-10-3")]:
        again = everywhere(again, old, new)
    again["REGISTER"].text = first["REGISTER-2"].text
    again["REGISTER"].source = first["REGISTER-2"].source
    again["REGISTER"].destination = first["REGISTER-2"].destination
    again = edited(again, "REGISTER", put("CSeq", "3 REGISTER"), sub("nc=00000001", "nc=00000002"),
                   sub("register-10-2", "register-10-3"),
                   sub(r"1001;spi-s=1002;port-c=6401;port-s=6400",
                       "3001;spi-s=3002;port-c=6501;port-s=6400"))
    for message in again.messages[2:]:
        message.source = (message.source[0], {6401: 6501}.get(message.source[1], message.source[1]))
    return first, again


def test_reregistration_moves_the_ports(lab):
    first, again = reregistered()
    report = lab.report(Flow(first.messages + again.messages))
    assert report["summary"]["verdict"] == "pass"
    stale = Flow(first.messages + until(again, "200-REGISTER").messages
                 + [sample("a7-pass")["INVITE"]])
    assert "invite.security-verify.matches" in lab.judge(stale)["INVITE"]["fail"]


def test_lost_reregistration_fails_nothing(lab):
    first, again = reregistered()
    for lost in (["401"], REGISTRATION):
        report = lab.report(Flow(first.messages + dropped(again, *lost).messages))
        assert findings(report, "fail") == [] and report["summary"]["verdict"] == "inconclusive"


def test_deregistration_and_a_reused_address(lab):
    registered = until(sample("a19-pass"), "200-REGISTER")
    gone = everywhere(everywhere(registered, "600000", "0"), "1 REGISTER", "2 REGISTER")
    gone = everywhere(gone, "register-10-1", "register-10-2")
    for before, call, fails in [
            (registered.messages + gone.messages, sample("a6-pass"),
             ["flow.registration.not-ended"]),
            (registered.messages, sample("a6-pass", imei="00499901-999999-0"), [])]:
        result = lab.judge(Flow(before + call.messages))
        assert kind(result["INVITE"]) == {"A6"} and values(result, "fail") == fails


def test_forked_responses_keep_their_own_dialogs(lab):
    flow = sample("a7-pass")
    fork = edited(flow, "180", sub("tag=net", "tag=fork"), sub("sip:psap@", "sip:fork@"),
                  sub("orig@ecscf", "orig@fork"))["180"]
    flow.messages.insert(flow.index("200"), fork)
    assert values(lab.judge(flow), "verdict") == ["pass"] * 5


def test_second_attempt_after_a_rejection(lab):
    first = rejected("422 Session Interval Too Small")
    second = dropped(sample("a7-pass"), *REGISTRATION)
    for old, new in [("2 BYE", "3 BYE"), ("CSeq: 1", "CSeq: 2"), ("-10-1;", "-10-9;")]:
        second = everywhere(second, old, new)
    assert lab.report(Flow(first.messages + second.messages))["summary"]["verdict"] == "pass"


def test_made_up_addresses_fail_nothing(lab):
    flow = sample("a6-pass")
    for message in flow.messages:
        message.source, message.destination = [
            ("10.1.1.1", 1) if host == "192.0.2.10" else ("10.2.2.2", 5060)
            for host, _ in (message.source, message.destination)]
    result = lab.judge(flow)
    assert values(result, "fail") == [] and result["INVITE"]["verdict"] == ["inconclusive"]


@pytest.mark.parametrize("edition, fails", [
    (3, ["invite.route.emergency-unprotected", "invite.p-access-network-info.present"]),
    (2, ["invite.route.emergency-unprotected", "invite.p-access-network-info.present"]), (1, [])])
def test_edition_1_needs_no_lr_and_no_access_info(lab, edition, fails):
    flow = edited(sample("a6-pass"), "INVITE", sub(";lr>", ">"), without("P-Access-Network-Info"))
    assert lab.judge(flow, edition=edition)["INVITE"]["fail"] == fails


def test_edition_1_calls_every_emergency_registration_a7(lab):
    invite = lab.judge(sample("a19-pass"), edition=1)["INVITE"]
    assert {"A2", "A7"} <= set(invite["cond"]) and "A19" not in invite["cond"]
    assert invite["verdict"] == ["pass"]


def test_edition_2_asks_less_of_a_test_ecall_and_of_geopriv(lab):
    ecall = edited(sample("ecall-test-pass"), "INVITE", sub(", application/Emergency.*", ""))
    loose = everywhere(sample("a6-location-pass"), "dm:device", "dm:other")
    for flow, rule in [(ecall, "invite.accept.ecall-control"), (loose, "invite.body.pidf-lo")]:
        assert lab.judge(flow, edition=3)["INVITE"]["fail"] == [rule]
        assert lab.judge(flow, edition=2)["INVITE"]["fail"] == []


def test_live_network_rules_allow_what_ts_24229_allows(lab):
    flow = edited(sample("a7-pass"), "INVITE", put("From", "<tel:+15550100001>;tag=ue-10"),
                  put("P-Preferred-Identity", "<tel:+15550100001>"),
                  add("Geolocation: <https://lis.example.net/1>\nGeolocation-Routing: yes"))
    flow = until(flow, "INVITE")
    rules = {"invite.from.sip-uri", "invite.p-preferred-identity.sip-uri",
             "invite.geolocation.by-value"}
    strict = findings(lab.report(flow), "fail")
    assert {finding["rule"] for finding in strict} == rules
    assert all("TS 24.229 allows" in finding["note"] for finding in strict)
    live = lab.judge(flow, rules_file=lab.capture(ROOT / "rules/profiles/live-network.ini"))
    assert set(live["INVITE"]["warn"]) == rules and live["INVITE"]["verdict"] == ["pass"]


def test_tag_in_any_register_shows_the_capability(lab):
    before = until(ordinary(), "200-REGISTER")
    bare = sample("a7-pass", icsi="+g.3gpp.smsip")
    assert "invite.accept-contact.icsi-ref" in lab.judge(bare)["INVITE"]["unchecked"]
    invite = lab.judge(Flow(before.messages + bare.messages))["INVITE"]
    assert "invite.accept-contact.icsi-ref" in invite["fail"]


def test_default_identity_and_unknown_access_type_warn(lab):
    flow = edited(sample("a7-pass"), "200-REGISTER", put("P-Associated-URI", "<sip:a@b.net>"))
    flow = edited(flow, "INVITE", put("From", "<sip:a@b.net>;tag=ue-10"))
    assert lab.judge(flow)["INVITE"]["warn"] == ["invite.from.emergency-identity"]
    assert lab.judge(sample("a6-pass", access="LTE"))["INVITE"]["warn"] == [
        "invite.p-access-network-info.located"]


def test_resynchronisation_after_a_lost_401(lab):
    flow = edited(until(sample("a7-pass"), "REGISTER"), "REGISTER",
                  sub('nonce="", response=""', 'nonce="n", response="00", auts="AA=="'))
    assert lab.judge(flow)["REGISTER"]["verdict"] == ["pass"]


def test_second_registration_that_lost_its_first_request(lab):
    second = dropped(sample("a7-pass", id="second", spi="30", nonce="AAAA"), "REGISTER")
    assert findings(lab.report(Flow(sample("a7-pass").messages + second.messages)), "fail") == []


@pytest.mark.parametrize("status, lost, target, result", [
    ("200 OK", [], "moved", "pass"), ("200 OK", [], "psap", "fail"),
    ("488 Not Acceptable Here", [], "psap", "pass"), ("200 OK", ["refresh"], "moved", "unchecked")])
def test_target_refresh_by_the_network(lab, status, lost, target, result):
    flow = compose(
        "anonymous", "invite", "answer", "@set method UPDATE", "@set network_cseq 1",
        "@send refresh {down}\nUPDATE sip:{ue} SIP/2.0\n{network_ids}\n"
        "Contact: <sip:moved@psap.example.net:5060>\nContent-Length: 0",
        f"@send answer {{up}}\nSIP/2.0 {status}\n{{network_ids}}\nContent-Length: 0",
        f"@set peer sip:{target}@psap.example.net:5060", "bye")
    assert "bye.request-uri.remote-target" in lab.judge(dropped(flow, *lost))["BYE"][result]


def test_crossing_byes(lab):
    flow = compose("anonymous", "call", "@drop 200-BYE", "network-bye")
    assert values(lab.judge(edited(flow, "OK", sub("200 OK", "481 Gone"))), "fail") == []


@pytest.mark.parametrize("answer", ["yes", "no"])
def test_every_condition_can_be_declared(lab, answer):
    numbers = {1, 2, 3, 6, 7, 8, *range(10, 32)}
    invite = lab.judge(sample("a7-location-pass"), **{f"a{n}": answer for n in numbers})["INVITE"]
    assert set(invite["cond"]) - {"A4"} == {f"A{n}" for n in numbers if answer == "yes"}


def test_call_id_of_a_refused_register_is_not_new(lab):
    refused = edited(until(sample("a19-pass"), "200-REGISTER"), "200-REGISTER", sub("200", "403"))
    call = everywhere(sample("a6-pass"), "Call-ID: call", "Call-ID: register")
    assert values(lab.judge(Flow(refused.messages + call.messages)), "fail") == [
        "invite.call-id.differs"]
