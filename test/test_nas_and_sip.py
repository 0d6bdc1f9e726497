"""NAS beside the SIP of the same phone: the join, the flow.nas rules, and evidence."""
import re

import pytest

import nas
from calls import IPV6, compose, edited, everywhere, rejected, relocated, sub, until
from flow import Flow
from nas_lab import logged, on_link, play, play_all
from nas_links import Connection, ModemLog, with_nas

ORDINARY = ["ordinary", "register-ipsec"]
EMERGENCY = ["emergency", "unprotected"]
LOG = ModemLog()
GRANTED, REGISTERED, CONNECTED = "bearer succeeded", "registration succeeded", "call succeeded"


def joined(*flows):
    return Flow([message for flow in flows for message in flow.messages])


def registered_call(**pinned):
    return compose("register-ipsec", "call", **pinned)


def anonymous_call(**pinned):
    return compose("anonymous", "call", **pinned)


def both_registrations(**pinned):
    return compose(*ORDINARY, *EMERGENCY, "register-ipsec", "call", **pinned)


def ordinary_call(number="+15550100002", **pinned):
    return compose(*ORDINARY, f"@set target tel:{number}", "call", **pinned)


def both_bearers(ordinary=nas.ORDINARY_IP, emergency=nas.EMERGENCY_IP, pcscf=nas.PCSCF):
    return logged(nas.attach(ordinary), nas.emergency_pdn(emergency, pcscf))


def listing(**lists):
    return logged(nas.attach_request(), nas.attach_accept(**lists))


ON_ORDINARY = logged(nas.attach(nas.EMERGENCY_IP))
CASES = {
    "right": (joined(both_bearers(), both_registrations()), []),
    "right in 5gs": (joined(on_link(nas.registration(), nas.emergency_session()),
                            registered_call()), []),
    "apn": (logged(nas.emergency_pdn(apn="sos")), ["flow.nas.apn fail"]),
    "apn given later": (logged(nas.attach_request(True), nas.esm_information("sos")),
                        ["flow.nas.apn fail"]),
    "apn of an ordinary attach": (logged(nas.attach_request(), nas.esm_information("ims")), []),
    "dnn": (on_link(nas.emergency_session(dnn="sos")), ["flow.nas.dnn warn"]),
    "registers on the other": (joined(both_bearers(nas.EMERGENCY_IP, "192.0.2.30"),
                                      registered_call()), ["flow.nas.registration fail"]),
    "registers without one": (joined(ON_ORDINARY, registered_call()),
                              ["flow.nas.registration fail"]),
    "registers on a session": (
        joined(on_link(nas.session_request(False, "ims"), nas.session_accept()), registered_call()),
        ["flow.nas.registration fail"]),
    "calls without one": (joined(ON_ORDINARY, anonymous_call()), ["flow.nas.call fail"]),
    "the network has none": (joined(logged(nas.attach(nas.EMERGENCY_IP, emergency_support=False)),
                                    registered_call()), ["flow.nas.registration warn"]),
    "calls in the ordinary registration": (
        joined(logged(nas.attach()), compose(*ORDINARY, "@set target urn:service:sos", "call")),
        ["flow.registration.first warn", "flow.nas.call warn"]),
    "one address for both": (joined(both_bearers(nas.EMERGENCY_IP), registered_call()), []),
    "the request is not captured": (joined(logged(nas.pdn_accept()), registered_call()), []),
    "only the other is captured": (joined(logged(nas.attach()), both_registrations()), []),
    "the ordinary bearer has ended": (joined(ON_ORDINARY, logged(nas.detach()), registered_call()),
                                      []),
    "an ordinary call": (joined(logged(nas.attach()), ordinary_call()), []),

    "anonymous after a registration": (compose(*ORDINARY, *EMERGENCY, "anonymous", "call"),
                                       ["flow.registration.first warn"]),
    "anonymous after an emergency attach": (
        joined(compose(*ORDINARY), on_link(nas.emergency_attach(nas.IMSI)), anonymous_call()), []),
    "listed number": (joined(listing(numbers=[("1234", nas.POLICE)]), ordinary_call("1234")),
                      ["flow.call.detected warn"]),
    "extended list": (joined(listing(extended=[("555", "gas")]), ordinary_call("555")),
                      ["flow.call.detected warn"]),
    "unlisted number": (joined(listing(numbers=[("1234", nas.POLICE)]), ordinary_call("123")), []),
    "marked with a listed number": (
        joined(listing(numbers=[("1234", nas.POLICE)]), ordinary_call(asserted="tel:1234")), None),
    "cs after silence": (joined(until(registered_call(), "INVITE"), logged(nas.cs_call())), None),
    "accept is not captured": (joined(logged(nas.pdn_request()), registered_call()), []),
}


@pytest.fixture(scope="module")
def results(lab):
    return play_all(lab, {name: flow for name, (flow, _) in CASES.items()})


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case[1] is not None])
def test_flow_rules(results, name):
    assert results[name].rules == CASES[name][1]


@pytest.mark.parametrize("name, outcomes", [
    ("right", [GRANTED, REGISTERED, CONNECTED]),
    ("listed number", [CONNECTED]),
    ("unlisted number", []),
    ("marked with a listed number", [CONNECTED]),
    ("cs after silence", [REGISTERED, "call unanswered", CONNECTED]),
    ("accept is not captured", ["bearer open", REGISTERED, CONNECTED]),
])
def test_attempts(results, name, outcomes):
    assert results[name].outcomes == outcomes


