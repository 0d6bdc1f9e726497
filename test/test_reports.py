"""The four report formats, and the statistics."""
import json
import re
import subprocess
from xml.etree import ElementTree

import pytest

from calls import add, edited, msd, put, put_msd, relocated, sample, sub
from flow import Flow

FORMATS = ["text", "json", "junit", "html"]
FAILING = sample("a7-location-fail")
HOSTILE = edited(sample("a6-pass"), "INVITE",
                 add('Require: <script>x</script>"&\\ \x1b[2J \udcff \x00 \u202e ]]>'))


def report(lab, flow, option, **options):
    return lab.tshark(flow, "-q", "-z", f"imsconf,{option}", **options)


def test_text_gives_steps_then_failures(lab):
    text = report(lab, FAILING, "text")
    assert re.search(r"(?s)test case 19\.1\.1: fail at step C\.22-1.*C\.22-1 +5  fail .*"
                     r"Failures by rule\n  invite\.via\.sent-by-protected .*frame 5: Via port",
                     text)


def test_json_has_the_promised_keys(lab):
    document = lab.report(FAILING)
    message = document["messages"][2]
    assert document["schema"] == 1 and document["summary"]["verdict"] == "fail"
    assert (message["frame"], message["method"], message["verdict"]) == (5, "INVITE", "fail")
    assert "A7" in message["conditions"]
    assert all(set(finding) >= {"rule", "result", "expected", "seen", "clause"}
               for finding in message["findings"])
    assert document["test_cases"][0]["ue"] == "192.0.2.10"


def test_junit_counts_match_its_cases(lab):
    suite = ElementTree.fromstring(report(lab, FAILING, "junit")).find("testsuite")
    assert int(suite.get("tests")) == len(suite.findall("testcase")) == 6
    assert int(suite.get("failures")) == len(suite.findall("testcase/failure")) == 2
    empty = ElementTree.fromstring(report(lab, Flow(), "junit"))
    assert empty.find("testsuite/testcase/skipped") is not None


@pytest.mark.parametrize("format", FORMATS)
def test_report_states_what_it_rests_on(lab, format):
    text = report(lab, FAILING, format, edition=2, a8="yes", a15="no",
                  rules_file=lab.file("[bye.via.branch]\nseverity = off\n"))
    version = lab.imsconf("--version").stdout.split()[1]
    assert all(part in text for part in (version, "A8", "-A15", "bye.via.branch"))
    assert re.search(r'edition\W+2', text)


@pytest.mark.parametrize("format", FORMATS)
def test_packet_text_stays_text(lab, format):
    text = report(lab, HOSTILE, format)
    assert not set("\x1b\x00\u202e") & set(text) and r"x1b[2J" in text and "xff" in text
    if format == "json":
        assert "<script>" in str(json.loads(text)["messages"][0]["findings"])
    if format == "junit":
        assert "<script>" in ElementTree.fromstring(text).findall(".//failure")[1].text
    if format == "html":
        assert "<script" not in text


def test_tree_escapes_bad_bytes(lab):
    assert r"\x1b[2J \xff \x00" in lab.judge(HOSTILE, fields=["seen"])["INVITE"]["seen"][0].replace(
        "\\\\", "\\")


def test_display_filter(lab):
    flow = Flow(relocated(FAILING, 1).messages + sample("a6-pass").messages)
    document = json.loads(report(lab, flow, "json,ip.addr in {192.0.2.10, 192.0.2.11}"))
    assert document["summary"]["verdict"] == "pass" and len(document["test_cases"]) == 1


@pytest.mark.parametrize("option, cause", [("xml", "text, json"), ("text,no such", "invalid")])
def test_bad_option_is_an_error(lab, option, cause):
    result = lab.run(["tshark", "-r", lab.capture(FAILING), "-q", "-z", f"imsconf,{option}"])
    assert result.returncode != 0 and cause in result.stderr


def test_statistics(lab):
    text = report(lab, FAILING, "tree")
    assert re.search(r"(?s)Verdicts by test case +1 .* 19\.1\.1 +1 .* fail +1 ", text)
    assert re.search(r"invite\.geolocation-routing\.yes +1 ", text)


@pytest.mark.deep
def test_html_in_a_browser(lab, tmp_path):
    text = report(lab, Flow(relocated(HOSTILE, 1).messages + FAILING.messages), "html")
    assert not re.search(r"<[^>]*\b(src|href)=|url\(", text)
    (tmp_path / "report.html").write_text(text)
    page = subprocess.run(
        ["chromium", "--headless", "--disable-gpu", "--no-sandbox", "--no-first-run",
         "--disable-background-networking", "--disable-component-update", "--disable-sync",
         f"--user-data-dir={tmp_path}/profile", "--dump-dom", f"file://{tmp_path}/report.html"],
        capture_output=True, text=True, timeout=120).stdout
    assert page.count("<svg") == 2 and "<script" not in page
    assert '<mark class="fail">192.0.2.10:6401</mark>' in page
