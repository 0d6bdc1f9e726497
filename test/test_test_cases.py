"""How a device is followed through a test case: losses, choices, repetitions and the tree."""
import copy

import pytest

import list_test_cases
import nas
from calls import NR, dropped, edited, everywhere, ordinary, put, sample, sub, until
from flow import Flow
from lab import values
from procedures import ANONYMOUS, REGISTER_FIRST, Tester, judge, side_by_side, xml
from test_scripts import SCRIPTS, moved, played, with_broken_invite

PURPOSES = {"7": 1, "9": 1, "11": 2, "15": 3, "17": 4, "19": 5, "22": 5}
SOS = "urn:service:sos"


def right(test_case):
    return played(test_case, SCRIPTS[test_case].right)


def verdicts(report):
    return [(case["id"], case["verdict"], case["at_step"]) for case in report["test_cases"]]


def without(tester, *names):
    return copy.deepcopy(tester).drop(*names)


def cut_after(tester, name):
    tester = copy.deepcopy(tester)
    del tester.flow.messages[tester.flow.index(name) + 1:]
    return tester


def repeating(tester, name, times=3):
    """The message comes again, each time after 2 s."""
    at, again = tester.flow.index(name) + 1, copy.copy(tester.last(name))
    again.pause = 2
    tester.flow.messages[at:at] = [again] * times
    return tester


def expect(lab, table, **settings):
    """Each tester gives these verdicts, and a rule fails only where a test case does."""
    phones = judge(lab, [tester for tester, _ in table], **settings)
    assert [[f"{case['id']} {case['verdict']} {case['at_step'] or ''}".strip()
             for case in phone.cases] for phone in phones] == [expected for _, expected in table]
    assert [bool(phone.failed) for phone in phones] == [
        any("fail" in each for each in expected) for _, expected in table]
    return phones


@pytest.mark.parametrize("test_case", ["auto", "10.3"])
def test_each_step_of_the_ue_can_fail_with_its_purpose(lab, test_case):
    steps = {"hold": "2", "hold-ACK": "5", "REGISTER": "7", "REGISTER-2": "9", "INVITE": "11",
             "ACK": "15", "OK": "17", "resume": "19", "resume-ACK": "22", "voice-BYE": "24"}
    testers = [right("10.3").change(name, "P-Access.*\n" if name == "OK" else "Max-Forwards: 70\n",
                                    "") for name in steps]
    phones = judge(lab, testers, test_case=test_case)
    assert [phone.steps for phone in phones] == [[("fail", step)] for step in steps.values()]
    for phone, step in zip(phones, steps.values()):
        assert [each["purpose"] for each in phone.cases[0]["purposes"]
                if each["verdict"] != "pass"] == ([PURPOSES[step]] if step in PURPOSES else [])
    frames = lab.frames(side_by_side(lab, testers)[0], test_case=test_case)
    assert values(frames, "tc.verdict") == ["fail"] * len(steps)


@pytest.mark.parametrize("named", [False, True], ids=["recognised", "named"])
@pytest.mark.parametrize("test_case", ["19.3.1", "19.3.4", "19.4.5", "19.5.7", "10.3", "11.4"])
def test_no_lost_message_fails_a_test_case(lab, test_case, named):
    testers = [right(test_case) for _ in right(test_case).flow.messages]
    for number, tester in enumerate(testers):
        lost = tester.flow.messages.pop(number)
        for message in tester.flow.messages[number:number + 1]:
            message.pause = getattr(lost, "pause", 0) + getattr(message, "pause", 0) + 2.5
    phones = judge(lab, testers, test_case=test_case if named else "auto")
    assert [(number, phone.failed) for number, phone in enumerate(phones)
            if any(verdict == "fail" for verdict, _ in phone.steps)] == []
    assert {"pass", "inconclusive"} == {verdict for phone in phones for verdict, _ in phone.steps}