@pytest.mark.parametrize("ordinary, emergency, rules", [
    ("2001:db8:1::20", "2001:db8:2::10", []),
    ("2001:db8:1::20", "2001:db8:2::20", []),  # the UE keeps its interface id
    ("2001:db8:1::20", "2001:db8:1::20", ["flow.nas.registration fail"]),
])
def test_in_ipv6_the_prefix_decides(lab, ordinary, emergency, rules):
    addresses = IPV6 | dict(ordinary_ip=f"[{ordinary}]", emergency_ip=f"[{emergency}]",
                            sdp_address=f"IP6 {emergency}")
    flow = joined(both_bearers("::20", "::10", "2001:db8::1"), both_registrations(**addresses))
    assert [rule for rule in play(lab, flow).rules if ".nas." in rule] == rules


# Exit code 0 shows the join: an attempt of a UE that no call follows would give 3.
@pytest.mark.parametrize("before, call, code", [
    (on_link(nas.emergency_session()), registered_call(), 0),
    (on_link(nas.emergency_session("192.0.2.77")), registered_call(), 3),
    (on_link(nas.emergency_session("::10", "2001:db8::9")), registered_call(**IPV6), 0),
    (on_link(nas.emergency_session("::77", "2001:db8::1")), registered_call(**IPV6), 0),
    (on_link(nas.emergency_session("::77", "2001:db8::9")), registered_call(**IPV6), 3),
    (on_link(nas.emergency_attach(address="192.0.2.77")), anonymous_call(), 0),
    (on_link(nas.attach_request(True), nas.security_mode(cipher=2)), registered_call(), 0),
    (with_nas(Flow(), nas.emergency_pdn("192.0.2.77"), link=ModemLog("127.0.0.1")),
     registered_call(), 0),
], ids=["address", "another's address", "interface id", "P-CSCF", "another's P-CSCF", "IMEI",
        "ciphered", "the only log"])
def test_a_bearer_joins_its_sip(lab, before, call, code):
    assert lab.imsconf(lab.capture(joined(before, call))).returncode == code


def test_a_bearer_that_is_handed_over_in_the_call_is_not_the_last_attempt(lab):
    flow = with_nas(registered_call(), [nas.pdn_request(handover=True), nas.pdn_accept()],
                    after="ACK")
    assert play(lab, flow).outcomes == [REGISTERED, CONNECTED, GRANTED]
    assert lab.imsconf(lab.capture(flow)).returncode == 0


def test_a_shared_pcscf_joins_neither_ue(lab):
    flow = Flow()
    for number in 1, 2:
        flow = with_nas(flow, nas.emergency_session(f"::7{number}", "2001:db8::1"),
                        link=Connection(number, number))
    attempts = play(lab, joined(flow, registered_call(**IPV6))).attempts
    assert [attempt["ue"] for attempt in attempts[:2]] == ["1 on NGAP", "2 on NGAP"]


def test_a_log_that_begins_after_the_sip_joins_it(lab):
    flow = with_nas(rejected("503 Service Unavailable"), nas.cs_call(), link=ModemLog("0.0.0.0"))
    assert {attempt["ue"] for attempt in play(lab, flow).attempts} == {nas.EMERGENCY_IP}


def redirected():
    body = ('<ims-3gpp version="1"><alternative-service><type>emergency</type><reason/>'
            "</alternative-service></ims-3gpp>")
    pcscf = f"<sip:{nas.PCSCF};lr>"
    flow = everywhere(rejected("380 Alternative Service"), "P-Associated-URI",
                      f"Path: {pcscf}\nP-Associated-URI")
    return edited(flow, "200", sub(r"(?s)^Content-Length:.*", (
        f"P-Asserted-Identity: {pcscf}\n"
        f"Content-Type: application/3gpp-ims+xml\nContent-Length: {{length}}\n\n{body}\n")))


@pytest.mark.parametrize("before, after, rules", [
    (logged(nas.emergency_pdn()), [], ["flow.redirect.acted-on warn"]),
    (logged(nas.emergency_pdn()), [nas.cs_fallback()], []),
    (logged(nas.emergency_pdn()), nas.cs_call(emergency=False), []),
    (on_link(nas.emergency_session()), [], []),
])
def test_silence_after_a_380_counts_only_in_a_modem_s_log(lab, before, after, rules):
    flow = joined(before, redirected(), logged(after, [LOG.sib1(True)] * 200))
    assert play(lab, flow, seconds_apart=0.2).rules == rules


def evidence(lab, flow, method):
    """The lines of the tree under that request's conditions."""
    return lab.tshark(flow, "-Y", f'sip.Method == "{method}"', "-O", "imsconf")


@pytest.mark.parametrize("integrity, words", [(0, "not authenticated"), (2, "emergency attach")])
def test_nas_is_the_evidence_of_a6(lab, integrity, words):
    attach = logged(nas.attach_request(True), nas.security_mode(0, integrity),
                    nas.attach_accept(nas.EMERGENCY_IP))
    assert re.search(f"A6.*NAS shows .*{words}",
                     evidence(lab, joined(attach, anonymous_call()), "INVITE"))


def test_nas_is_the_evidence_of_voice_support(lab):
    flows = [relocated(joined(listing(voice=voice), both_registrations()), voice)
             for voice in (False, True)]
    without, with_voice = lab.judge_all(flows, fields=["cond", "cond_false"])
    assert "A23" in " ".join(without["INVITE"]["cond_false"])
    assert "A23" in with_voice["INVITE"]["cond"]


def test_an_msd_is_owed_unless_the_cell_lacks_ecall_support(lab):
    call = compose("register-ipsec", "@set target urn:service:sos.ecall.manual", "call")
    cells = [[], [True], [False], [True, False]]
    results = lab.judge_all([relocated(joined(logged([*map(LOG.sib1, supports)]), call), number)
                             for number, supports in enumerate(cells)])
    assert [bool(frames["INVITE"]["fail"]) for frames in results] == [True, True, False, True]
