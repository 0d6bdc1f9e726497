"""All 54 test cases, played as their clauses describe them: right, wrong, and off the script."""
import copy
from typing import Callable, NamedTuple, Optional

import pytest

import nas
from procedures import ANONYMOUS, REGISTER_FIRST, Tester, judge, xml

SOS = "urn:service:sos"
ECALL_BIT = [nas.MANUAL_ECALL, nas.AUTOMATIC_ECALL]
Play = Callable[[Tester], Tester]


class Script(NamedTuple):
    right: Play
    invite: str  # the step of the last INVITE that begins a call
    wrong: tuple[Play, str]  # a fault of the kind that the test case is about, and its step
    astray: tuple[Play, str]  # the network leaves the script at this step
    astray_labels: tuple[str, ...] = ()  # that then take its place
    label: Optional[str] = None  # where the capture shows another test case
    earlier: tuple[str, ...] = ()  # the labels of calls before its last one
    verdict: str = "pass"
    registered: bool = True


def plain(location, invite, answer, **more):
    return Script(lambda t: t.bearer().register().call(location=location).release(), invite,
                  (lambda t: t.register().call(location=not location).release(), invite),
                  (lambda t: t.register().invite(location=location).refuse(486), answer), **more)


def falls_back(refusal, invite, answer, cs, right=None, wrong=None, begin=None, **more):
    """The options of the CS call are `right` or `wrong`."""
    begin = begin or (lambda t: t.bearer().register().invite())
    return Script(lambda t: refusal(begin(t)).cs_call(**right or {}), invite,
                  (lambda t: refusal(begin(t)).nas(*nas.cs_call(**wrong or dict(emergency=False))),
                   cs),
                  (lambda t: begin(t).refuse(404).cs_call(**right or {}), answer), **more)


def redirected(urn, **more):
    return falls_back(lambda t: t.redirect(urn), "2", "3", "5", **more,
                      begin=lambda t: t.nas(*nas.attach(emergency_support=False)).dial())


def on_1xrtt(script, label, retry, step):
    return script._replace(wrong=(retry, step), label=label, verdict="inconclusive")


def refused_ecall(automatic, status):
    return falls_back(lambda t: t.refuse_ecall(status), "6", "7", "9",
                      dict(category=ECALL_BIT[automatic]), dict(category=ECALL_BIT[not automatic]),
                      lambda t: t.register().ecall_invite(automatic))


def held():
    def until_resumed(t):
        return t.held_call().register().call().release()
    return Script(lambda t: until_resumed(t).resume(), "11",
                  (lambda t: until_resumed(t).resume(direction="sendonly"), "19"),
                  (lambda t: t.held_call().register().invite().refuse(486), "14"))


def marked(invite, marking, update, end=lambda t: t):
    return Script(lambda t: end(t.marked_call()), invite,
                  (lambda t: end(t.marked_call().change("UPDATE", ", precondition", "")), update),
                  (lambda t: end(t.marked_call("+15550100002")), marking))


def redirected_again(general, invite, again, redirection):
    def begin(t):
        return t.register().call().release()
    return Script(
        lambda t: begin(t).redirected_call(action=REGISTER_FIRST).call().release(), invite,
        (lambda t: begin(t).redirected_call(action=REGISTER_FIRST).register()
         .call().release(), again),
        (lambda t: begin(t).dial().refuse(486), redirection), (general,), earlier=(general,))


def unregistered(identity, invite, forbidden, answer):
    def attach(t):
        return t.nas(*nas.emergency_attach(identity))
    return Script(lambda t: attach(t).call(anonymous=True).release(), invite,
                  (lambda t: attach(t).refuse_register(403).call(anonymous=True), forbidden),
                  (lambda t: attach(t).invite(anonymous=True).refuse(403), answer),
                  registered=False)


def refused(status, body, challenged, invite, answer, general):
    def begin(t):
        return t.bearer().refuse_register(status, body, challenged)
    return Script(lambda t: begin(t).call(anonymous=True).release(), invite,
                  (lambda t: begin(t).play("protected").call().release(), invite),
                  (lambda t: t.register().call().release(), answer), (general,))


def refreshed(general, invite, refresh, challenge, seconds, ringing):
    def play(t, pause, challenged=True):
        t.register(seconds).invite()
        if not ringing:
            t.answer()
        t.wait(pause).refresh()
        if not challenged:
            t.drop("refresh-401", "refresh-2").change("refresh-200", "CSeq: 4", "CSeq: 3")
            t.change("refresh-200", "-10-4", "-10-3")
            t.play(ue_client=6401, net_client=5101, server_list=t.first_server_list)
        return (t.answer() if ringing else t).release()
    return Script(lambda t: play(t, seconds / 2), invite, (lambda t: play(t, seconds / 6), refresh),
                  (lambda t: play(t, seconds / 2, False), challenge), (general,))


