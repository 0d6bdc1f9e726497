"""Attempts and notes from NAS, all of it synthetic."""
import json
import random
from dataclasses import replace

import pytest

import nas
from flow import Flow
from nas import protected
from nas_lab import DECIPHER, logged, on_link, over, play, play_all, select
from nas_links import FOR_EMERGENCY, S_TMSI, Connection, ModemLog, bundle, carried
from nas_traffic import ordinary_s1ap
from packets import UPPER_PDU, Network

GRANTED, REFUSED, UNANSWERED = "bearer succeeded", "bearer rejected", "bearer unanswered"
LOG = ModemLog()
REQUEST, ACCEPT, REJECT = nas.pdn_request(), nas.pdn_accept(), nas.pdn_reject(32)
ORDINARY = nas.pdn_request(emergency=False, apn="internet")
CLEAR = [nas.attach_request(), nas.security_mode(), nas.attach_accept(), nas.attach_complete()]
CIPHERED = [nas.attach_request(), nas.security_mode(cipher=2)]
CIPHERED_5G = [nas.registration_request(), nas.security_mode_5g(cipher=2)]
EMERGENCY_5G = nas.registration_request(True, nas.IMEI)


def two_ues_in_one_frame():
    """Both use the same PTI, and the ordinary one is answered first."""
    first, second = Connection(1, 1), Connection(2, 2)
    other = [nas.attach_request(identity=nas.bcd("9001019999999999")), nas.security_mode()]
    return over(first, CLEAR, carried(other, second), bundle((second, ORDINARY), (first, REQUEST)),
                bundle((second, nas.pdn_reject(27)), (first, ACCEPT)))


def same_id_at_two_stations():
    first, second = Connection(7, 1), Connection(7, 2, station="192.0.2.101")
    return over(first, nas.attach_request(True, nas.IMEI), second.carry(nas.attach_request()),
                second.carry(nas.attach_reject(11)), nas.attach_accept())


def id_given_out_again():
    again = Connection(1, 2)
    return on_link(nas.attach_request(True, nas.IMEI), nas.attach_reject(5),
                   carried([nas.attach_request(), nas.attach_reject(11)], again))


def after_a_handover():
    target = Connection(9, 1, station="192.0.2.101", is_open=True)
    return on_link(CLEAR, REQUEST, target.carry(ACCEPT))


def ciphered_again_after_idle():
    """The new connection has no security mode command; the M-TMSI leads to the last."""
    later = Connection(2, 2, opening=[S_TMSI])
    return on_link(nas.attach_request(identity=nas.GUTI), nas.attach_accept(),
                   nas.security_mode(cipher=2),
                   carried([nas.service_request(), REQUEST, ACCEPT], later))


def undelivered_answer():
    link = Connection()
    return over(link, CLEAR, REQUEST, REJECT, REQUEST, link.undelivered(REJECT), ACCEPT)


def logged_thrice(pdus):
    return [message for pdu in pdus for message in (
        LOG.carry(pdu), LOG.carry(protected(pdu)), LOG.in_rrc(protected(pdu)))]


def ordered(system, *before):
    link = Connection()
    return over(link, *before, link.order_fallback(system))


