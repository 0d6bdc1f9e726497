"""The flow rules find each fault once, in the frame that proves it."""
import re

import pytest

from flow_cases import CASES, played
from lab import ROOT
from wire import play


@pytest.fixture(scope="module")
def judged(lab):
    phones, proofs = played(CASES)
    return play(lab, phones), proofs


@pytest.mark.parametrize("name", CASES)
def test_finding_and_its_frame(judged, name):
    rule, wanted, *_ = CASES[name]
    result, proof = judged[0][name], judged[1][name]
    found = [(each["rule"], each["result"], each["frame"]) for each in result.flow_findings]
    assert found == ([(rule, wanted, proof.frame)] if wanted else [])
    for field in ("fail", "warn", "unchecked"):
        assert [frame for frame, value in result.fields[field] if value == rule] == (
            [proof.frame] if field == wanted else [])


def test_every_rule_is_broken_once():
    """The rules on NAS and on steps are broken in the tests of those."""
    rules = re.findall(r"(?m)^\[(flow\.(?!nas|step).*)\]", (ROOT / "rules/flow.ini").read_text())
    assert set(rules) == {rule for rule, result, *_ in CASES.values() if result in ("fail", "warn")}


def test_a_user_overrides_flow_rules(lab):
    rules = lab.file("[flow.ack.sent]\nseverity = warn\n"
                     "[flow.call.not-held]\nseverity = fail\nexpect = no hold\n"
                     "[flow.registration.not-ended]\nunless = GIBA\n"
                     "[flow.prack.sent]\nseverity = off\n")
    wanted = {"bye_in_place_of_ack": ["warn"], "ack_lost_by_capture": [],
              "holds_by_INVITE": ["fail"], "deregisters_with_ipsec": ["fail"],
              "deregisters_with_giba": [], "no_prack_for_repeated_183": []}
    results = play(lab, played(wanted)[0], rules_file=rules)
    assert {name: [finding["result"] for finding in result.flow_findings]
            for name, result in results.items()} == wanted
    assert results["holds_by_INVITE"].flow_findings[0]["expected"] == "no hold"