def test_labels_on_other_courses(lab):
    def registered():
        return Tester().register()

    held = Tester("NR").held_call().register().call()
    phones = expect(lab, [
        (registered().call().release(False), ["19.1.2 pass"]),
        (registered().call(), ["19.1.2 pass"]),
        (Tester(registered=False).call(anonymous=True), ["19.4.1 pass"]),
        (registered().call().release().drop("200-BYE"), ["19.1.2 pass"]),
        (registered().call().drop("100", "180").release(), ["19.1.2 pass"]),
        (registered().call().release().call(location=True).release(),
         ["19.1.2 pass", "19.1.1 pass"]),
        (registered().invite().refuse(488).call().release(), ["19.1.2 pass"]),
        (registered().invite().wait(15).call().release(), ["19.1.2 pass"]),
        (registered().invite().redirect().call().release(), ["19.1.2 pass"]),
        (cut_after(right("19.1.2"), "180"), ["19.1.2 inconclusive C.22-5"]),
        (cut_after(right("19.1.2"), "401"), []),
        (registered().ecall_invite(False), ["21.3 inconclusive 9"]),
        (registered().call().notify().drop("SUBSCRIBE", "200-SUBSCRIBE"), ["19.5.9 pass"]),
        (without(right("19.1.2"), "REGISTER", "401", "REGISTER-2", "200-REGISTER"),
         ["19.1.2 inconclusive C.20-1"]),
        (repeating(without(right("19.1.2"), "ACK"), "200"), ["19.1.2 fail C.22-5"]),
        (Tester().refuse_register(403).drop("401").wait(10).call(anonymous=True).release(), []),
        (Tester("WLAN").held_call().register().call().release().resume(), ["G.19.1 pass"]),
        (Tester("NR").redirected_call(SOS, REGISTER_FIRST).register().call().release(),
         ["10.2 pass"]),
        (Tester("NR").held_call("UPDATE").register().call().release().resume("UPDATE"),
         ["10.3 pass"]),
        (copy.deepcopy(held).release(True), ["10.3 pass"]),
        (copy.deepcopy(held).release().ordinary().play(cseq=3).release(), ["10.3 pass"]),
        (copy.deepcopy(held).release().resume(direction="sendonly"), ["10.3 pass"]),
    ])
    assert [each["verdict"] for each in phones[-1].cases[0]["purposes"]] == [
        "pass", "pass", "pass", "pass", "inconclusive"]


def test_lookalikes_are_named_until_nas_tells_them_apart(lab):
    testers = [Tester(registered=False).call(anonymous=True), right("19.4.1"), right("19.1.3a"),
               right("19.1.3"), right("19.1.1"), right("10.1")]
    assert [phone.cases[0].get("remark") for phone in judge(lab, testers)] == [
        other and f"The capture cannot tell this from {other}."
        for other in ["19.4.2", None, "19.1.3a", None, "J.19.1", None]]


def test_cs_call_passes_only_where_nas_shows_the_right_one(lab):
    def refused():
        return Tester().register().ecall_invite(False).refuse_ecall(486)

    testers = [refused(), refused().cs_call(), refused().cs_call(nas.MANUAL_ECALL | nas.POLICE),
               refused().nas(*nas.cs_call(category=nas.MANUAL_ECALL))]
    phones = judge(lab, testers)
    assert [phone.steps for phone in phones] == [[("inconclusive", "9")]] * 3 + [[("pass", None)]]
    assert "no NAS" in phones[0].step("9")["reason"] and "bit 6" in phones[1].step("9")["reason"]
    assert [phone.failed for phone in judge(lab, testers, test_case="21.13")] == [
        set(), {"flow.step.content"}, {"flow.step.content"}, set()]


def test_named_test_case_is_matched_as_often_as_it_occurs(lab):
    def once():
        return Tester().register().call(location=True).release()

    phones = expect(lab, [
        (once().register().call(location=True).release(), ["19.1.1 pass"] * 2),
        (once().register().call().release(), ["19.1.1 pass", "19.1.1 fail C.22-1"]),
        (once().call(location=True).release(), ["19.1.1 pass"] * 2),
        (once().call().release(), ["19.1.1 pass"]),
        (once().register().ecall(True).release(), ["19.1.1 pass"]),
        (once().play("unprotected").call(anonymous=True).release(), ["19.1.1 pass"]),
        (Tester().dial().answer().release().emergency().register().call(location=True).release(),
         ["19.1.1 pass"]),
        (Tester().refuse_register(403, xml(ANONYMOUS)).call(anonymous=True).release(),
         ["19.1.1 inconclusive C.20-2"]),
        (Tester().refuse_register(403).drop("401").wait(10).call(anonymous=True).release(),
         ["19.1.1 inconclusive C.20-2"]),
        (Tester().register().call(location=True).release(False), ["19.1.1 inconclusive C.32-2"]),
        (Tester().register().call(location=True), ["19.1.1 inconclusive C.32-2"]),
        (Tester(registered=False).nas(*nas.attach()).play("ordinary", "register-ipsec")
         .nas(nas.pdn_request(), nas.pdn_reject()), ["19.1.1 inconclusive C.20-1"]),
        (Tester().ordinary().call(location=True).release(), ["19.1.1 fail C.20-1"]),
        (Tester().ordinary().call(urn="tel:112").release(), ["19.1.1 fail C.20-1"]),
        (Tester("NR").register().call(location=True).release(True), ["19.1.1 fail C.20-3"]),
    ], test_case="19.1.1")
    assert "invite.geolocation.present" in phones[1].failed
    assert "the network sent 403 to REGISTER" in phones[7].step("C.20-2")["reason"]
    assert "invite.p-access-network-info.e-utran" in phones[-1].failed


