"""A user's own test cases: the format, and its mistakes."""
import re

import pytest

from calls import sample
from lab import ROOT
from procedures import Tester, judge

PAGE = (ROOT / "docs" / "writing-test-cases.md").read_text()
EXAMPLE = re.search(r"(?s)```ini\n(.*?)```", PAGE)[1]
HEAD = "[test-case]\nformat = 1\nid = mine\ntitle = Mine\n"
CALL = HEAD + "[steps 1-5]\nprocedure = C.22\n"
MISTAKES = [
    ("", "it has no [test-case] or [procedure]"),
    ("\0\1\2\3\4", "it is not a text file"),
    ("[step 1]\n", "line 1: [step 1]: the first section is"),
    (HEAD.replace("= 1", "= 2"), 'reads files that say "format = 1"'),
    (HEAD.replace("mine", "19.1.1"), "this id is taken"),
    (HEAD.replace("mine", "my test"), "it needs an id"),
    (HEAD.replace("title", "titel"), 'unknown key "titel"'),
    (HEAD + "like = 19.9\n", 'unknown test case "19.9"'),
    (HEAD + "like = mine\n", "round in a circle"),
    (HEAD + "like = 10.1\nwithout = 99\n", "there is no step 99"),
    (HEAD + "like = 10.1\naccess = 6G\n", '"access" is E-UTRA, NR, WLAN or any'),
    (HEAD, "no step is the UE's REGISTER or INVITE"),
    (HEAD + "[steps C.99]\n", 'line 5: [steps C.99]: unknown procedure "C.99"'),
    (HEAD + "[steps 1-4]\nprocedure = C.22\n", "C.22 has 5 steps here"),
    (HEAD + "[steps 1-4294967295]\nprocedure = C.22\n", "C.22 has 5 steps here"),
    (HEAD + "[steps C.22]\npart = 3-9\n", '"part" names no steps of C.22'),
    (CALL + "[steps 5-6]\nprocedure = C.32\n", "there is a step 5 already"),
    (CALL + "[steps 6-10]\nprocedure = C.22\n", 'give it a new name with "call"'),
    (CALL + "[step 6]\nue = BYE\n", "line 7: [step 6]: a new step needs a text"),
    (CALL + "[step 6]\ntext = x\nue = BYE soon\n", 'in "ue": the word "soon" is unknown'),
    (CALL + "[step 6]\ntext = x\nue = emergency\n", "names no method"),
    (CALL + "[step 6]\ntext = x\nnetwork = 200 to BYE\n", "no earlier step of the other side"),
    (CALL + "[step 4]\nmust = reliable\n", 'for the network\'s, write "given"'),
    (CALL + "[step 5]\nwithin = 5\n", '"within" is written as'),
    (CALL + "[step 5]\noptional = maybe\n", '"optional" is yes or no'),
    (CALL + "[step 5]\npurpose = 1\n", "[purposes] has no such number"),
    (CALL + "[step 9: invite.body.x]\n", "there is no step 9"),
    (CALL + "[step 1: invite.body.x]\ncheck = nothing\n",
     'line 7: [step 1: invite.body.x]: unknown check "nothing"'),
    (CALL + "".join(f"[step {n}]\ntext = x\n" for n in range(6, 66)), "at most 64 steps"),
    (CALL + "[step 1]\n\033[31m = 1\n", r'unknown key "\x1b[31m"'),
]


def test_example_of_the_manual(lab):
    def police(urn="urn:service:sos.police"):
        return Tester().register().call(location=True, urn=urn)

    only_evs = police().change("INVITE", "a=rtpmap:96.*\na=rtpmap:97.*\n", "").release(False)
    phones = judge(lab, [only_evs, police().change("INVITE", "a=rtpmap:98.*\n", "").release(False),
                         police("urn:service:sos").release(False), police().release()],
                   test_cases=lab.file(EXAMPLE), test_case="acme-7")
    assert [(phone.steps, phone.failed) for phone in phones] == [
        ([("pass", None)], set()), ([("fail", "5")], {"invite.body.codec-e-utran"}),
        ([("fail", "5")], {"flow.step.content"}), ([("fail", "10")], {"flow.step.forbidden"})]


