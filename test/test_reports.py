"""The four report formats, and the statistics."""
import html
import json
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from calls import add, dropped, edited, put, rejected, relocated, sample, sub
from flow import Flow
from reports import FORMATS, all_formats, split_formats, together

REFUSED = rejected("403 Forbidden")
# The network repeats its 200, and the UE hangs up without having sent ACK.
NO_ACK = dropped(sample("a6-pass"), "ACK")
NO_ACK.messages[NO_ACK.index("200"):NO_ACK.index("200")] = [NO_ACK["200"]] * 11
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


def test_reports_open_with_the_attempts(lab):
    reports = all_formats(lab, together(REFUSED, FAILING))
    attempts = json.loads(reports["json"])["attempts"]
    assert [(each["kind"], each["outcome"], each["status"], each["frame"], each["end_frame"])
            for each in attempts[:2]] == [("registration", "succeeded", 200, 1, 4),
                                          ("call", "rejected", 403, 5, 7)]
    assert attempts[1]["ue"] == "10.0.0.10" and "403 Forbidden" in attempts[1]["text"]
    for text in reports["text"], html.unescape(reports["html"]):
        places = [text.index(each["text"]) for each in attempts]
        assert places == sorted(places) and places[-1] < text.index("test case 19.1.1")


def test_a_correct_ue_whose_call_is_refused_does_not_pass(lab):
    reports = all_formats(lab, REFUSED)
    summary = json.loads(reports["json"])["summary"]
    assert (summary["verdict"], summary["fail"]) == ("inconclusive", 0)
    assert ElementTree.fromstring(reports["junit"]).find(".//skipped") is not None
    assert "no emergency call" not in "".join(reports.values())


def test_flow_findings_are_listed_like_others(lab):
    reports = all_formats(lab, lab.capture(NO_ACK, microseconds_apart=3_000_000))
    document = json.loads(reports["json"])
    [finding] = [each for each in document["flow_findings"] if each["result"] == "fail"]
    rule = finding["rule"]
    assert rule.startswith("flow.ack.") and finding["seen"] and finding["clause"]
    assert document["summary"]["verdict"] == "fail"
    assert document["summary"]["failures_by_rule"] == {rule: 1}
    assert re.search(rf"Failures by rule\n  {rule} .*\n    frame {finding['frame']}: ",
                     reports["text"])
    suite = ElementTree.fromstring(reports["junit"]).find("testsuite")
    assert rule in suite.find("testcase[@classname='imsconf.flow']/failure").text
    assert int(suite.get("failures")) == len(suite.findall("testcase/failure"))
    ladder = re.search(r'(?s)<svg class="ladder".*?</svg>', reports["html"])[0]
    assert re.search(rf">frame {finding['frame']}<.*\n.*fail: {rule}<", ladder)


def test_ladder_has_the_registration_the_times_and_the_deciding_frame(lab):
    page = report(lab, lab.capture(REFUSED, microseconds_apart=250_000), "html")
    [ladder] = re.findall(r'(?s)<svg class="ladder".*?</svg>', page)
    words = " | ".join(ElementTree.fromstring(ladder).itertext())
    assert re.search(r"(?s)REGISTER \| -1 s \| frame 1 .*INVITE \| 0 s \| frame 5 .*"
                     r"403[^|]* \| 0.5 s \| frame 7 [|\s]*call rejected", words)


def test_junit_names_are_unique(lab):
    twice = Flow(sample("a6-pass").messages + sample("a6-pass", id="second", spi="77").messages)
    result = lab.imsconf("-f", "junit", lab.capture(twice), lab.capture(twice))
    names = [test.get("name") for test in ElementTree.fromstring(result.stdout).iter("testcase")]
    assert len(names) == len(set(names)) and sum(" UE " in name for name in names) >= 4


@pytest.mark.parametrize("format", FORMATS)
def test_several_captures_open_with_a_line_for_each_and_the_test_cases(lab, format):
    cut = lab.file(lab.capture(sample("a7-pass")).read_bytes()[:-20], ".pcapng")
    files = [lab.capture(sample("a7-location-pass")), lab.capture(FAILING), cut, "gone.pcap"]
    text = lab.imsconf("-f", format, *files).stdout
    if format == "text":
        assert [line.split()[:2] for line in text.splitlines()[1:5]] == [
            [verdict, f"{file}:"]
            for verdict, file in zip(["PASS", "FAIL", "INCONCLUSIVE", "INCONCLUSIVE"], files)]
        assert re.search(r"(?s)\n  19\.1\.1 +1 +1 +0 .*Not run:.* 19\.4\.1\b", text)
    if format == "json":
        document = json.loads(text)
        rows = {row["id"]: row for row in document["test_cases"]}
        assert (rows["19.1.1"]["pass"], rows["19.1.1"]["fail"]) == (1, 1)
        assert (rows["19.1.1"]["verdict"], rows["19.4.1"]["verdict"]) == ("fail", "not run")
        assert [bool(each["error"]) for each in document["captures"]] == [False, False, True, True]
        assert document["captures"][3].keys() == document["captures"][0].keys()
    if format == "junit":
        for suite, errors in zip(ElementTree.fromstring(text), [0, 0, 1, 1], strict=True):
            assert int(suite.get("errors")) == len(suite.findall("testcase/error")) == errors
            assert int(suite.get("tests")) == len(suite.findall("testcase"))
    if format == "html":
        overview = text[:text.index("<hr>")]
        assert "gone.pcap</td><td>Error: No such file" in overview
        assert re.search(r"<td>19\.4\.1</td><td[^>]*>not run<", overview)


