"""The user's own rules."""
import shutil
import subprocess

import pytest

from calls import WLAN, edited, everywhere, put, relocated, sample, sub, with_update
from lab import ROOT, preferences, values
from list_rules import RELEASED, rules, sections

OPERATOR = """# Our operator refuses routing by location over Wi-Fi.
[invite.geolocation-routing.yes]
unless = WLAN

[invite.geolocation-routing.wlan]
when   = A8 AND WLAN
check  = value-is no
expect = no, \u00fcber WLAN

[invite.max-forwards.non-zero]
severity = warn

[invite.via.branch]
severity =\u00a0off  # the lab knows

[invite.priority.emergency]
when  = A4
check = value-is emergency
"""
FLOW = edited(sample("a6-location-pass", access=WLAN), "INVITE", put("Max-Forwards", "0"))


@pytest.mark.parametrize("content", [
    OPERATOR.encode(), OPERATOR.encode("utf-8-sig"),
    OPERATOR.replace("\n", "\r\n").encode("utf-16"),
    OPERATOR.encode("utf-16-be"), OPERATOR.encode("cp1252"), OPERATOR.upper().encode()],
    ids=["utf-8", "bom", "utf-16-crlf", "utf-16-be", "cp1252", "upper-case"])
def test_adds_changes_and_switches_off(lab, content):
    invite = lab.judge(FLOW, fields=["fail", "warn", "pass", "rules_off", "expected"],
                       rules_file=lab.file(content))["INVITE"]
    assert invite["fail"] == ["invite.geolocation-routing.wlan", "invite.priority.emergency"]
    assert invite["warn"] == ["invite.max-forwards.non-zero"]
    assert "invite.via.branch" not in invite["pass"] and invite["rules_off"] == ["1"]
    assert invite["expected"][0].lower() == "no, \u00fcber wlan"


@pytest.mark.parametrize("text, cause", [
    ("[invite.a.b]\ncheck = no-such", 'unknown check "no-such"'),
    ("[invite.a.b]\ncheck = present\nsevrity = warn", 'unknown key "sevrity"'),
    ("[invite.a.b]\ncheck = present\nwhen = A33", 'unknown condition "A33"'),
    ("[bye.a.b]\ncheck = present\nwhen = A9", 'unknown condition "A9"'),
    ("[invite.a.b]\ncheck = present\nwhen = (A1 AND", "broken expression"),
    ("[invite.a.b]\ncheck = present\nwhen.1 = A1 A2", "broken expression"),
    ("[invite.a.b]\ncheck = present\n[INVITE.a.b]\ncheck = absent", "duplicate id"),
    ("[invite.a.b]\ncheck = present\ncheck = absent", "given twice"),
    ("[invite.a.b]\nseverity = off", "no built-in rule has this id"),
    ("[invite.a.b]\ncheck = present\nseverity = low", 'unknown severity "low"'),
    ("[invite.a.b]\ncheck = present\nseverity =", 'unknown severity ""'),
    ("[invite.a.b]\ncheck = has-token", "has-token TOKEN..."),
    ("[invite.a.b]\ncheck = uri-equals nobody", 'unknown reference "nobody"'),
    ("[invite.a.b]\ncheck = present\nafter = invite.a.b", "circle"),
    ("[refer.a.b]\ncheck = present", 'unknown table "refer"')])
def test_mistake_is_named_and_the_built_in_rules_stay(lab, text, cause):
    path = lab.file("[invite.max-forwards.non-zero]\nseverity = off\n" + text, ".ini")
    result = lab.run(["tshark", "-r", lab.capture(FLOW), "-Y", "imsconf.fail", "-T", "fields",
                      "-e", "imsconf.fail", "-e", "imsconf.error", *preferences(rules_file=path)])
    assert "invite.max-forwards.non-zero" in result.stdout and cause in result.stdout
    assert all(part in result.stderr for part in (path.name, ".a.b]", cause))


def test_missing_file_and_bad_preferences_are_errors(lab):
    assert "No such file" in lab.report(FLOW, rules_file="missing.ini")["error"]
    assert "10.0.0.300" in lab.report(FLOW, ue_addresses="10.0.0.300")["error"]
    assert "usim_op" in lab.report(FLOW, usim_k="00" * 16)["error"]


def test_every_released_id_can_still_be_changed(lab):
    ids = {f"{table}.{header}.{aspect}" for table, headers in sections(RELEASED).items()
           for header, aspects in headers.items() for aspect in aspects.split()}
    path = lab.file("".join(f"[{rule}]\nseverity = off\n" for rule in ids))
    off = {line.split()[1] for edition in "14" for line in
           lab.imsconf("--rules", path, "--edition", edition, "--list-rules").stdout.splitlines()
           if line.startswith("off")}
    assert len(ids) == 397 and off == ids