# A flow, its attempts, and words that the report has for it.
CASES = {
    "pdn": (logged(nas.emergency_pdn(), nas.pdn_release()), [GRANTED], "The UE released it"),
    "pdn on s1ap": (on_link(CLEAR, REQUEST, ACCEPT, nas.pdn_release(by_ue=False)), [GRANTED],
                    "The network released it"),
    "pdn handed over": (logged(nas.pdn_request(handover=True), ACCEPT), [GRANTED], "was set up"),
    "a cause is no refusal": (logged(REQUEST, nas.pdn_accept(cause=50)), [GRANTED], "was set up"),
    "pdn refused": (logged(REQUEST, REJECT), [REFUSED], "Service option not supported (cause 32)"),
    "unknown cause": (logged(REQUEST, nas.pdn_reject(200)), [REFUSED], ": cause 200."),
    "pdn refused twice": (logged(REQUEST, REJECT, REQUEST, REJECT, REQUEST, ACCEPT),
                          [REFUSED, REFUSED, GRANTED], ""),
    "pdn declined": (logged(REQUEST, ACCEPT, nas.pdn_declined()), ["bearer abandoned"], "declined"),
    "another pdn refused": (logged(REQUEST, nas.pdn_request(False, pti=3), nas.pdn_reject(pti=3),
                                   ACCEPT), [GRANTED], ""),
    "pdn asked for anew": (logged(REQUEST, nas.pdn_request(pti=3), nas.pdn_accept(pti=3)),
                           [UNANSWERED, GRANTED], "neither accepted nor refused"),
    "detach by the ue": (logged(REQUEST, nas.detach(by_ue=True)), ["bearer abandoned"], "UE's"),
    "detach by the network": (on_link(CLEAR, REQUEST, nas.detach()), [REFUSED], "network's detach"),
    "attach": (on_link(nas.emergency_attach()), [GRANTED], "emergency attach got its bearer"),
    "attach refused": (logged(nas.attach_request(True, nas.IMEI), nas.attach_reject(5)), [REFUSED],
                       "IMEI not accepted (cause 5)"),
    "attach refused in esm": (logged(nas.attach_request(True), nas.attach_reject(19, 32)),
                              [REFUSED], "ESM failure (cause 19); Service option not supported"),
    "attach without credentials": (logged(nas.attach_request(True), nas.eps("", False, "0754")),
                                   [REFUSED], "authentication failed"),
    "attach in cipher": (on_link(nas.attach_request(True), nas.security_mode(cipher=2),
                                 protected(nas.attach_reject())), ["bearer open"], "not observed"),
    "service refused": (over(Connection(opening=[FOR_EMERGENCY]), nas.service_request(),
                             nas.service_reject(22)), [REFUSED], "Congestion"),
    "service refused in a log": (logged(nas.service_request(), LOG.connection_request(True),
                                        nas.service_reject(22)), [REFUSED], "service request"),
    "ordinary service refused": (logged(LOG.connection_request(False), nas.service_request(),
                                        nas.service_reject(22)), [], ""),

    "session": (on_link(nas.registration(), nas.emergency_session(), nas.session_release()),
                [GRANTED], "emergency PDU session was set up"),
    "session moved": (on_link(nas.session_request(existing=True), nas.session_accept()),
                      [GRANTED], ""),
    "session refused": (on_link(nas.session_request(), nas.session_reject(26)), [REFUSED],
                        "Insufficient resources (cause 26)"),
    "session handed back": (on_link(nas.session_request(), nas.session_returned()), [REFUSED],
                            "not forwarded (cause 90)"),
    "registration and session": (
        on_link(EMERGENCY_5G, nas.security_mode_5g(0, 0), nas.security_mode_complete(EMERGENCY_5G),
                nas.registration_accept(), nas.emergency_session()), [GRANTED], "got its bearer"),
    "registration alone": (on_link(nas.registration(True, nas.IMEI)), ["bearer open"],
                           "no request for its PDU session"),
    "registration refused": (on_link(EMERGENCY_5G, nas.registration_reject(5)), [REFUSED],
                             "PEI not accepted"),
    "5gs service refused": (on_link(nas.service_request_5g(), nas.service_reject_5g(7)), [REFUSED],
                            "5GS services not allowed"),
    "5gs service granted": (on_link(nas.service_request_5g(), nas.service_accept_5g(),
                                    nas.emergency_session()), [GRANTED], ""),
    "session without support": (
        on_link(nas.registration_request(), nas.registration_accept(0, fallback=1),
                nas.session_request(), nas.session_reject()), [REFUSED], "and offers a fallback"),
    "pdn without support": (logged(nas.attach(emergency_support=False), REQUEST, REJECT), [REFUSED],
                            "had announced no emergency support"),

    "cs call": (logged(nas.cs_call(category=nas.POLICE | nas.FIRE)), ["call succeeded"],
                "category: police, fire brigade."),
    "cs ecall": (logged(nas.cs_call(category=nas.AUTOMATIC_ECALL)), ["call succeeded"],
                 "The automatic eCall in the CS domain was answered"),
    "cs call refused": (logged(nas.cs_setup(), nas.cs_release(cause=17)), ["call rejected"],
                        "User busy (cause 17)"),
    "cs call cancelled": (logged(nas.cs_setup(), nas.cs_release(by_ue=True)), ["call cancelled"],
                          ""),
    "cs call ringing": (logged(nas.cs_setup(), nas.cs_connect()[:2]), ["call open"], ""),
    "cs service refused": (logged(nas.cm_service_request(), nas.cm_service_reject(5)),
                           ["call rejected"], "IMEI not accepted"),
    "another cs call ends": (logged(nas.cs_setup(), nas.cs("", False, "932502e090"),
                                    nas.cs_connect()), ["call succeeded"], ""),

    "fallback and call": (logged(nas.cs_fallback(), nas.cs_call()), ["call succeeded"],
                          "after the fallback the UE makes an emergency call in CS"),
    "fallback refused": (logged(nas.cs_fallback(), nas.service_reject(18)), [],
                         "refuses the fallback: CS domain not available (cause 18)"),
    "fallback and silence": (logged(nas.cs_fallback()), [], "what comes of it is not observed"),
    "fallback ordered": (ordered("eps", nas.cs_fallback()), [], "the core orders"),
    "fallback in cipher": (ordered("5gs", CIPHERED_5G), [], "core orders an emergency"),
    "fallback to eps": (
        on_link(nas.service_request_5g(fallback=True),
                carried([*nas.tracking_area_update(), REQUEST, ACCEPT], Connection(2, 2))),
        [GRANTED], "after the fallback the UE asks for an emergency bearer in EPS"),

    "two ues in one frame": (two_ues_in_one_frame(), [GRANTED], ""),
    "same id at two stations": (same_id_at_two_stations(), [GRANTED], ""),
    "id given out again": (id_given_out_again(), [REFUSED], "(cause 5)"),
    "after a handover": (after_a_handover(), [GRANTED], ""),
    "undelivered answer": (undelivered_answer(), [REFUSED, GRANTED], ""),
    "logged thrice": (logged(nas.security_mode(), logged_thrice([REQUEST, REJECT] * 2)),
                      [REFUSED, REFUSED], ""),
    "copies come late": (logged(nas.security_mode(), REQUEST, REJECT,
                                [LOG.in_rrc(protected(pdu)) for pdu in (REQUEST, REJECT)]),
                         [REFUSED], ""),
    "plain beside ciphertext": (logged(CIPHERED, REQUEST, LOG.in_rrc(protected(REJECT)), ACCEPT),
                                [GRANTED], ""),
    "null cipher shown by the answer": (on_link(nas.service_request(), REQUEST, ACCEPT), [GRANTED],
                                        ""),
}
SILENT = {
    "ordinary eps": logged(nas.attach(), ORDINARY, REJECT, nas.tracking_area_update(15)),
    "ordinary 5gs": on_link(nas.registration(), nas.session_request(False, "ims"),
                            nas.session_reject(), nas.deregistration()),
    "ordinary cs": logged(nas.cs_fallback(False), nas.cs_call(False)),
    "ordinary fallback ordered": ordered("eps", nas.cs_fallback(False)),
    "answers alone": logged(ACCEPT, REJECT, nas.attach_reject(), nas.cs_release()),
    "ciphertext": on_link(CIPHERED, REQUEST, ACCEPT, protected(nas.attach_request(True)),
                          protected(nas.cs_fallback())),
    "ciphertext in 5gs": on_link(CIPHERED_5G, [protected(pdu) for pdu in (
        EMERGENCY_5G, *nas.emergency_session(dnn="sos"), nas.service_request_5g(True))]),
    "ciphertext in a log": logged(CIPHERED, LOG.in_rrc(protected(nas.pdn_request(apn="x")))),
    "ciphertext after idle": ciphered_again_after_idle(),
    "unknown cipher": on_link(nas.service_request(), REQUEST, nas.pdn_accept(pti=9),
                              protected(nas.attach_request(True))),
    "ciphertext in a container": on_link(
        nas.registration_request(), nas.security_mode_5g(),
        nas.security_mode_complete(EMERGENCY_5G)),
}
FLOWS = {name: case[0] for name, case in CASES.items()} | SILENT


