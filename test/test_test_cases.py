"""Following a UE through the test cases."""
import pytest

from calls import (NR, add, compose, dropped, edited, everywhere, ordinary, put, rejected,
                   relocated,
                   sample, sub, until, with_reinvite)
from flow import Flow
from lab import values

REGISTER = {"REGISTER": "C.20-1", "REGISTER-2": "C.20-3"}
CALL = {"INVITE": "C.22-1", "ACK": "C.22-5"}
CHECKED_STEPS = {
    "19.1.1": ("a7-location-pass", {**REGISTER, **CALL, "BYE": "16"}),
    "19.1.2": ("a7-pass", {**REGISTER, **CALL, "BYE": "16"}),
    "19.4.1": ("a6-pass", {**CALL, "BYE": "C.32-1"}),
    "19.3.1": ("undetected-pass", {"INVITE": "2", "PRACK": "5", "UPDATE": "7", "ACK": "13"}),
    "10.3": ("held-call-pass", {"hold": "2", "hold-ACK": "5", "REGISTER": "7", "REGISTER-2": "9",
                                "INVITE": "11", "ACK": "15", "OK": "17", "resume": "19",
                                "resume-ACK": "22", "voice-BYE": "24"}),
}
PURPOSES = {"7": 1, "9": 1, "11": 2, "15": 3, "17": 4, "19": 5, "22": 5}
FAULTS = {"PRACK": put("RAck", "9 1 INVITE"), "UPDATE": put("Geolocation-Routing", "no"),
          "OK": sub("^P-Access.*\n", "")}
HELD = sample("held-call-pass")


def verdicts(report):
    return [(case["id"], case["verdict"], case["at_step"]) for case in report["test_cases"]]


@pytest.mark.parametrize("named", [False, True], ids=["recognised", "named"])
@pytest.mark.parametrize("test_case", CHECKED_STEPS)
def test_each_checked_step_can_fail(lab, test_case, named):
    name, steps = CHECKED_STEPS[test_case]
    flows = [sample(name)] + [
        edited(sample(name), message, FAULTS.get(message, put("Max-Forwards", "0")))
        for message in steps]
    flow = Flow([message for number, each in enumerate(flows)
                 for message in relocated(each, number).messages])
    options = dict(test_case=test_case if named else "auto")
    report = lab.report(flow, **options)
    assert verdicts(report) == [(test_case, "pass", None)] + [
        (test_case, "fail", step) for step in steps.values()]
    assert values(lab.frames(flow, **options), "tc.verdict") == ["pass"] + ["fail"] * len(steps)
    for case in report["test_cases"]:
        assert [each["purpose"] for each in case["purposes"] if each["verdict"] != "pass"] == (
            [PURPOSES[case["at_step"]]] if test_case == "10.3" and case["at_step"] in PURPOSES
            else [])


@pytest.mark.parametrize("name, skipped, expected", [
    ("a7-pass", ["ACK"], ("19.1.2", "fail", "C.22-5")),
    ("undetected-pass", ["UPDATE", "200-UPDATE"], ("19.3.1", "fail", "7")),
    ("held-call-pass", ["OK"], ("10.3", "fail", "17")),
    ("held-call-pass", ["REGISTER", "401", "REGISTER-2", "200-REGISTER"], ("10.3", "fail", "7"))])
def test_skipped_step_fails(lab, name, skipped, expected):
    assert verdicts(lab.report(dropped(sample(name), *skipped))) == [expected]


def paced(lab, flow):
    """With more than T1 between the messages."""
    return lab.capture(flow, microseconds_apart=3_000_000)


@pytest.mark.parametrize("named", [False, True], ids=["recognised", "named"])
@pytest.mark.parametrize("test_case", CHECKED_STEPS)
def test_no_lost_message_fails_a_test_case(lab, test_case, named):
    flow = sample(CHECKED_STEPS[test_case][0])
    flows = [relocated(dropped(flow, message.name), number)
             for number, message in enumerate(flow.messages)]
    report = lab.report(paced(lab, Flow([message for each in flows for message in each.messages])),
                        test_case=test_case if named else "auto")
    assert {verdict for _, verdict, _ in verdicts(report)} == {"pass", "inconclusive"}