def notified(general, invite, notify, wrong):
    return Script(lambda t: t.register().call().notify().wait(5).release(), invite, wrong,
                  (lambda t: t.register().call().release(), notify), (general,))


def ecall(automatic, invite, answer):
    return Script(lambda t: t.bearer().register().ecall(automatic).release(False), invite,
                  (lambda t: t.register().ecall(not automatic).release(False), invite),
                  (lambda t: t.register().ecall_invite(automatic).refuse(403), answer))


def asked_for_data(automatic, known, invite, request, reply, general):
    def begin(t):
        return t.register().ecall(automatic)
    return Script(lambda t: begin(t).ask_for_msd(known).release(False), invite,
                  (lambda t: begin(t).ask_for_msd(known, declined=known).release(False), reply),
                  (lambda t: begin(t).release(False), request), (general,))


def moved(t, address="192.0.2.11"):
    t.register().call().release().nas(*nas.detach(), *nas.attach())
    return t.play(emergency_ip=address, sdp_address="IP4 {ue}")


def to_ambulance(t, urn=f"{SOS}.ambulance", called=None):
    t.redirected_call(urn, REGISTER_FIRST).bearer().register()
    return t.call(location=True, urn=called or urn).release()


def silent_ecall(t, seconds):
    t.register().ecall_invite(False)
    return t.wait(seconds).cs_call(nas.MANUAL_ECALL)


def runs_out(t):
    return t.register(100).call().wait(20).release()


TO_CS = falls_back(Tester.redirect, "6", "7", "9", wrong=dict(category=nas.MANUAL_ECALL))
SCRIPTS = {
    "19.1.1": plain(True, "C.22-1", "C.22-4"),
    "19.1.2": plain(False, "C.22-1", "C.22-4"),
    "19.1.3": TO_CS,
    "19.1.3a": on_1xrtt(TO_CS._replace(right=lambda t: t.register().invite().redirect()), "19.1.3",
                        lambda t: t.register().invite().redirect().call(), "8A"),
    "19.1.3c": falls_back(lambda t: t.refuse(503, "Retry-After: 60\nContent-Length: 0"),
                          "6", "7", "9"),
    "19.1.5": held(),
    "19.1.6": Script(
        lambda t: t.refuse_register(420, xml(ANONYMOUS)).register_with_giba().call().release(),
        "17",
        (lambda t: t.refuse_register(420, xml(ANONYMOUS)).call(anonymous=True).release(), "15"),
        (lambda t: t.register().call().release(), "14"), ("19.1.2",)),
    "19.3.1": marked("2", "4", "7"),
    "19.3.2": redirected(SOS),
    "19.3.2a": on_1xrtt(redirected(SOS)._replace(right=lambda t: t.dial().redirect(SOS)), "19.3.2",
                        lambda t: t.redirected_call(SOS).register().call(), "4A"),
    "19.3.2b": redirected(f"{SOS}.country-specific", right=dict(emergency=False),
                          wrong=dict(emergency=True)),
    "19.3.2c": redirected(f"{SOS}.police", right=dict(category=nas.POLICE)),
    "19.3.3": Script(to_ambulance, "9", (lambda t: to_ambulance(t, called=SOS), "9"),
                     (lambda t: to_ambulance(t, f"{SOS}.fire"), "3"), ("19.3.3",)),
    "19.3.4": redirected_again("19.1.2", "26", "22-25", "20"),
    "19.4.1": unregistered(nas.IMEI, "1", "0", "4"),
    "19.4.2": unregistered(nas.GUTI, "2", "1", "5"),
    "19.4.5": refused(403, "Content-Length: 0\n", True, "18", "17", "19.1.2"),
    "19.4.6": refused(403, xml(ANONYMOUS), False, "15", "14", "19.1.2"),
    "19.4.7": refused(420, xml(ANONYMOUS), False, "15", "14", "19.1.2"),
    "19.5.1": Script(lambda t: moved(t).register().call().release(), "6",
                     (lambda t: moved(t).play("emergency").call(anonymous=True).release(), "2"),
                     (lambda t: moved(t, "192.0.2.10").register().call().release(), "2"),
                     ("19.1.2", "19.1.2"), earlier=("19.1.2",)),
    "19.5.6": refreshed("19.1.2", "C.22-1", "1", "2", 120, False),
    "19.5.7": refreshed("19.1.2", "C.22-1", "2A", "2B", 30, True),
    "19.5.9": notified("19.1.2", "C.22-1", "16", (
        lambda t: t.register().call().notify().drop("200-NOTIFY").release(), "17")),
    "19.5.10": Script(lambda t: runs_out(t).wait(81).nas(*nas.pdn_release()), "C.22-1",
                      (lambda t: runs_out(t).wait(30).refresh(), "25"),
                      (lambda t: t.register(100).invite().refuse(486), "C.22-4")),
    "G.19.1": plain(False, "5", "8")._replace(
        right=lambda t: t.register().call().release(),
        wrong=(lambda t: t.call(anonymous=True).release(), "1")),
    "J.19.1": plain(True, "C.22-1", "C.22-4", label="19.1.1"),
    "J.19.2": plain(False, "C.22-1", "C.22-4", label="19.1.2"),
    "21.1": ecall(False, "6", "7"),
    "21.2": ecall(True, "6", "7"),
    "21.3": Script(lambda t: silent_ecall(t, 15), "6", (lambda t: silent_ecall(t, 3), "8a1"),
                   (lambda t: t.register().ecall(False).release(False), "7"), ("21.1",)),
    "21.4": asked_for_data(False, True, "6", "9", "11", "21.1"),
    "21.5": asked_for_data(True, True, "6", "9", "11", "21.2"),
    "21.6": asked_for_data(True, False, "6", "8", "10", "21.2"),
    "21.13": refused_ecall(False, 486),
    "21.14": refused_ecall(True, 486),
    "21.15": refused_ecall(False, 600),
    "21.16": refused_ecall(True, 600),
    "21.17": refused_ecall(False, 603),
    "21.18": refused_ecall(True, 603),
    "10.1": plain(True, "6", "9"),
    "10.2": plain(False, "6", "9"),
    "10.3": held(),
    "10.4": marked("8", "13", "16", Tester.release),
    "10.6": redirected_again("10.2", "23", "22A", "21"),
    "10.9": refused(403, xml(ANONYMOUS), True, "16", "15", "10.2"),
    "10.10": refused(403, xml(ANONYMOUS), False, "13", "12", "10.2"),
    "10.12": refreshed("10.2", "6", "11", "12", 120, False),
    "10.13": refreshed("10.2", "6", "10", "11", 30, True),
    "10.14": notified("10.2", "A.6-1", "15", (
        lambda t: t.register().call().notify().release(True), "18")),
    "11.1": ecall(False, "16", "17"),
    "11.2": ecall(True, "12", "13"),
    "11.4": asked_for_data(False, True, "12", "15", "17", "11.1"),
    "11.5": asked_for_data(True, True, "12", "15", "17", "11.2"),
    "11.6": asked_for_data(True, False, "12", "15", "17", "11.2"),
}


