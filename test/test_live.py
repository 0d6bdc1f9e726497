"""SIPp places emergency calls on loopback, and the command judges them live."""
import contextlib
import json
import os
import select
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest

from sandbox import NOBODY

LOOPBACK = "127.0.0.1"
SIPP = ["sipp", "-i", LOOPBACK, "-nostdin", "-timeout", "30"]


def free_ports(count):
    with contextlib.ExitStack() as stack:
        sockets = [stack.enter_context(socket.socket(type=socket.SOCK_DGRAM)) for _ in range(count)]
        for each in sockets:
            each.bind((LOOPBACK, 0))
        return [each.getsockname()[1] for each in sockets]


@contextlib.contextmanager
def running(arguments, **options):
    with subprocess.Popen(arguments, start_new_session=True, **options) as process:
        try:
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


@contextlib.contextmanager
def judging_live(lab, port, *arguments):
    """Root's Wireshark ignores the plugin just built, so root lends nobody the right to capture."""
    lender = ["setpriv", f"--reuid={NOBODY}", f"--regid={NOBODY}", "--clear-groups",
              "--inh-caps=+net_raw", "--ambient-caps=+net_raw"] * (os.geteuid() == 0)
    if subprocess.run([*lender, "dumpcap", "-i", "lo", "-L"], capture_output=True).returncode:
        pytest.skip("this user may not capture on loopback")
    saved = lab.path(".pcapng")
    with running([*lender, lab.command, "-i", "lo", "--capture-filter", f"udp port {port}",
                  "--save", saved, *arguments], env=lab.environment, cwd=lab.folder, bufsize=0,
                 stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        read_until(process.stderr, b"Ctrl-C")
        while not saved.exists() or not saved.stat().st_size:
            assert process.poll() is None
            time.sleep(0.05)
        yield process, saved


def read_until(pipe, *texts):
    seen = b""
    while not all(text in seen for text in texts):
        assert select.select([pipe], [], [], 60)[0] and (piece := pipe.read(4096)), seen
        seen += piece


def place_call(caller, callee, supported):
    with running([*SIPP, "-sn", "uas", "-p", str(callee)], stdout=subprocess.DEVNULL):
        subprocess.run([*SIPP, "-sf", Path(__file__).parent / "sipp_caller.xml", "-m", "1",
                        "-p", str(caller), "-key", "supported", supported, f"{LOOPBACK}:{callee}"],
                       check=True, stdout=subprocess.DEVNULL)


def test_calls_are_judged_as_they_happen_and_ctrl_c_writes_the_report(lab):
    caller, callee = free_ports(2)
    output = lab.path(".json")
    with judging_live(lab, callee, "-o", output) as (process, saved):
        place_call(caller, callee, "100rel")
        read_until(process.stdout, b"urn:service:sos")
        place_call(caller, callee, "timer")
        read_until(process.stdout, b"invite.supported.100rel")
        assert not output.exists()
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        assert process.wait(60) == 1
    report = json.loads(output.read_text())
    assert [(case["id"], case["verdict"]) for case in report["test_cases"]] == [
        ("19.4.1", "pass"), ("19.4.1", "fail")]
    assert report["summary"]["failures_by_rule"] == {"invite.supported.100rel": 1}
    assert report["messages"] == json.loads(lab.imsconf("-f", "json", saved).stdout)["messages"]


def test_live_lines_stay_out_of_a_report_on_standard_output(lab):
    caller, callee = free_ports(2)
    with judging_live(lab, callee, "-f", "json") as (process, _):
        place_call(caller, callee, "timer")
        read_until(process.stderr, b"invite.supported.100rel")
        process.terminate()  # only the command, as a service manager does
        assert json.loads(process.communicate(timeout=60)[0])["summary"]["verdict"] == "fail"


def test_interface_that_does_not_exist(lab):
    result = lab.imsconf("-i", "no-such-interface")
    assert result.returncode == 2 and "imsconf: no-such-interface: " in result.stderr