@pytest.mark.parametrize("name, prompt, answer, step", [
    ("a7-pass", "200", "ACK", "C.22-5"), ("held-call-pass", "hold-200", "hold-ACK", "5"),
    ("held-call-pass", "network-BYE", "OK", "17")])
def test_missing_answer_fails_if_the_network_asks_again(lab, name, prompt, answer, step):
    flow = dropped(sample(name), answer)
    assert verdicts(lab.report(paced(lab, flow)))[0][1:] == ("inconclusive", step)
    flow.messages.insert(flow.index(prompt), flow[prompt])
    assert verdicts(lab.report(paced(lab, flow)))[0][1:] == ("fail", step)


@pytest.mark.parametrize("flow, expected", [
    (until(sample("a7-pass"), "401"), ("19.1.2", "inconclusive", "C.20-3")),
    (until(sample("a7-pass"), "180"), ("19.1.2", "inconclusive", "C.22-5")),
    (until(sample("a6-pass"), "ACK"), ("19.4.1", "inconclusive", "C.32-1")),
    (until(HELD, "OK"), ("10.3", "inconclusive", "19")),
    (Flow(sample("a7-pass").messages[4:]), ("19.1.2", "inconclusive", "C.20-1")),
    (dropped(sample("undetected-pass"), "UPDATE"), ("19.3.1", "inconclusive", "7")),
    (dropped(sample("undetected-pass"), "PRACK", "200-PRACK"), ("19.3.1", "inconclusive", "5")),
    (dropped(HELD, "INVITE"), ("10.3", "inconclusive", "11")),
    (dropped(HELD, "resume", "resume-200"), ("10.3", "inconclusive", "19")),
    (dropped(HELD, "REGISTER", "REGISTER-2"), ("10.3", "inconclusive", "7")),
    (dropped(compose("anonymous", "invite", "answer", "network-bye"), "network-BYE"),
     ("19.4.1", "inconclusive", "C.32-1")),
    (rejected(), ("19.1.2", "inconclusive", "C.22-5")),
    (compose("anonymous", "invite", "answer", "network-bye"), ("19.4.1", "inconclusive",
                                                               "C.32-1"))])
def test_what_is_not_the_ues_fault_is_inconclusive(lab, flow, expected):
    assert verdicts(lab.report(flow)) == [expected]


def test_named_test_case_sets_its_conditions(lab):
    invite = lab.judge(sample("a7-location-pass"), test_case="19.1.2")["INVITE"]
    assert {"invite.geolocation.absent", "invite.body.no-pidf-lo"} <= set(invite["fail"])
    assert (invite["tc.id"], invite["tc.verdict"]) == (["19.1.2"], ["fail"])
    assert verdicts(lab.report(sample("a7-pass"), test_case="19.4.1"))[0][1] == "fail"
    assert verdicts(lab.report(sample("a6-pass"), test_case="19.1.2")) == [
        ("19.1.2", "fail", "C.20-1")]


def test_radio_steps_are_not_observed(lab):
    steps = lab.report(sample("a7-pass"))["test_cases"][0]["steps"]
    assert [step["step"] for step in steps if step["result"] == "not observed"] == ["1-15", "18"]


def test_ordinary_invite_is_judged_where_the_network_marks_the_call(lab):
    flow = edited(sample("undetected-pass"), "INVITE", put("Max-Forwards", "0"))
    recognised = lab.judge(flow)
    assert not recognised["INVITE"]["verdict"] and not recognised["183"]["verdict"]
    assert recognised["183"]["fail"] == ["invite.max-forwards.non-zero"]
    report = lab.report(flow)
    assert report["messages"][0]["frame"] == 5
    assert [step.get("frame") for step in report["test_cases"][0]["steps"][1:4]] == [5, 6, 7]
    assert lab.judge(flow, test_case="19.3.1")["INVITE"]["verdict"] == ["fail"]


def test_emergency_numbers_are_a_preference(lab):
    flow = everywhere(sample("undetected-pass"), "tel:112", "sip:133@example.net;user=phone")
    assert values(lab.judge(flow), "verdict") == []
    assert lab.judge(flow, emergency_numbers="122, 133")["UPDATE"]["verdict"] == ["pass"]


def test_declared_location_must_be_in_the_update(lab):
    flow = sample("undetected-pass", location_headers="", content_type="application/sdp",
                  body="{sdp}")
    assert lab.judge(flow)["UPDATE"]["verdict"] == ["pass"]
    assert "update.geolocation.present" in lab.judge(flow, a8="yes")["UPDATE"]["fail"]


def test_missing_update_is_said_when_the_capture_ends(lab):
    flow = until(sample("undetected-pass", gruu=';pub-gruu="sip:a@b.net;gr=1"'), "200-PRACK")
    assert any("no UPDATE came" in note for note in lab.report(flow)["notes"])


def test_call_marked_only_in_the_200_is_judged_without_a_test_case(lab):
    report = lab.report(edited(ordinary(), "200", put("P-Asserted-Identity", "<tel:911>")))
    assert [message["method"] for message in report["messages"]] == ["INVITE", "ACK", "BYE"]
    assert report["test_cases"] == []


def test_held_call_of_another_phone_with_the_same_identity_is_not_joined(lab):
    other = until(sample("held-call-pass", imei="00499901-777777-0"), "hold-ACK")
    flow = Flow(other.messages + sample("a7-pass", access=NR).messages)
    assert verdicts(lab.report(flow)) == [("19.1.2", "pass", None)]


def test_named_10_3_fails_a_call_that_is_not_held_or_not_resumed(lab):
    never_held = edited(HELD, "hold", sub("a=sendonly", "a=sendrecv"))
    assert verdicts(lab.report(never_held, test_case="10.3")) == [("10.3", "fail", "2")]
    still_held = edited(HELD, "resume", sub("a=sendrecv", "a=sendonly"))
    assert verdicts(lab.report(still_held)) == [("10.3", "fail", "19")]


def test_second_call_in_one_registration_is_a_run_of_its_own(lab):
    second = everywhere(Flow(sample("a7-location-pass").messages[4:]), "call-sos", "call-second")
    assert verdicts(lab.report(Flow(sample("a7-pass").messages + second.messages))) == [
        ("19.1.2", "pass", None), ("19.1.1", "pass", None)]


def test_message_that_is_no_step_does_not_decide_the_test_case(lab):
    flow = edited(with_reinvite("anonymous"), "re-INVITE", add("Require: sec-agree"))
    report = lab.report(flow)
    assert verdicts(report) == [("19.4.1", "pass", None)] and report["summary"]["verdict"] == "fail"


def test_subtree_links_the_other_steps(lab):
    frames = lab.frames(sample("a6-pass"), "-2", fields=["tc.step", "tc.frame"])
    assert frames[5]["tc.step"] == ["C.22-5"]
    assert frames[5]["tc.frame"] == ["1", "2", "3", "4", "6", "7"]


def test_prack_is_skipped_where_cseq_shows_no_gap(lab):
    flow = everywhere(dropped(sample("undetected-pass"), "PRACK", "200-PRACK"), "3 UP", "2 UP")
    assert verdicts(lab.report(until(flow, "ACK"))) == [("19.3.1", "fail", "5")]


@pytest.mark.parametrize("edit", [sub("a=sendrecv", "a=recvonly"), sub("audio 40000", "audio 0")])
def test_call_without_two_way_audio_is_not_resumed(lab, edit):
    assert verdicts(lab.report(edited(HELD, "resume", edit))) == [("10.3", "fail", "19")]


def test_held_call_released_too_early_does_not_blame_the_invite(lab):
    flow = dropped(sample("held-call-fail"), "voice-BYE", "voice-200-BYE")
    at = flow.index("INVITE")
    flow.messages[at:at] = sample("held-call-fail").messages[-2:]
    assert verdicts(lab.report(flow)) == [("10.3", "fail", "19")]


def test_refresh_after_the_call_is_no_step(lab):
    flow = sample("a7-pass")
    flow.messages.append(edited(flow, "REGISTER-2", put("Expires", "60"))["REGISTER-2"])
    report = lab.report(flow)
    assert verdicts(report) == [("19.1.2", "pass", None)] and report["summary"]["fail"] == 1
