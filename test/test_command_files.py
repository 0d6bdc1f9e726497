"""What the imsconf command reads and writes, and what it must leave alone."""
import gzip
import json
import os
import resource
import signal
import stat
import subprocess
from xml.etree import ElementTree

import pytest

from calls import K, OP, OPC, edited, sample, sub

GREEN = "the last run passed\n"


@pytest.fixture(scope="module")
def good(lab):
    return lab.capture(sample("a6-pass"))


@pytest.fixture
def folder(lab):
    path = lab.path()
    path.mkdir()
    path.chmod(0o777)
    return path


def put(path, content):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    path.chmod(0o666)
    return path


def script(lab, text):
    path = lab.file(f"#!/bin/sh\n{text}\n")
    path.chmod(0o777)
    return path


def test_captures_and_files_that_the_run_reads_are_not_written_over(lab, good, folder):
    capture, log = good.read_bytes(), sample("a6-pass")["INVITE"].wire()
    target = folder / "target"
    (folder / "link").symlink_to(target)
    configuration = {**lab.environment, "WIRESHARK_CONFIG_DIR": str(folder)}
    put(folder / "preferences", f"imsconf.rules_file: {target}\n")
    for content, arguments, options in [
            (capture, [], {}), (capture[:20], [], {}), (gzip.compress(capture), [], {}),
            (log, [], {}), (log.decode().encode("utf-16"), [], {}),
            (capture, ["--list-rules"], {}), (capture, ["--edition", "0"], {}),
            (b"words", [folder / "link"], {}), (b"#", ["--rules", folder / "link"], {}),
            (b"#", ["--test-cases", target], {}), (b"#", ["--usim-file", target], {}),
            (b"#", ["--set", f"tls.keylog_file:{target}"], {}),
            (b"#", [], dict(env=configuration))]:
        put(target, content)
        result = lab.imsconf("-o", target, good, *arguments, **options)
        assert (result.returncode, target.read_bytes()) == (2, content), arguments
        assert "will not write" in result.stderr
    with target.open() as stream:
        assert "inputs" in lab.imsconf("-o", target, "-", stdin=stream).stderr


@pytest.mark.parametrize("name, beginning", [
    ("r.json", '{"schema"'), ("r.XML", "<?xml"), ("r.html", "<!DOCTYPE"), ("r.txt", "")])
def test_format_follows_the_extension_and_a_report_replaces_a_report(lab, folder, name, beginning):
    report = folder / name
    assert lab.imsconf("-o", report, lab.capture(sample("a6-fail"))).returncode == 1
    assert report.read_text().startswith(beginning) and "invite.via.rport" in report.read_text()
    assert lab.imsconf("-fjson", "-o", report, "missing.pcap").returncode == 2
    assert json.loads(report.read_text())["summary"]["verdict"] != "pass"


def test_report_keeps_links_and_permissions(lab, folder):
    report, link = put(folder / "report", GREEN), folder / "link"
    link.symlink_to("report")
    report.chmod(0o606)
    assert lab.imsconf("-o", link, "--list-rules").returncode == 0
    assert link.is_symlink() and "invite.via" in report.read_text()
    assert stat.S_IMODE(report.stat().st_mode) == 0o606
    assert lab.imsconf("-o", "/dev/null", "--list-rules").returncode == 0
    assert lab.imsconf("-o", "/dev/full", "--list-rules").returncode == 2


def test_report_is_written_whole_or_not_at_all(lab, good, folder):
    """The limit on a file's size lets each capture's part through, but not their sum."""
    size = len(lab.imsconf("-f", "json", good).stdout) * 3 // 2
    report = put(folder / "report.json", GREEN)
    result = lab.imsconf("-o", report, good, good, preexec_fn=lambda: resource.setrlimit(
        resource.RLIMIT_FSIZE, (size, size)))
    assert result.returncode == 2 and "cannot write" in result.stderr
    assert list(folder.iterdir()) == [report] and report.read_text() == GREEN


def test_interrupted_run_leaves_nothing_behind(lab, good, folder):
    started = lab.path()
    os.mkfifo(started)
    started.chmod(0o666)
    slow = script(lab, f"exec sleep 60 3> {started}")
    with subprocess.Popen([lab.command, "--tshark", slow, "-o", folder / "report", good],
                          **lab.options(env={**lab.environment, "TMPDIR": str(folder)})) as process:
        with started.open() as pipe:
            process.send_signal(signal.SIGINT)
            assert process.wait(20) == -signal.SIGINT
            assert pipe.read() == ""
    assert list(folder.iterdir()) == []


