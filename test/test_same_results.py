"""The results depend neither on the clock's phase nor on the program that reads the capture."""
import json

import pytest

import flow_cases
import test_outcomes
from wire import write

LOOK_AHEAD = {"imsconf.judged_in", "imsconf.answered_in", "imsconf.tc.frame"}
RESULTS = ["imsconf." + name for name in ("verdict", "fail", "warn", "seen", "outcome", "copy_of",
                                          "tc.id", "tc.step", "tc.verdict", "note")]


@pytest.fixture(scope="module")
def timed_phones():
    """All that a timer decides, with the capture's next frames close to the timers."""
    phones = [phone for module in (flow_cases, test_outcomes)
              for phone in module.played(module.CASES)[0].values()]
    for number, phone in enumerate(phones):
        phone.idle(9.5 + number / 100, 0.3, 0.3, 21.4, 0.3, 0.3)
    return phones


@pytest.fixture(scope="module")
def names(lab):
    """Every field with a value that does not look ahead."""
    rows = [line.split("\t") for line in lab.output(["tshark", "-G", "fields"]).splitlines()
            if "\timsconf." in line]
    return [row[2] for row in rows
            if row[0] == "F" and row[3] != "FT_NONE" and row[2] not in LOOK_AHEAD]


def printed(lab, path, names, *arguments):
    text = lab.tshark(path, *arguments, "-T", "fields",
                      *[word for name in names for word in ("-e", name)])
    return [{name: value for name, value in zip(names, line.split("\t")) if value}
            for line in text.splitlines()]


@pytest.fixture(scope="module")
def one_pass(lab, timed_phones, names):
    return printed(lab, write(lab, timed_phones), names)


@pytest.mark.parametrize("shift", [0.000000999, 0.5, 0.987654321])
def test_the_clocks_phase_changes_nothing(lab, timed_phones, names, one_pass, shift):
    assert printed(lab, write(lab, timed_phones, shift), names) == one_pass


def test_two_passes_agree_with_one(lab, timed_phones, names, one_pass):
    assert printed(lab, write(lab, timed_phones), names, "-2") == one_pass


def shown(node, names):
    name = node.get("f", "").partition(" ")[0]
    return [name] * (name in names) + [each for child in node.get("n", [])
                                       for each in shown(child, names)]


def test_sharkd_agrees_with_one_pass(lab, timed_phones, names, one_pass):
    """Columns give the values of the results, and the trees of some frames all the fields."""
    columns = {f"column{index}": f"{name}:0" for index, name in enumerate(RESULTS)}
    numbers = range(len(one_pass), 0, -7)
    requests = [("load", {"file": str(write(lab, timed_phones))}), ("frames", columns),
                *[("frame", {"frame": number, "proto": True, "hidden": True})
                  for number in numbers]]
    answers = lab.output(["sharkd", "-"], input="".join(
        json.dumps({"jsonrpc": "2.0", "id": number + 1, "method": method, "params": params}) + "\n"
        for number, (method, params) in enumerate(requests)))
    _, frames, *trees = [json.loads(line)["result"] for line in answers.splitlines() if line]
    assert [frame["c"] for frame in frames] == [[row.get(name, "") for name in RESULTS]
                                                for row in one_pass]
    for number, tree in zip(numbers, trees):
        assert set(shown({"n": tree["tree"]}, names)) == set(one_pass[number - 1]), number