def test_folder_with_a_procedure_and_a_twin_that_is_recognised(lab):
    folder = lab.path()
    folder.mkdir()
    (folder / "a.ini").write_text(
        HEAD + "like = 19.1.2\nrank = 100\nwithout = C.32-2, C.32-3, 18\n"
        "[step C.22-1]\nsign = urn:service:sos.fire\n[steps ending]\n")
    (folder / "b.INI").write_text(
        "[procedure]\nformat = 1\nid = ending\n[steps 1-2]\nprocedure = C.32\n"
        "[steps 3-4]\nprocedure = C.33\n[step 1]\nwithin = 10 s\n[step 3]\ninstead-of = 1\n",
        encoding="utf-16")

    def call(urn="urn:service:sos.fire"):
        return Tester().register().call(urn=urn)

    testers = [call().release(), call().release(False), call().wait(11).release(),
               call("urn:service:sos").release()]
    assert [phone.verdicts for phone in judge(lab, testers, test_cases=folder)] == [
        [("mine", "pass")]] * 3 + [[("19.1.2", "pass")]]
    phones = judge(lab, testers[:3], test_cases=folder, test_case="mine")
    assert [phone.steps for phone in phones] == [[("pass", None)]] * 2 + [[("fail", "ending-1")]]
    assert phones[2].failed == {"flow.step.time"}


def test_row_can_switch_a_rule_off_for_its_step(lab):
    own = lab.file(HEAD + "like = 19.4.1\n[step 1: invite.max-forwards.non-zero]\nseverity = off\n")
    tester = Tester(registered=False).call(anonymous=True).release()
    tester.change("INVITE", "Max-Forwards: 70", "Max-Forwards: 0")
    assert judge(lab, [tester], test_cases=own, test_case="mine")[0].verdicts == [("mine", "pass")]


@pytest.mark.parametrize("text, cause", MISTAKES, ids=[cause[:40] for _, cause in MISTAKES])
def test_mistake_stops_the_command(lab, text, cause):
    path = lab.file(text)
    result = lab.imsconf("--test-cases", path, "--list-test-cases")
    assert (result.returncode, result.stdout) == (2, "")
    assert f"test case file {path}: " in result.stderr and cause in result.stderr


@pytest.mark.parametrize("settings, cause", [
    (dict(test_cases="/nowhere.ini"), "test case file /nowhere.ini: No such file"),
    (dict(test_case="19.9"), 'unknown test case "19.9"')])
def test_mistake_leaves_the_built_in_test_cases_in_force(lab, settings, cause):
    result = lab.run(["tshark", "-r", lab.capture(sample("a6-pass")), "-q", "-z", "imsconf,text",
                      *[f"-oimsconf.{name}:{value}" for name, value in settings.items()]])
    assert cause in result.stdout + result.stderr and "19.4.1" in result.stdout


def test_list_and_explanation(lab):
    own = lab.file(EXAMPLE)
    listed = lab.imsconf("--test-cases", own, "--list-test-cases").stdout.splitlines()
    assert listed[-1].split(maxsplit=2) == ["acme-7", "E-UTRA", "Call to the police with EVS"]
    ids = [line.split()[0] for line in listed]
    assert ids.index("19.5.9") + 1 == ids.index("19.5.10")
    script = lab.imsconf("--test-cases", own, "--explain", "acme-7").stdout
    assert re.findall(r"(?m)^  (\d+) ", script) == [str(number) for number in range(1, 13)]
    assert "urn:service:sos.police" in script and "invite.body.codec-e-utran" in script


def test_manual_has_every_word_and_key():
    folder = ROOT / "plugin" / "testcase"
    words = re.findall(r'\[(?:TRAIT|NAS)_\w+\] = \{?"([^"]+)"', (folder / "pattern.c").read_text())
    keys = re.findall(r'"([a-z-]+)"', "".join(re.findall(
        r"(?s)_KEYS\[\] = \{.*?\}", "".join(path.read_text() for path in folder.glob("*.c")))))
    assert len(words) > 50 and len(keys) > 30
    assert [each for each in words + keys if not re.search(f"`{each}[` ]", PAGE)] == []
