"""Every name that version 0.1.0 released still works."""
import json
import re

import pytest

from lab import ROOT

RELEASED = {kind: set(names.split()) for kind, names in re.findall(
    r"(?m)^(\w+):\n((?:.+\n)+)", (ROOT / "test/released_names.txt").read_text())}


def sample(lab, name):
    return lab.capture(ROOT / "captures" / f"{name}.pcapng")


def test_fields_keep_their_names_and_types(lab):
    rows = [line.split("\t") for line in lab.output(["tshark", "-G", "fields"]).splitlines()]
    assert RELEASED["fields"] <= {f"{row[2]}:{row[3]}" if row[0] == "F" else row[2] for row in rows}


def test_preferences(lab):
    assert RELEASED["preferences"] <= set(
        re.findall(r"(?m)^#(imsconf\.\w+):", lab.output(["tshark", "-G", "defaultprefs"])))


@pytest.mark.parametrize("settings, edition, test_case", [
    ("imsconf.edition: 3\nimsconf.test_case: 19.4.1\nimsconf.a8: yes\n", 3, "19.4.1"),
    # Wireshark 4.0 stores a choice by its description.
    ("imsconf.edition: 1 (oldest)\nimsconf.test_case: 10.3 (beside a held call, 5G)\n"
     "imsconf.scope: All calls\n", 1, "10.3")])
def test_stored_preferences(lab, settings, edition, test_case):
    folder = lab.path()
    folder.mkdir()
    (folder / "preferences").write_text(settings)
    done = lab.run(["tshark", "-q", "-r", sample(lab, "a6-pass"), "-z", "imsconf,json"],
                   env={**lab.environment, "WIRESHARK_CONFIG_DIR": str(folder)})
    report = json.loads(done.stdout)
    assert (done.stderr, report["edition"], report["test_case"]) == ("", edition, test_case)


def test_flags(lab):
    assert RELEASED["flags"] <= set(re.findall(r"--?[a-zA-Z][a-z-]*", lab.imsconf("--help").stdout))


def keys(value, path=""):
    if isinstance(value, list):
        return {key for item in value for key in keys(item, path)}
    if not isinstance(value, dict):
        return set()
    return {key for name, item in value.items()
            for key in {path + name} | keys(item, f"{path}{name}.")}


def test_json_keys(lab):
    names = ["held-call-fail", "a7-location-fail", "held-call-pass"]
    report = json.loads(lab.imsconf("-f", "json", "-t", "10.3",
                                    *[sample(lab, name) for name in names]).stdout)
    assert {"schema", "summary.verdict", "captures"} <= keys(report)
    assert RELEASED["json"] - keys(report["captures"]) == set()
    assert report["schema"] == 1


def test_statistics(lab):
    options = [word for name in ("text", "json", "junit", "html", "tree")
               for word in ("-z", f"imsconf,{name}")]
    text = lab.tshark(sample(lab, "a6-fail"), "-q", *options)
    assert [mark for mark in ("Failures by rule", '"failures_by_rule"', "<testsuite", "<html",
                              "Verdicts by message") if mark not in text] == []
