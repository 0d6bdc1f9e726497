"""Courses that the clauses allow or rule out, beside the one that each script describes."""
import copy
import re

import pytest

import nas
from procedures import ANONYMOUS, REGISTER_FIRST, Tester, judge, xml
from test_scripts import SOS, runs_out
from test_test_cases import expect, right, without


def moved_before(tester, later, *names):
    for name in names:
        message = tester.last(name)
        tester.drop(name).flow.messages.insert(tester.flow.index(later), message)
    return tester


def delayed(tester, name, seconds):
    tester.last(name).pause = seconds
    return tester


def registering_again(tester):
    """Another emergency REGISTER, which gets no answer, comes before the INVITE."""
    again = copy.copy(tester.last("REGISTER"))
    again.text = again.text.replace("register-", "register-again-")
    tester.flow.messages.insert(tester.flow.index("INVITE"), again)
    return tester


@pytest.mark.parametrize("test_case, invite", [("19.4.5", "18"), ("10.9", "16")])
def test_ue_may_wait_for_the_answer_to_a_further_register(lab, test_case, invite):
    expect(lab, [(delayed(registering_again(right(test_case)), "INVITE", seconds), [verdict])
                 for seconds, verdict in [(33, f"{test_case} pass"), (129, f"{test_case} pass"),
                                          (170, f"{test_case} fail {invite}")]],
           test_case=test_case)


@pytest.mark.parametrize("test_case, step", [("19.4.6", "14A"), ("19.4.7", "14A"),
                                             ("10.10", "12A")])
def test_ue_that_is_asked_for_an_anonymous_call_does_not_register_again(lab, test_case, step):
    expect(lab, [(registering_again(right(test_case)), [f"{test_case} fail {step}"])],
           test_case=test_case)


def test_19_1_6_wants_giba_after_the_420(lab):
    tester = Tester().refuse_register(420, xml(ANONYMOUS))
    tester.registration_number = 1
    expect(lab, [(tester.register().call().release(), ["19.1.6 fail 15"])], test_case="19.1.6")


def test_19_5_9_keeps_the_emergency_registration(lab):
    tester = Tester().register().call().notify().refresh()
    tester.drop("refresh-401", "refresh-2", "refresh-200").change("refresh", "600000", "0")
    expect(lab, [(tester, ["19.5.9 fail 17A"])], test_case="19.5.9")


def test_next_run_shows_that_the_silence_of_19_5_10_was_kept(lab):
    """The second call never shows that silence, so it is no run of the test case."""
    tester = runs_out(Tester()).wait(85).register().call().release()
    expect(lab, [(tester, ["19.5.10 pass"])], test_case="19.5.10")


def test_21_3_waits_for_its_timer_before_it_asks_for_the_fallback(lab):
    tester = Tester().register().ecall_invite(False).wait(3).nas(nas.cs_fallback(True))
    tester.wait(13).nas(*nas.cs_call(category=nas.MANUAL_ECALL))
    by_itself = Tester().register().ecall_invite(False).wait(3)
    by_itself.nas(*nas.cs_call(category=nas.MANUAL_ECALL))
    expect(lab, [(tester, ["21.3 fail 8a1"]), (by_itself, ["21.3 fail 9"])], test_case="21.3")


def test_missing_msd_fails_where_the_release_proves_it(lab):
    tester = delayed(without(right("21.4"), "INFO", "200-INFO"), "network-BYE", 40)
    expect(lab, [(tester, ["21.4 fail 11"])], test_case="21.4")


def test_hold_is_sendonly_and_may_come_during_the_registration(lab):
    def by_update():
        return Tester().held_call("UPDATE").register().call().release().resume("UPDATE")

    for_the_session = right("19.1.5").change("hold", "(?s)(m=audio.*)\n(a=sendonly)", r"\2\n\1")
    expect(lab, [
        (moved_before(right("19.1.5"), "INVITE", "hold", "hold-200", "hold-ACK"), ["19.1.5 pass"]),
        (moved_before(right("19.1.5"), "INVITE", "hold-200", "hold-ACK"), ["19.1.5 pass"]),
        (for_the_session, ["19.1.5 pass"]),
        (right("19.1.5").change("hold", "a=sendonly", "a=inactive"), ["19.1.5 fail 2"]),
        (by_update().change("hold", "a=sendonly", "a=inactive"), ["19.1.5 fail 2"]),
    ], test_case="19.1.5")


