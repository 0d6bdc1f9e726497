"""SIPp places emergency calls on loopback, tshark captures them, and the plugin judges them."""
import contextlib
import socket
import subprocess
import time
from pathlib import Path

import pytest

LOOPBACK = "127.0.0.1"


def free_ports(count):
    with contextlib.ExitStack() as stack:
        sockets = [stack.enter_context(socket.socket(type=socket.SOCK_DGRAM)) for _ in range(count)]
        for each in sockets:
            each.bind((LOOPBACK, 0))
        return [each.getsockname()[1] for each in sockets]


@contextlib.contextmanager
def running(arguments, **options):
    with subprocess.Popen(arguments, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def test_sipp_call(lab, tmp_path):
    caller, callee = free_ports(2)
    capture = tmp_path / "live.pcapng"
    sipp = ["sipp", "-i", LOOPBACK, "-nostdin", "-timeout", "30"]
    with running(["tshark", "-i", "lo", "-f", f"udp and port {callee} and port {caller}",
                  "-a", "duration:12", "-w", capture], stderr=subprocess.PIPE, text=True) as tshark:
        while not capture.exists() or not capture.stat().st_size:
            if tshark.poll() is not None:
                pytest.skip(f"this user may not capture on loopback: {tshark.stderr.read()}")
            time.sleep(0.1)
        with running([*sipp, "-sn", "uas", "-p", str(callee)], stdout=subprocess.DEVNULL):
            for supported in ("100rel", "timer"):
                subprocess.run([*sipp, "-sf", Path(__file__).parent / "sipp_caller.xml", "-m", "1",
                                "-p", str(caller), "-key", "supported", supported,
                                f"{LOOPBACK}:{callee}"], check=True, stdout=subprocess.DEVNULL)
            tshark.wait(30)
    report = lab.report(capture, "-d", f"udp.port=={callee},sip")
    assert [(case["id"], case["verdict"]) for case in report["test_cases"]] == [
        ("19.4.1", "pass"), ("19.4.1", "fail")]
    assert report["summary"]["failures_by_rule"] == {"invite.supported.100rel": 1}