@pytest.fixture(scope="module")
def results(lab):
    return play_all(lab, FLOWS)


@pytest.mark.parametrize("name", CASES)
def test_attempts(results, name):
    _, outcomes, words = CASES[name]
    assert results[name].outcomes == outcomes
    assert words in results[name].told
    assert not results[name].findings


@pytest.mark.parametrize("name", SILENT)
def test_ordinary_traffic_and_ciphertext_give_nothing(results, name):
    assert (results[name].told, results[name].findings) == ("", [])


def test_an_attempt_gives_its_frames_cause_and_times(results):
    refusal, first = results["pdn refused"].attempts[0], results["pdn refused"].first
    assert (refusal["frame"], refusal["end_frame"], refusal["status"]) == (first, first + 1, 32)
    [call] = results["cs call"].attempts
    assert (call["setup_time"], call["duration"], call["released_by"]) == (0.06, 0.04, "network")


def test_silence_decides_only_with_time_or_repeats(lab):
    assert play(lab, logged(REQUEST, LOG.sib1(True))).outcomes == ["bearer open"]
    assert play(lab, logged(REQUEST, LOG.sib1(True)), seconds_apart=20).outcomes == [UNANSWERED]
    assert "sent 3 times" in play(lab, logged([REQUEST] * 3), seconds_apart=8).told


