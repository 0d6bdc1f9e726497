"""The imsconf command."""
import contextlib
import json
import os
import pty
import re
import subprocess
from xml.etree import ElementTree

import pytest

from calls import ordinary, sample, until
from lab import Lab, ROOT


@pytest.fixture(scope="module")
def good(lab):
    return lab.capture(sample("a6-pass"))


@pytest.fixture(scope="module")
def bad(lab):
    return lab.capture(sample("a6-fail"))


def assert_refused(result, cause):
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr and result.stderr.count("\n") == 1


def test_exit_codes(lab, good, bad):
    assert lab.imsconf(good).returncode == 0
    assert lab.imsconf(bad).returncode == 1
    assert lab.imsconf(lab.capture(until(sample("a6-pass"), "180"))).returncode == 3
    nothing = lab.imsconf(lab.capture(ordinary()))
    assert nothing.returncode == 3 and "Nothing was judged" in nothing.stdout


def test_flags_reach_the_plugin(lab, good):
    output = lab.path()
    result = lab.imsconf("--test-case", "19.4.1", "--declare", "A8,-A15", "--edition", "2",
                         "--rules", lab.file("[ack.via.branch]\nseverity=off"), "--format", "json",
                         "-o", output, good)
    report = json.loads(output.read_text())
    assert (result.returncode, result.stdout) == (1, "")
    assert [report[key] for key in ("test_case", "declared", "edition", "rules_off")] == [
        "19.4.1", ["A8", "-A15"], 2, ["ack.via.branch"]]
    assert lab.imsconf("--declare", "-A15", good).returncode == 0


def test_several_captures_make_one_document(lab, good, bad):
    result = lab.imsconf("-f", "json", good, bad, good)
    assert result.returncode == 1
    assert [(each["title"], each["summary"]["verdict"])
            for each in json.loads(result.stdout)["captures"]] == [
        (str(good), "pass"), (str(bad), "fail"), (str(good), "pass")]
    assert len(ElementTree.fromstring(lab.imsconf("-f", "junit", good, bad).stdout)) == 2
    assert lab.imsconf("-f", "html", good, bad).stdout.count("<html") == 1


def test_unreadable_file_does_not_hide_the_others(lab, good):
    result = lab.imsconf("missing.pcap", good)
    assert result.returncode == 2 and "19.4.1: pass" in result.stdout


def test_capture_that_is_cut_short_is_reported_and_no_pass(lab, good):
    result = lab.imsconf(lab.file(good.read_bytes()[:-30]))
    assert result.returncode == 2 and "cut short" in result.stderr and "19.4.1" in result.stdout


def test_each_problem_gets_one_line(lab, good):
    empty = lab.path()
    empty.mkdir()
    for arguments, cause in [
            ([], "no capture"), (["missing.pcap"], "No such file"), ([empty], "a folder"),
            ([lab.file("")], "empty"), ([lab.file("just words\n")], "neither a capture"),
            ([lab.file(bytes(range(256)))], "neither a capture"),
            (["--tshark", "/missing/tshark", good, good], "not found"),
            (["--bogus", good], "--bogus"), (["--declare", "A4", good], "A4"),
            (["--edition", "9", good], "edition"),
            (["--test-case", "1", good], "--list-test-cases"),
            (["--format", "pdf", good], "junit"), (["--rules", "missing.ini", good], "missing.ini"),
            (["--filter", "no such", good], "invalid"), (["-o", good, good], "inputs"),
            (["-o", "/missing/report", good], "cannot write"), (["--explain", "a.b.c"], "no rule"),
            (["-", "-"], "only once"), (["-i", "lo", good], "either"), (["/dev/null"], "device"),
            (["--save", "new.pcap", good], "need -i"), (["-i", "lo", "--save", good], "new file")]:
        assert_refused(lab.imsconf(*arguments), cause)


def test_plugin_that_is_missing_or_for_another_wireshark():
    bare = Lab(with_plugin=False)
    capture = bare.capture(sample("a6-pass"))
    assert_refused(bare.imsconf(capture), "did not load the plugin")
    other = bare.file('#!/bin/sh\n[ "$1" = --version ] && echo "TShark (Wireshark) 9.8.7" && exit\n'
                      'exec tshark "$@"\n')
    other.chmod(0o755)
    assert_refused(bare.imsconf("--tshark", other, capture), "tshark is 9.8.7")
    bare.plugin.write_text("damaged")
    assert_refused(bare.imsconf(capture), "did not load")
    bare.close()


def test_explain(lab):
    text = lab.imsconf("--explain", "invite.supported.timer").stdout
    assert "A4 AND A26 AND NOT (A6 OR A7 OR A19 OR A20 OR A21)" in text and "RFC 4028" in text


def on_terminal(lab, *arguments, **variables):
    """What the command writes to a terminal."""
    reader, terminal = pty.openpty()
    with subprocess.Popen([lab.command, *arguments], stdout=terminal, stderr=terminal,
                          **lab.options(env={**lab.environment, **variables})):
        os.close(terminal)
        text = b""
        with open(reader, "rb", buffering=0) as screen, contextlib.suppress(OSError):
            while piece := screen.read(4096):
                text += piece
    return text.decode()


def test_colour_only_on_a_terminal(lab, bad):
    colour = re.compile("\x1b\\[[0-9;]*m")
    plain = lab.imsconf(bad).stdout
    assert not colour.search(plain)
    assert colour.search(on_terminal(lab, bad, NO_COLOR=""))
    assert not colour.search(on_terminal(lab, bad, NO_COLOR="1"))
    assert not colour.search(on_terminal(lab, "-f", "json", bad))
    report = lab.path()
    on_terminal(lab, "-o", report, bad)
    assert report.read_text() == plain


def test_progress_within_a_file_only_on_a_terminal(lab):
    """The plugin tells its position at frame 1024, which is the middle of this file."""
    capture = lab.capture([bytes(60)] * 2047)
    slow = lab.file('#!/bin/sh\ntshark "$@"\nsleep 1.3\n')
    slow.chmod(0o755)
    assert lab.imsconf("--tshark", slow, capture).stderr == ""
    assert re.search("0 of 1 captures read, judging (49|50)%",
                     on_terminal(lab, "--tshark", slow, capture))


def test_short_options_take_their_value_with_or_without_a_blank(lab):
    assert "edition 2 has no" in lab.imsconf("-j2", "-e2", "--explain", "-j3").stderr
    assert "-j2: No such file" in lab.imsconf("-d-A15", "--title", "--", "--", "-j2").stderr


def test_bash_completion(lab):
    def complete(*words):
        return lab.output(["bash", "-c", '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))\n'
                           '_imsconf "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"',
                           lab.capture(ROOT / "command" / "imsconf.bash"), lab.command,
                           *words]).split()

    assert complete("--no-") == ["--no-first-pass", "--no-keys"]
    assert complete("-f", "j") == complete("--format", "=", "j") == ["json", "junit"]
    assert "invite.via.rport" in complete("--explain", "invite.via.")
    assert "19.4.1" in complete("--test-case", "19.4")
    assert complete("-o", "") == []


def test_man_page_has_every_option(lab):
    page = (ROOT / "command" / "imsconf.1").read_text().replace("\\-", "-")
    options = set(re.findall(r"--[a-z-]+", lab.imsconf("--help").stdout))
    assert len(options) > 20 and options <= set(re.findall(r"--[a-z-]+", page))