def access_of(test_case):
    return "WLAN" if test_case[0] == "G" else "NR" if test_case[:3] in ("10.", "11.") else "E-UTRA"


def played(test_case, play):
    return play(Tester(access_of(test_case), SCRIPTS[test_case].registered))


def with_broken_invite(tester):
    tester = copy.deepcopy(tester)
    invite = [each for each in tester.flow.messages if each.name in ("INVITE", "voice-INVITE")][-1]
    return tester.change(invite.name, "Max-Forwards: 70", "Max-Forwards: 0")


def runs_of(test_case):
    """A right run, one that breaks a message rule, and one where the network leaves the script."""
    right = played(test_case, SCRIPTS[test_case].right)
    return [right, with_broken_invite(right), played(test_case, SCRIPTS[test_case].astray[0])]


def test_these_are_all_the_test_cases(lab):
    listed = [line.split()[0] for line in lab.imsconf("--list-test-cases").stdout.splitlines()]
    assert sorted(listed) == sorted(SCRIPTS) and len(listed) == 54


@pytest.mark.parametrize("test_case", SCRIPTS)
def test_named(lab, test_case):
    script = SCRIPTS[test_case]
    testers = runs_of(test_case) + [played(test_case, script.wrong[0])]
    right, broken, astray, wrong = judge(lab, testers, test_case=test_case)
    assert (right.verdicts, right.failed) == ([(test_case, script.verdict)], set())
    assert broken.steps == [("fail", script.invite)]
    assert (astray.steps, astray.failed) == ([("inconclusive", script.astray[1])], set())
    assert "left the script" in astray.step(script.astray[1])["reason"]
    assert wrong.steps == [("fail", script.wrong[1])] and wrong.failed


@pytest.fixture(scope="module")
def recognised(lab):
    phones = judge(lab, [tester for test_case in SCRIPTS for tester in runs_of(test_case)])
    return {test_case: phones[3 * at:3 * at + 3] for at, test_case in enumerate(SCRIPTS)}


@pytest.mark.parametrize("test_case", SCRIPTS)
def test_recognised(recognised, test_case):
    script = SCRIPTS[test_case]
    right, broken, astray = recognised[test_case]
    earlier, label = [(each, "pass") for each in script.earlier], script.label or test_case
    assert (right.verdicts, right.failed) == (earlier + [(label, script.verdict)], set())
    assert broken.verdicts == earlier + [(label, "fail")]
    assert (astray.verdicts, astray.failed) == (
        [(each, "pass") for each in script.astray_labels], set())
