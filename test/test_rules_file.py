"""The user's own rules."""
import pytest

from calls import WLAN, edited, put, sample
from lab import preferences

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
    ("[bye.a.b]\ncheck = present\nwhen = A7", 'unknown condition "A7"'),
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