@pytest.mark.parametrize("form", ["text", "json", "junit", "html"])
def test_failed_run_replaces_the_last_report(lab, good, folder, form):
    crash = script(lab, "kill -KILL $$")
    for arguments, cause in [
            (["missing.pcap"], "No such file"), ([lab.file("")], "empty file"),
            (["--rules", "missing.ini", good], "missing.ini"),
            (["--tshark", "/missing/tshark", good], "not found"),
            (["--tshark", crash, good], "did not finish")]:
        report = put(folder / "report", GREEN)
        assert lab.imsconf("-f", form, "-o", report, *arguments).returncode == 2
        assert cause in report.read_text()
        if form == "junit":
            assert len(ElementTree.parse(report).findall(".//testcase/error")) == 1
        if form == "json":
            assert json.loads(report.read_text())["summary"]["verdict"] != "pass"


def test_capture_that_is_cut_short_never_passes(lab, good):
    cut = lab.file(good.read_bytes() + b"\x06\0\0\0\x40\0\0\0\0")
    results = {form: lab.imsconf("-f", form, cut) for form in ("text", "json", "junit", "html")}
    assert all(each.returncode == 2 and "cut short" in each.stdout for each in results.values())
    summary = json.loads(results["json"].stdout)["summary"]
    assert (summary["verdict"], summary["judged"]) == ("inconclusive", 3)
    assert ElementTree.fromstring(results["junit"].stdout).find(".//error") is not None


def test_name_of_an_unreadable_file_is_masked(lab):
    for masking in (["--mask"], ["--set", "imsconf.report_mask:TRUE"]):
        report = lab.imsconf(*masking, "-f", "json", "001010000000001.pcap").stdout
        assert "No such file" in report and "001010000000001" not in report


def test_standard_input_and_output(lab, good):
    for path in (good, lab.file(sample("a6-pass")["INVITE"].wire())):
        result = lab.run(["sh", "-c", f"cat {path} | {lab.command} -j2 -f json -o - -"])
        report = json.loads(result.stdout)
        assert (report["title"], report["messages"][0]["method"]) == ("standard input", "INVITE")
    assert lab.run(["bash", "-c", f"{lab.command} <(cat {good})"]).returncode == 0
    assert "empty" in lab.imsconf("-", stdin=subprocess.DEVNULL).stderr
    assert not (lab.folder / "-").exists()


def test_folder_means_the_captures_in_it(lab, good, folder):
    put(folder / "b-no-extension", good.read_bytes())
    put(folder / "a.log", sample("a6-fail")["INVITE"].wire())
    put(folder / "c.pcap", b"")
    put(folder / "README.md", "Notes on the run\n")
    put(folder / "settings.json", '{"a": 1}')
    put(folder / "program", lab.command.read_bytes())
    put(folder / ".hidden.pcap", b"")
    (folder / "older").mkdir()
    names = [str(folder / name) for name in ("a.log", "b-no-extension", "c.pcap")]
    assert lab.imsconf("-o", folder / "report.html", folder).returncode == 2
    captures = json.loads(lab.imsconf("-f", "json", folder).stdout)["captures"]
    assert [each["title"] for each in captures] == names
    opening = lab.imsconf(folder).stdout.splitlines()[:8]
    for name, word in zip(names, ("fail", "pass", "empty")):
        assert any(name in line and word in line.lower() for line in opening)


def test_keys_come_from_anywhere_and_stand_on_no_command_line(lab):
    flow = edited(sample("a7-esp-pass"), "401", sub(r',\s*ck="\w+",\s*ik="\w+"', ""))
    capture, seen = lab.capture(flow), lab.path()
    spy = script(lab, f'cat /proc/$$/cmdline /proc/$PPID/cmdline > {seen}; exec tshark "$@"')
    keys = lab.file(f"# The lab's card\nk = {K}\r\nOPc={OPC}  # not OP\n")
    for arguments, variables in [
            (["--usim-k", K, f"--usim-op={OP}"], {"IMSCONF_USIM_OPC": "0" * 32}),
            (["--set", f"imsconf.usim_k:{K}", "--set", f"imsconf.usim_opc:{OPC}"], {}),
            (["--usim-file", keys], {"IMSCONF_USIM_K": "0" * 32}),
            ([], {"IMSCONF_USIM_K": K, "IMSCONF_USIM_OP": OP})]:
        result = lab.imsconf("--tshark", spy, *arguments, capture,
                             env={**lab.environment, **variables})
        assert result.returncode == 0, result.stdout
        assert "--tshark" in seen.read_text()
        assert not any(key in seen.read_text() + result.stdout for key in (K, OP, OPC))
    assert lab.imsconf(capture).returncode == 3


def test_mistake_in_the_key_file_quotes_no_key(lab, good):
    for text, cause in [(f"\n{K}\n", ":2: write K"), (f"K={K}\nK={K}", ":2:"), ("", "no line"),
                        (f"K={K}", "exactly one"), (f"K={K}0\nOP={OP}", "32 hex")]:
        result = lab.imsconf("--usim-file", lab.file(text), good)
        assert result.returncode == 2 and cause in result.stderr and K not in result.stderr