def test_a_network_without_support_is_noted_once(lab):
    unsupported = on_link(nas.attach(emergency_support=False))
    first, second = play_all(lab, {1: unsupported, 2: unsupported}).values()
    assert "no emergency support" in first.told and not second.told


def test_a_clock_that_runs_backwards_gives_no_time(lab):
    result = play(lab, logged(REQUEST, ACCEPT), seconds_apart=-1)
    assert result.told == "The emergency PDN connection was set up (frame 2)."


def test_every_packet_twice(lab):
    flow = logged(nas.emergency_attach(), REQUEST, REJECT, nas.cs_call())
    twice = Flow([message for message in flow.messages for _ in range(2)])
    assert play(lab, twice).outcomes == [GRANTED, REFUSED, "call succeeded"]


def test_5gs_as_exported_pdus(lab):
    frames = [b"\0\x0c\0\x08nas-5gs\0\0\0\0\0" + nas.encode(pdu.text)
              for pdu in nas.emergency_session()]
    assert select(lab.report(lab.capture(frames, link=UPPER_PDU))).outcomes == [GRANTED]


def test_every_way_of_reading_agrees(lab):
    """Other packets lie between, since the fields are not wanted anew for each."""
    other = replace(LOG.sib1(True), destination=("192.0.2.9", 9))
    flow = on_link(nas.emergency_attach(), nas.pdn_request(apn="sos"), REJECT, REQUEST, ACCEPT)
    capture = lab.capture(Flow([each for message in flow.messages
                                for each in (other, other, message)]))
    expected = {9: ["succeeded"], 18: ["rejected"], 24: ["succeeded"]}
    for arguments in [], ["-2"], ["-Y", "s1ap.id || udp"]:
        frames = lab.frames(capture, *arguments, fields=["outcome", "fail"])
        assert {number: frame["outcome"] for number, frame in frames.items()
                if frame["outcome"]} == expected
        assert frames[15]["fail"] == ["flow.nas.apn"]
    assert lab.tshark(capture, "-V").count("Service option not supported (cause 32)")


@pytest.mark.parametrize("flow, code", [
    (logged(nas.cs_call()), 0),
    (logged(REQUEST, REJECT, nas.cs_call()), 0),
    (logged(nas.emergency_pdn()), 3),
    (on_link(nas.attach_request(True), nas.security_mode(cipher=2)), 3),
    (logged(nas.emergency_pdn(apn="sos")), 1),
])
def test_exit_code(lab, flow, code):
    assert lab.imsconf(lab.capture(flow)).returncode == code


def test_the_command_reads_5gs_under_the_null_cipher(lab):
    flow = on_link(nas.registration(), [protected(pdu) for pdu in nas.emergency_session()])
    report = json.loads(lab.imsconf("-f", "json", lab.capture(flow)).stdout)
    assert select(report).outcomes == [GRANTED]


def test_the_benchmark_s_traffic_is_ordinary(lab):
    capture = lab.capture(list(ordinary_s1ap(60, wakings=2)))
    assert select(lab.report(capture)).told == ""
    assert lab.tshark(capture, "-Y", "_ws.malformed || !s1ap") == ""


def test_damaged_messages_hide_nothing_else(lab):
    chance = random.Random(1)
    whole = Network().frames(message for flow in FLOWS.values() for message in flow.messages)
    frames = []
    for frame in whole * 10:
        at = chance.randrange(58, len(frame))
        frames.append(frame[:at] + chance.randbytes(1) + frame[at + 1:] * (chance.random() < 0.9))
    frames += Network().frames(over(ModemLog("192.0.2.99"), REQUEST, REJECT).messages)
    assert select(lab.report(frames, *DECIPHER), len(frames) - 1).outcomes == [REFUSED]