def test_cs_call_counts_after_a_wrong_guess_at_the_phones_log(lab):
    """The first phone registers while the capture has only the log of the second."""
    logged = Tester(registered=False).nas(*nas.attach()).play("ordinary", "register-ipsec")
    logged.play("unprotected").bearer().register().ecall_invite(False).refuse_ecall(486)
    expect(lab, [(right("21.13"), ["21.13 pass"]),
                 (logged.cs_call(nas.MANUAL_ECALL), ["21.13 pass"])], test_case="21.13")


CANCEL = """@send CANCEL {up}
CANCEL {target} SIP/2.0
{invite_via}
Max-Forwards: 70
Route: {preloaded_route}
From: {from};tag=ue-{spi}
To: <{target}>
Call-ID: call-{id}
CSeq: 1 CANCEL
Content-Length: 0"""


def cancelled_ecall(seconds):
    tester = Tester().register().ecall_invite(False).wait(seconds).play(CANCEL, invite_via="Via:")
    return tester.change("CANCEL", "Via:", re.search("Via: .*", tester.last("INVITE").text)[0])


def test_21_3_may_cancel_once_its_timer_has_expired(lab):
    in_time = cancelled_ecall(15).refuse(487).cs_call(nas.MANUAL_ECALL)
    early = cancelled_ecall(3).wait(12).cs_call(nas.MANUAL_ECALL)
    answered_late = Tester().register().ecall_invite(False).wait(20).answer().release(False)
    expect(lab, [(in_time, ["21.3 pass"]), (early, ["21.3 fail 7A"])], test_case="21.3")
    expect(lab, [(in_time, ["21.3 pass"]), (answered_late, ["21.1 pass"])])


@pytest.mark.parametrize("test_case, emergency, verdict", [
    ("19.1.3", False, "pass"), ("19.3.2b", True, "fail 4Aa1"), ("21.13", False, "fail 8a1")])
def test_service_type_of_the_fallback(lab, test_case, emergency, verdict):
    tester = right(test_case)
    at = tester.flow.index("CS fallback")
    tester.flow.messages[at] = tester.nas(nas.cs_fallback(emergency)).flow.messages.pop()
    expect(lab, [(tester, [f"{test_case} {verdict}"])], test_case=test_case)


def test_19_1_3c_does_not_wait_out_the_retry_after(lab):
    tester = Tester().register().invite().refuse(503, "Retry-After: 60\nContent-Length: 0")
    expect(lab, [(tester.wait(61).call().release(), ["19.1.3c fail 8A"])], test_case="19.1.3c")


def test_19_3_2c_prescribes_no_codec(lab):
    tester = Tester().dial().change("voice-INVITE", "98 96 99 97 100", "98")
    expect(lab, [(tester.redirect(f"{SOS}.police").cs_call(), ["19.3.2c pass"])],
           test_case="19.3.2c")


@pytest.mark.parametrize("test_case, redirection", [("19.3.4", "20"), ("10.6", "21")])
def test_ue_may_register_again_once_its_registration_has_run_out(lab, test_case, redirection):
    tester = Tester(right(test_case).access).register(30).call().release().wait(60)
    tester.redirected_call(action=REGISTER_FIRST).register()
    phone, = judge(lab, [tester], test_case=test_case)
    assert (phone.steps[0], phone.failed) == (("inconclusive", redirection), set())


def test_first_register_without_sos_is_not_a_lost_one(lab):
    expect(lab, [(right("10.1").change("REGISTER", ";sos", ""), ["10.1 fail 2"]),
                 (without(right("10.1"), "REGISTER"), ["10.1 inconclusive 2"])], test_case="10.1")