def test_named_10_3(lab):
    def from_the_call(tester):
        return tester.register().call().release()

    phones = expect(lab, [
        (from_the_call(Tester("NR").held_call("UPDATE")).resume("UPDATE"), ["10.3 pass"]),
        (from_the_call(Tester("NR").dial().answer().emergency()), ["10.3 fail 2"]),
        (from_the_call(Tester("NR")), ["10.3 inconclusive 11"]),
        (from_the_call(Tester("NR").held_call()), ["10.3 inconclusive 19"]),
        (from_the_call(Tester("NR").held_call()).resume(direction="recvonly"), ["10.3 fail 19"]),
        (repeating(without(right("10.3"), "OK"), "network-BYE"), ["10.3 fail 17"]),
    ], test_case="10.3")
    assert phones[1].failed == phones[4].failed == {"flow.step.missing"}
    assert not any(rule.startswith("flow.step") for rule in phones[5].failed)


def test_named_19_3_1_demands_its_pracks_and_update(lab):
    def unreliable(status):
        tester = right("19.3.1").change(status, "Require: 100rel\nRSeq.*\n", "")
        return tester.drop(f"PRACK-{status}", f"200-PRACK-{status}")

    skipping = Tester().marked_call().drop("UPDATE", "200-UPDATE")
    skipping.change("PRACK-180", "CSeq: 4", "CSeq: 3").change("200-PRACK-180", "CSeq: 4", "CSeq: 3")
    expect(lab, [
        (unreliable("180"), ["19.3.1 inconclusive 9"]),
        (skipping, ["19.3.1 fail 7"]),
        (repeating(without(right("19.3.1"), "PRACK-180", "200-PRACK-180"), "180"),
         ["19.3.1 fail 10"]),
        (right("19.3.1").change("voice-INVITE", "a=ptime:20\n", ""), ["19.3.1 fail 2"]),
    ], test_case="19.3.1")


def test_times_follow_the_granted_expiry(lab):
    def connected(seconds):
        return Tester().register(seconds).call()

    phones = expect(lab, [
        (connected(40).wait(20).refresh(), ["19.5.6 pass"]),
        (connected(40).wait(39).refresh(), ["19.5.6 pass"]),
        (connected(40).wait(10).refresh(), ["19.5.6 fail 1"]),
        (connected(40).wait(42).release(), ["19.5.6 fail 1"]),
        (connected(40).wait(25).release(), ["19.5.6 inconclusive 1"]),
        (connected(120), ["19.5.6 inconclusive 1"]),
    ], test_case="19.5.6")
    assert phones[2].failed and phones[3].failed


def test_ue_must_go_on_by_itself_after_a_redirection(lab):
    def redirected():
        return Tester().redirected_call(f"{SOS}.ambulance", REGISTER_FIRST)

    late_ack = right("19.3.3")
    messages = late_ack.flow.messages
    messages.insert(late_ack.flow.index("INVITE"), messages.pop(late_ack.flow.index("voice-ACK")))
    phones = expect(lab, [
        (late_ack, ["19.3.3 pass"]),
        (redirected().wait(33).nas(*nas.tracking_area_update()), ["19.3.3 fail 5"]),
        (redirected().ordinary().call(urn=f"{SOS}.ambulance", location=True), ["19.3.3 fail 5"]),
        (Tester().register().call(location=True).release(), ["19.3.3 inconclusive 2"]),
    ], test_case="19.3.3")
    assert phones[1].failed == {"flow.step.time"}


def test_new_address_needs_a_new_registration(lab):
    tester = moved(Tester()).call().release()
    expect(lab, [(tester, ["19.5.1 fail 2"])], test_case="19.5.1")


@pytest.mark.parametrize("test_case", ["auto", "19.4.5"])
def test_further_registers_are_allowed_in_19_4_5(lab, test_case):
    tester = Tester().refuse_register(403, challenged=True).call(anonymous=True)
    again = copy.copy(tester.last("REGISTER"))
    again.text = again.text.replace("register-", "register-again-")
    for name in ["ACK", "INVITE"]:
        tester.flow.messages.insert(tester.flow.index(name), copy.copy(again))
    expect(lab, [(tester.release(), ["19.4.5 pass"])], test_case=test_case)