def test_finding_in_a_log_gives_the_line(lab):
    invite = edited(sample("a6-pass"), "INVITE", put("Max-Forwards", "0"))["INVITE"].wire()
    log = lab.file(b"modem starts\r\ndialling\r\n\r\n" + invite, ".txt")
    assert "frame 1, line 6: Max-Forwards is 0" in lab.imsconf(log).stdout
    assert json.loads(lab.imsconf("-f", "json", log).stdout)["messages"][0]["line"] == 4


def test_live_lines(lab):
    lines = report(lab, edited(REFUSED, "INVITE", put("Max-Forwards", "0")), "live").splitlines()
    assert [line.split()[1] for line in lines] == ["succeeded", "fail", "rejected"]
    assert "frame 5: invite.max-forwards" in lines[1] and "403" in lines[2]


def test_large_report_goes_through_a_temporary_file(lab):
    padded = edited(sample("a6-pass"), "INVITE", add("Subject: " + "x" * 40_000))
    flow = together(*[edited(padded, "INVITE", sub("^Max-Forwards: 70", f"Max-Forwards: {n + 1}"))
                      for n in range(60)])
    seen = [finding["seen"] for message in lab.report(flow)["messages"]
            for finding in message["findings"] if finding["rule"].startswith("invite.max-forwards")]
    assert [text.split()[-1] for text in seen] == [str(n + 1) for n in range(60)]


# Each call has 11 frames, so that tshark -M 11 resets between them.
RESET_CALLS = together(FAILING, sample("a7-pass"), FAILING)


def test_reports_survive_resets(lab):
    whole = json.loads(all_formats(lab, RESET_CALLS)["json"])
    reports = all_formats(lab, RESET_CALLS, "-M", "11")
    parts = json.loads(reports["json"])
    assert parts["summary"] == whole["summary"] and "3 separate parts" in parts["notes"][-1]
    for key, detail in ("attempts", "outcome"), ("test_cases", "verdict"), ("messages", "verdict"):
        assert [each[detail] for each in parts[key]] == [each[detail] for each in whole[key]]
    names = [test.get("name") for test in ElementTree.fromstring(reports["junit"]).iter("testcase")]
    assert len(names) == len(set(names))
    assert reports["html"].count('class="ladder"') == reports["text"].count(", test case 19") == 3
    assert re.search(r"Verdicts by test case +3 ", lab.tshark(RESET_CALLS, "-M", "11", "-q", "-z",
                                                              "imsconf,tree"))


@pytest.mark.deep
def test_valgrind_finds_nothing_in_reports_across_resets(lab):
    flow = together(sample("ecall-automatic-pass"), FAILING, REFUSED)
    options = [word for name in ["live", *FORMATS, "tree"] for word in ("-z", f"imsconf,{name}")]
    result = lab.run(["valgrind", "--error-exitcode=9", "--undef-value-errors=no",
                      "--keep-debuginfo=yes", "tshark", "-M", "9", "-q", *options,
                      "-o", "imsconf.report_mask:TRUE", "-r", lab.capture(flow)],
                     env={**lab.environment, "G_SLICE": "always-malloc"})
    assert result.returncode == 0 and "ERROR SUMMARY: 0 errors" in result.stderr, result.stderr
    assert "separate parts" in split_formats(result.stdout)["html"]


@pytest.mark.deep
@pytest.mark.skipif(not all(map(shutil.which, ["wireshark", "xvfb-run", "xdotool", "openbox"])),
                    reason="needs the gui_packages of tools/setup.sh")
def test_tools_menu_saves_the_html_report(lab):
    capture = lab.capture(REFUSED)
    script = f"""
        openbox & wireshark -o capture.no_interface_load:TRUE -r {capture} &
        trap 'kill $(jobs -p)' EXIT
        wait_for() {{ timeout "$1" xdotool search --sync --onlyvisible --name "$2"; }}
        wait_for 90 {capture.name}
        # A busy GUI drops keys.
        for _ in 1 2 3 4 5; do
            xdotool sleep 3 key Escape alt+t sleep 1 key Up Return
            wait_for 15 "Save IMS" && break
        done
        for _ in $(seq 20); do
            [ -s imsconf-report.html ] || xdotool sleep 1 key Return sleep 2
        done"""
    lab.run(["xvfb-run", "-a", "bash", "-c", script])
    assert (lab.folder / "imsconf-report.html").read_text() == report(lab, capture, "html")


def test_statistics(lab):
    text = report(lab, FAILING, "tree")
    assert re.search(r"(?s)Attempts +2 .* call succeeded +1 .*Frame 5, UE 192\.0\.2\.10: ", text)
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
    assert page.count("Ladder diagram") == 2 and "<script" not in page
    assert '<mark class="fail">192.0.2.10:6401</mark>' in page