def test_challenge_to_a_refresh_must_be_answered(lab):
    tester = delayed(without(right("10.12"), "refresh-2", "refresh-200"), "network-BYE", 40)
    expect(lab, [(tester, ["10.12 fail 13"])], test_case="10.12")


def test_10_14_does_not_register_anew(lab):
    tester = Tester("NR").register().call().notify().register().wait(5).release()
    expect(lab, [(tester, ["10.14 fail 18"])], test_case="10.14")


def test_offers_of_19_3_1(lab):
    def offering_in_prack():
        tester = right("19.3.1")
        offer = re.search("(?s)v=0.*?a=sendrecv", tester.last("UPDATE").text)[0]
        prack = tester.change("PRACK-183", "Require: sec-agree", r"\g<0>, precondition")
        prack.last("PRACK-183").text = prack.last("PRACK-183").text.replace(
            "Content-Length: 0", "Content-Type: application/sdp\nContent-Length: {length}\n\n"
            + offer)
        return tester.change("UPDATE", "o=- 1000 2", "o=- 1000 3")

    expect(lab, [
        (offering_in_prack(), ["19.3.1 pass"]),
        (offering_in_prack().change("PRACK-183", "b=RS:0\n", ""), ["19.3.1 fail 5"]),
        (right("19.3.1").change("voice-INVITE", "b=RR:2000", "b=RR:0"), ["19.3.1 fail 2"]),
        (right("19.3.1").change("voice-INVITE", "b=AS:49\n", ""), ["19.3.1 fail 2"]),
        (right("19.3.1").change("voice-INVITE", "96 99 97", "96 97"), ["19.3.1 fail 2"]),
        (right("19.3.1").change("UPDATE", "b=AS:49\n", ""), ["19.3.1 fail 7"]),
        *((right("19.3.1").change("voice-INVITE", *change), ["19.3.1 fail 2"]) for change in [
            ("a=fmtp:96.*\n", ""), ("max-red=0", "max-red=221"), ("Capability=2", "Capability=1"),
            ("max-red=0", "max-red=0;mode-set=7")]),
        *((right("19.3.1").change("UPDATE", "o=- 1000 2", origin), ["19.3.1 fail 7"])
          for origin in ["o=- 1000 1", "o=- 1000 3", "o=- 1001 2"]),
        *((right("19.3.1").change("voice-INVITE", "o=- 1000 1", f"o=- 1000 {first}")
           .change("UPDATE", "o=- 1000 2", f"o=- 1000 {second}"), ["19.3.1 pass"])
          for first, second in [("9", "10"), ("0099", "0100"), (2**63 - 2, 2**63 - 1)]),
    ], test_case="19.3.1")


def test_evs_offers_of_10_4(lab):
    def offering(*formats):
        lines = "".join(f"a=rtpmap:{110 + i} EVS/16000\na=fmtp:{110 + i} {each}; max-red=0\n"
                        for i, each in enumerate(formats))
        return (right("10.4").change("voice-INVITE", "a=rtpmap:98.*\n.*\n", lines)
                .change("voice-INVITE", "AVP 98", "AVP 110 111"))

    expect(lab, [
        (offering("br=13.2; bw=swb", "br=5.9-13.2; bw=nb-swb"), ["10.4 pass"]),
        (offering("br=9.6-24.4; bw=swb", "bw=nb-swb"), ["10.4 pass"]),
        (offering("br=13.2; bw=swb"), ["10.4 fail 8"]),
        (offering("bw=nb-swb"), ["10.4 fail 8"]),
        (offering("br=5.9-24.4; bw=nb-swb; dtx=0"), ["10.4 fail 8"]),
        (right("10.4").change("voice-INVITE", "AVP 98 96", "AVP 96 98"), ["10.4 fail 8"]),
    ], test_case="10.4")


def test_a_hold_raises_the_session_version(lab):
    expect(lab, [(right("10.3").change("hold", "o=- 1000 2", "o=- 1000 1"), ["10.3 fail 2"])],
           test_case="10.3")