# As written for version 0.1.0, whose newest edition was 3.
OLDER = """[invite.priority.emergency]
editions = 2 3
check    = value-is emergency

[invite.max-forwards.non-zero]
severity.3 = warn

[invite.body.pidf-lo]
check.3 = pidf-lo placed

[update.subject.location]
when  = A1 AND A3
check = present

[bye.via.branch]
severity = warn

[update.geolocation-routing.yes]
severity = fail
"""


def test_file_from_before_edition_4_means_the_same(lab):
    flow = everywhere(with_update("location", "register-ipsec"), "<gp:usage-rules/>", "")
    flow = edited(flow, "INVITE", put("Max-Forwards", "0"))
    flow = edited(flow, "UPDATE", put("Geolocation-Routing", "no"))
    for name in ("ACK", "BYE"):
        flow = edited(flow, name, sub("z9hG4bK", ""))
    frames = lab.judge(flow, rules_file=lab.file(OLDER))
    assert frames["INVITE"]["fail"] == ["invite.body.pidf-lo", "invite.priority.emergency"]
    assert frames["INVITE"]["warn"] == ["invite.max-forwards.non-zero"]
    assert frames["UPDATE"]["fail"] == ["update.geolocation-routing.yes", "update.subject.location"]
    assert frames["ACK"]["fail"] == ["ack.via.branch"]
    assert frames["BYE"]["warn"] == ["bye.via.branch"]

    aware = lab.judge(flow, rules_file=lab.file(OLDER + "[invite.via.keep]\nseverity.4 = off\n"))
    assert aware["INVITE"]["fail"] == ["invite.max-forwards.non-zero"]


OWN_RULES = """[BYE.Proxy-Authorization.present]
check = present

[invite.body.sdp-two-way]
check = has-part text/plain

[bye.require.absent]
check = lacks-token sec-agree
"""


def test_own_rule_takes_nothing_from_a_later_built_in_one(lab):
    """The first two ids were free in version 0.1.0. The last keeps its condition."""
    frames = lab.judge(sample("a7-pass"), rules_file=lab.file(OWN_RULES))
    assert frames["BYE"]["fail"] == ["bye.proxy-authorization.present"]
    assert frames["INVITE"]["fail"] == ["invite.body.sdp-two-way"]

    aware = lab.judge(sample("a7-pass"), rules_file=lab.file(OWN_RULES + "severity.4 = fail\n"))
    assert (values(aware, "fail"), values(aware, "warn")) == ([], ["invite.body.sdp-two-way"])


def test_released_files_load_as_a_users_own(lab):
    """Some users start from a copy of a built-in file."""
    git = ["git", "-C", ROOT, "show"]
    names = ["invite", "invite_offer", "invite_warnings", "update", "register", "ack", "bye",
             "prack", "info", "ok"]
    shown = shutil.which("git") and subprocess.run(
        [*git, *[f"81e54db:rules/{name}.ini" for name in names]], capture_output=True).stdout
    if not shown:
        pytest.skip("the project's history is not here")
    flows = [relocated(sample(name), number) for number, name in
             enumerate(["a7-fail", "undetected-pass", "ecall-automatic-pass"])]
    assert [values(frames, "fail") for frames in
            lab.judge_all(flows, fields=["fail", "error"], rules_file=lab.file(shown))] == [
        ["invite.security-verify.matches"], [], []]
    assert not lab.report(flows[0], rules_file=lab.file(shown)).get("error")


def test_a_table_takes_shared_rows(lab):
    path = lab.file("[ack takes access]\nwithout = p-access-network-info.cell-plausible\n"
                    "severity = warn\n")
    ack = lab.judge(sample("a7-pass"), fields=["fail", "warn", "clause"], rules_file=path)["ACK"]
    assert (ack["fail"], ack["warn"]) == ([], ["ack.p-access-network-info.access"])
    assert ack["clause"][0].startswith("TS 34.229-1 A.2.7")
    for text, cause in [("[ack takes all]", 'line 1: [ack takes all]: unknown group of rows "all"'),
                        ("[ack takes access]\nwithout = via", "names a row that the group lacks")]:
        assert cause in lab.imsconf("--rules", lab.file(text), "--list-rules").stderr


def test_the_list_of_rules_is_the_programs(lab):
    listed = {line.split()[1] for edition in "14"
              for line in lab.imsconf("--edition", edition, "--list-rules").stdout.splitlines()}
    assert listed == set(rules())
