"""The project's own captures show what captures/README.md says, in every way of looking."""
import json
import re

import pytest

from calls import SOURCE
from lab import RESULTS, ROOT
from make_captures import make_capture

CAPTURES = ROOT / "captures"
ROWS = re.findall(r"(?m)^\| `(\S+)\.pcapng` \|.*\| (.*) \| (.*) \|$",
                  (CAPTURES / "README.md").read_text())
FIELDS = RESULTS + ["location.latitude", "msd.vin", "cell.id", "imei", "earlier", "ecall.ack"]


def test_captures_are_made_from_their_sources_and_all_listed(tmp_path):
    sources = sorted(SOURCE.glob("*.sip"))
    assert sorted(row[0] for row in ROWS) == sorted(path.stem for path in sources)
    for source in sources:
        make_capture(source, tmp_path / "made")
        assert (tmp_path / "made").read_bytes() == (CAPTURES / f"{source.stem}.pcapng").read_bytes()


@pytest.mark.parametrize("name, test_case, rules", ROWS, ids=[row[0] for row in ROWS])
def test_capture(lab, name, test_case, rules):
    test_case, named, _ = test_case.partition(", if named")
    report = lab.report(CAPTURES / f"{name}.pcapng",
                        test_case=test_case.split()[0] if named else "auto")
    assert report["summary"]["verdict"] == name.split("-")[-1]
    assert [f"{case['id']} {case['verdict']}" for case in report["test_cases"]] == (
        [] if test_case == "none" else [test_case])
    assert {*report["summary"]["failures_by_rule"], *report["summary"]["warnings_by_rule"]} == set(
        re.findall("`(.*?)`", rules))


@pytest.fixture(scope="module")
def everything(lab):
    """All captures in one, three minutes apart so that none is taken for a copy."""
    parts = []
    for number, path in enumerate(sorted(CAPTURES.glob("*.pcapng"))):
        parts.append(lab.path(".pcapng"))
        lab.output(["editcap", "-t", str(180 * number), lab.capture(path), parts[-1]])
    merged = lab.path(".pcapng")
    lab.output(["mergecap", "-a", "-w", merged, *parts])
    return merged


def test_results_do_not_depend_on_passes_or_filters(lab, everything):
    plain = lab.frames(everything, fields=FIELDS)
    assert lab.frames(everything, "-2", fields=FIELDS) == plain
    failing = {number: frame for number, frame in plain.items() if frame["fail"]}
    assert failing
    assert lab.frames(everything, "-Y", "imsconf.fail", fields=FIELDS) == failing
    assert lab.frames(everything, "-2", "-Y", "imsconf.fail", fields=FIELDS) == failing
    summary = lab.tshark(everything, "-Y", "imsconf.fail")
    assert [int(line.split()[0]) for line in summary.splitlines()] == list(failing)
    assert all("failed]" in line for line in summary.splitlines())
    assert re.findall(r"Failed[^:\n]*: ([a-z]+\.\S+):", lab.tshark(everything, "-V")) == [
        rule for frame in plain.values() for rule in frame["fail"]]
    assert lab.report(everything, "-2") == lab.report(everything)


def test_read_filter_leaves_no_results_on_the_wrong_frame(lab):
    result = lab.frames(CAPTURES / "a7-fail.pcapng", "-2", "-R", "sip.Method == INVITE")
    assert [frame["verdict"] for frame in result.values()] == [["fail"]]


def sharkd(lab, *requests):
    lines = [json.dumps({"jsonrpc": "2.0", "id": number + 1, "method": method, "params": params})
             for number, (method, params) in enumerate(requests)]
    answers = lab.output(["sharkd", "-"], input="\n".join(lines) + "\n")
    return [json.loads(line)["result"] for line in answers.splitlines() if line]


def labels(node):
    return [node["l"], *[label for child in node.get("n", []) for label in labels(child)]]


def subtree(answer):
    return [label for node in answer["tree"] if node["l"].startswith("IMS Emergency")
            for label in labels(node)]


def test_frames_revisited_out_of_order_show_the_same_tree(lab):
    path = str(lab.capture(CAPTURES / "held-call-fail.pcapng"))
    order = [17, 5, 24, 13, 17, 10, 23, 5]
    answers = sharkd(lab, ("load", {"file": path}),
                     *[("frame", {"frame": number, "proto": True}) for number in order])[1:]
    printed = re.split(r"(?m)^Frame \d+:",
                       lab.tshark(CAPTURES / "held-call-fail.pcapng", "-2", "-V"))
    assert subtree(answers[0])
    for number, answer in zip(order, answers):
        text = "".join(printed[number].partition("IMS Emergency Conformance")[1:])
        assert [label.strip("[]") for label in subtree(answer)] == [
            line.strip().strip("[]") for line in text.splitlines() if line]


def test_another_file_and_a_changed_preference_start_afresh(lab):
    first, second = (str(lab.capture(CAPTURES / f"{name}.pcapng"))
                     for name in ("a7-esp-pass", "a6-location-pass"))
    answers = sharkd(lab, ("load", {"file": first}), ("frame", {"frame": 5, "proto": True}),
                     ("load", {"file": second}), ("frame", {"frame": 1, "proto": True}),
                     ("setconf", {"name": "imsconf.a8", "value": "no"}),
                     ("load", {"file": second}), ("frame", {"frame": 1, "proto": True}))
    assert "PASS, emergency call, registered with IPsec" in subtree(answers[1])[0]
    assert "PASS, emergency call without registration" in subtree(answers[3])[0]
    assert "FAIL" in subtree(answers[6])[0]


def test_subtree_order_and_expert_items(lab):
    path = CAPTURES / "a7-location-fail.pcapng"
    text = lab.tshark(path, "-Y", "frame.number == 5", "-O", "imsconf")
    assert re.findall(r"(?m)^    \[?(Verdict|Failed|Warning|Unchecked|Conditions|Passed):",
                      text) == [
        "Verdict", "Failed", "Failed", "Warning", "Unchecked", "Conditions", "Passed"]
    assert ("Via port is 6401; expected the UE's protected server port 6400 "
            "(Security-Client, frame 1)") in text
    errors, warnings = lab.tshark(path, "-q", "-z", "expert").split("Warns")
    assert "invite.geolocation-routing.yes" in errors
    assert "invite.contact.imei-plausible" in warnings