def test_silence_must_be_seen_to_its_end(lab):
    testers = [Tester().register(seconds).call().release() for seconds in (20, 100)]
    testers[1].wait(30).nas(*nas.pdn_release())
    expect(lab, list(zip(testers, [["19.5.10 pass"], ["19.5.10 inconclusive 25"]])),
           test_case="19.5.10")
    expect(lab, list(zip(testers, [["19.5.10 pass"], ["19.1.2 pass"]])))


def test_10_10_wants_evs_only_where_it_is_named(lab):
    testers = [right("10.10").change("INVITE", f"a=rtpmap:.. {codec}/.*\n", "")
               for codec in ["AMR-WB", "EVS"]]
    expect(lab, list(zip(testers, [["10.10 pass"], ["10.10 fail 13"]])), test_case="10.10")
    expect(lab, [(tester, ["10.10 pass"]) for tester in testers])


def test_call_of_hours_keeps_its_test_case(lab):
    tester = Tester().register().call()
    for cseq in range(2, 302):
        tester.wait(45).play("reinvite", purpose="refresh", cseq=cseq)
    expect(lab, [(tester.play(cseq=302).release(), ["19.1.2 pass"])], test_case="19.1.2")


def test_lowered_step_rule_does_not_fail_the_test_case(lab):
    rules = lab.file("[flow.step.forbidden]\nseverity = warn\n")
    wrong = played("19.3.4", SCRIPTS["19.3.4"].wrong[0])
    expect(lab, [(wrong, ["19.3.4 pass"])], test_case="19.3.4", rules_file=rules)


@pytest.mark.parametrize("test_case", ["auto", "19.3.4"])
def test_one_pass_and_two_passes_agree(lab, test_case):
    testers = [played(each, play) for each in ["19.3.1", "19.3.4", "19.5.10", "10.3", "21.13"]
               for play in (SCRIPTS[each].right, SCRIPTS[each].wrong[0])]
    capture = side_by_side(lab, testers + list(map(with_broken_invite, testers[::2])))[0]
    fields = ["fail", "tc.id", "tc.step", "tc.verdict", "tc.purpose"]
    once, twice = [lab.frames(capture, *passes, fields=fields, test_case=test_case)
                   for passes in ([], ["-2"])]
    assert [(once[frame], twice[frame]) for frame in once if once[frame] != twice[frame]] == []
    assert {"pass", "fail"} <= set(values(once, "tc.verdict"))
    if test_case != "auto":
        assert all(frame["fail"] for frame in once.values() if frame["tc.verdict"] == ["fail"])


def test_named_test_case_sets_its_conditions(lab):
    invite = lab.judge(sample("a7-location-pass"), test_case="19.1.2")["INVITE"]
    assert {"invite.geolocation.absent", "invite.body.no-pidf-lo"} <= set(invite["fail"])
    assert (invite["tc.id"], invite["tc.verdict"]) == (["19.1.2"], ["fail"])


def test_nas_steps_are_seen_or_not_observed(lab):
    with_nas = right("19.1.2").nas(*nas.pdn_release())
    phones = judge(lab, [Tester().register().call().release(), with_nas])
    assert [[phone.step(label)["result"] for label in ["1-15", "18"]] for phone in phones] == [
        ["not observed"] * 2, ["seen"] * 2]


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
    assert verdicts(lab.report(flow)) == [("10.2", "pass", None)]


def test_call_without_audio_is_not_resumed(lab):
    flow = edited(sample("held-call-pass"), "resume", sub("audio 40000", "audio 0"))
    assert verdicts(lab.report(flow, test_case="10.3")) == [("10.3", "fail", "19")]


def test_message_that_is_no_step_does_not_decide_the_test_case(lab):
    in_call = Tester(registered=False).call(anonymous=True).offer("again", "sendrecv", 2)
    in_call.change("again", "Max-Forwards: 70", "Max-Forwards: 0").play(cseq=3).release()
    after_call = Tester().register().call().release().refresh()
    phones = judge(lab, [in_call, after_call.change("refresh", "Max-Forwards: 70\n", "")])
    assert [phone.verdicts for phone in phones] == [[("19.4.1", "pass")], [("19.1.2", "pass")]]
    assert all(phone.failed for phone in phones)


def test_subtree_links_the_other_steps(lab):
    frames = lab.frames(sample("a6-pass"), "-2", fields=["tc.step", "tc.frame"])
    assert frames[5]["tc.step"] == ["5"]
    assert frames[5]["tc.frame"] == ["1", "2", "3", "4", "6", "7"]
    assert "[19.4.1: pass]" in lab.tshark(dropped(sample("a6-pass"), "100")).splitlines()[-1]


def test_page_lists_the_test_cases():
    assert list_test_cases.PAGE.read_text() == list_test_cases.page()
