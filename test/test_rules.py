"""Every rule passes a correct message, and is the only one to object to a spoilt one."""
import pytest

import rule_cases.history  # noqa: F401
import rule_cases.invite  # noqa: F401
import rule_cases.later  # noqa: F401
import rule_cases.ok  # noqa: F401
import rule_cases.publish  # noqa: F401
from calls import edited, relocated
from flow import Flow
from list_rules import rules
from rule_cases.case import CASES, objections


@pytest.fixture(scope="module")
def judged(lab):
    """Cases with the same preferences share one run of tshark, each from a phone of its own."""
    results = {}

    def lookup(case):
        if id(case) not in results:
            batch = [other for other in CASES if other.preferences == case.preferences]
            flows = [flow for other in batch for flow in (other.flow, spoilt(other))]
            frames = lab.judge_all([relocated(flow, number) for number, flow in enumerate(flows)],
                                   "-o", "sip.strict_sip_version:FALSE", **case.preferences)
            for other, good, bad in zip(batch, frames[::2], frames[1::2]):
                results[id(other)] = good[other.message], bad[other.message]
        return results[id(case)]
    return lookup


def spoilt(case):
    if isinstance(case.edits[0], Flow):
        return case.edits[0]
    return edited(case.flow, case.message, *case.edits)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.rule)
def test_rule(judged, case):
    good, bad = judged(case)
    assert case.rule in good["pass"]
    assert (good["verdict"], objections(good)) == (["pass"], [])
    assert case.rule in bad[case.result]
    assert objections(bad) == [case.rule]
    assert (bad["verdict"] == ["fail"]) == (case.result == "fail")


def test_every_rule_has_a_case():
    of_messages = {name for name in rules() if not name.startswith("flow.")}
    assert of_messages == {case.rule for case in CASES}
