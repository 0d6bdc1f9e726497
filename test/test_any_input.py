"""Limits, damage and leaks."""
import gzip
import json
import re
import resource
import subprocess
import sys

import pytest

from calls import TCP, add, edited, sample, sub
from flow import Flow
from lab import BUILD, NULL_ESP, ROOT, findings
from packets import UPPER_PDU, Network, exported_pdu

BASE = sample("a6-location-pass", **TCP)
BOMB = "<!DOCTYPE p [<!ENTITY e0 'x'>" + "".join(
    f"<!ENTITY e{n + 1} '{f'&e{n};' * 10}'>" for n in range(12)) + "]>"


def nested(depth):
    opening = "".join(f"Content-Type: multipart/mixed;boundary=b{n}\n\n--b{n}\n"
                      for n in range(depth))
    closing = "".join(f"--b{n}--\n" for n in reversed(range(depth)))
    return sub("^--part--", f"--part\n{opening}\n{closing}--part--")


def capped():
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))


@pytest.mark.parametrize("edits, limit", [
    ([add("\n".join(["X: 1"] * 600))], "500 header lines"),
    ([add("X: " + "x" * 70000)], "65536 bytes of headers"),
    ([add("Route: <sip:a" + ";p" * 5000 + ">")], "256 values and parameters"),
    ([sub("^--part--", "--part\n\n" * 300 + "--part--")], "200 body parts"),
    ([nested(20)], "16 levels of nested"),
    ([sub("<gp:usage-rules/>", "<a>" * 100 + "</a>" * 100)], "64 levels of XML depth"),
    ([sub("<gp:usage-rules/>", "<a/>" * 40000)], "131072 bytes of XML"),
    ([sub("<presence", BOMB + "<presence"), sub("GPS", "&e12;")], "entity"),
    ([add("Content-Encoding: gzip"),
      sub(r"(?s)\n\n.*", f"\n\n{{hex {gzip.compress(bytes(3_000_000)).hex()}}}")], "unpacked body"),
    ([sub("^--part--", "--part\n\n" + ("x" * 999 + "\n") * 1100 + "--part--")],
     "1000000 bytes in a message")], ids=lambda value: value if isinstance(value, str) else "")
def test_past_a_limit_is_inconclusive(lab, edits, limit):
    flow = edited(BASE, "INVITE", *edits)
    capture = (lab.capture(Network().frames(flow.messages)) if "in a message" in limit else
               lab.capture([exported_pdu(message) for message in flow.messages], link=UPPER_PDU))
    report = json.loads(lab.output(["tshark", "-r", capture, "-q", "-z", "imsconf,json"],
                                   preexec_fn=capped))
    assert report["messages"][0]["verdict"] == "inconclusive"
    assert any(limit in finding["seen"] for finding in findings(report, "unchecked"))
    assert len(report["messages"]) == 3


@pytest.fixture(scope="module")
def calls(lab):
    return lab.capture(Flow([message for path in sorted((ROOT / "captures/source").glob("*.sip"))
                             for message in sample(path.stem, id=path.stem).messages]))


@pytest.mark.parametrize("seed", range(6))
def test_damaged_captures(lab, calls, seed):
    damaged = lab.path(".pcapng")
    lab.output(["editcap", "-E", ["0.0005", "0.003", "0.02"][seed % 3], "--seed", str(seed),
                "-o", "42", calls, damaged])
    result = lab.run(["tshark", "-r", damaged, "-V", "-2", *NULL_ESP, "-z", "imsconf,html",
                      "-o", "imsconf.scope:all"], errors="replace")
    assert result.returncode == 0 and "IMS Emergency Conformance" in result.stdout
    assert not re.search("(Dissector bug, protocol|Malformed Packet:) (IMSCONF|eCall)",
                         result.stdout + result.stderr)
    assert lab.report(damaged)["schema"] == 1


@pytest.mark.deep
def test_valgrind_finds_nothing_of_ours_across_reloads(lab, calls):
    requests = [("load", {"file": str(calls)}), ("frame", {"frame": 3, "proto": True})] * 2
    lines = [json.dumps({"jsonrpc": "2.0", "id": 1, "method": method, "params": params})
             for method, params in requests]
    result = lab.run(["valgrind", "--leak-check=full", "--keep-debuginfo=yes", "--num-callers=8",
                      "--fullpath-after=", "sharkd", "-"], input="\n".join(lines) + "\n",
                     env={**lab.environment, "G_SLICE": "always-malloc"})
    assert result.stdout.count("IMS Emergency Conformance") == 2 and "HEAP SUMMARY" in result.stderr
    # The first reader of a file makes libwiretap allocate for it, and sharkd closes no file.
    ours = [block for block in re.split(r"(?m)^==\d+== $", result.stderr)
            if f"{ROOT}/plugin/" in block and not re.search("register|file_read", block)]
    assert not ours, "".join(ours)


@pytest.mark.deep
def test_unit_tests_and_fuzz_targets_under_sanitizers():
    build = BUILD / "sanitize"
    for command in (["cmake", "-S", ROOT, "-B", build, "-DCMAKE_C_COMPILER=clang",
                     "-DIMSCONF_TESTS=ON", "-DIMSCONF_SANITIZE=ON", "-DIMSCONF_WERROR=ON"],
                    ["cmake", "--build", build, "--parallel", "2", "--target", "test_programs"],
                    [build / "test" / "unit_tests"],
                    [sys.executable, ROOT / "tools" / "fuzz.py", build, "0"]):
        result = subprocess.run(command, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr
