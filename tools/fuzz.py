#!/usr/bin/python3
"""Runs the libFuzzer targets, seeded from the sample calls and the rules.

Usage: tools/fuzz.py BUILD SECONDS [TARGET...]
BUILD is a clang build with -DIMSCONF_TESTS=ON -DIMSCONF_SANITIZE=ON. Each target runs for SECONDS;
with 0, for a fixed number of inputs from a fixed seed. Findings land in BUILD/fuzz/.
"""
import os
import random
import re
import runpy
import subprocess
import sys
from pathlib import Path

from flow import Flow, Message, read_flow

ROOT = Path(__file__).resolve().parent.parent
SHORT_RUNS = {"log": 1000, "mime": 2000, "nas": 100, "rules": 100, "session": 600,
              "test_case": 120}


def framed(message: Message) -> bytes:
    """As test/fuzz/session.c reads a message."""
    ends = message.source, message.destination
    choice = ((message.source[0] == "192.0.2.1") + 2 * any(host == "192.0.2.20" for host, _ in ends)
              + 4 * (message.source[1] != 5060))
    return bytes([0xFF, choice]) + message.wire().replace(b"\xff", b"\xfe")


def logs() -> list[bytes]:
    """Some messages in each layout that the tests know."""
    layouts = runpy.run_path(str(ROOT / "test" / "log_layouts.py"))
    flows = [Flow(read_flow(ROOT / f"captures/source/{name}.sip").messages[first:first + 2])
             for name, first in [("a6-pass", 0), ("ecall-manual-pass", 4)]]
    return [layouts["written"](name, flow) for name in layouts["LAYOUTS"] for flow in flows]


def nas_sequence(chance: random.Random) -> bytes:
    """As test/fuzz/nas.c reads it: real message types, and small numbers for all else."""
    header = (ROOT / "plugin/timeline/nas_message.h").read_text()
    names = re.findall(r"(?m)^    (NAS_\w+),", header)[:-1]
    message_types = "NAS_MOBILITY_TYPE", "NAS_SESSION_TYPE"
    types = [int(digits, 16) for digits in re.findall(r"= 0x(\w\w),", header)]
    return b"".join(
        bytes([chance.choice([0xF0, *range(0, 256, 3)]),
               *(byte for value, name in enumerate(names) if chance.random() < 0.4
                 for byte in (value, chance.choice(types) if name in message_types
                              else chance.randrange(7))), 0xFF])
        for _ in range(1000))


def seeds() -> dict[str, list[bytes]]:
    flows = [read_flow(path).messages for path in sorted(ROOT.glob("captures/source/*.sip"))]
    messages = [message for flow in flows for message in flow]
    wires = [message.wire() for message in messages]
    rules = re.findall(rb"(?ms)^\[.*?\n\n", (ROOT / "rules/invite.ini").read_bytes())
    return {
        "sip": wires,
        "mime": [wire for wire in wires if b"multipart" in wire],
        "xml": [b"<?xml version='1.0' standalone='no'?><a xmlns:p='u' p:b='' xml:c=''><p:d/></a>",
                *re.findall(rb"(?s)<\?xml.*?(?=\r\n--)", b"".join(wires))],
        "msd": [bytes.fromhex(digits) for message in messages
                for digits in re.findall(r"\{hex (\w+)", message.text)],
        "sdp": [wire[wire.index(b"v=0"):] for wire in wires if b"v=0" in wire],
        "rules": rules[::3],
        "test_case": [
            path.read_bytes().replace(b"\nid         = ", b"\nid         = my-", 1)
            + b"".join(map(framed, flows[number % len(flows)]))
            for number, path in enumerate(sorted(ROOT.glob("rules/testcases/*.ini"))
                                          + sorted(ROOT.glob("rules/procedures/*.ini")))],
        "log": logs(),
        "nas": [nas_sequence(random.Random(seed)) for seed in range(8)],
        "session": [bytes([settings]) + b"".join(map(framed, flow))
                    for flow in flows for settings in (0, 4, 0x3A)],
    }


def fuzz(build: Path, target: str, inputs: list[bytes], seconds: int) -> bool:
    corpus = build / "fuzz" / target
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(sorted(set(inputs))):
        (corpus / f"seed-{number}").write_bytes(seed)
    length = ([f"-max_total_time={seconds}"] if seconds
              else ["-seed=1", f"-runs={SHORT_RUNS.get(target, 10000)}"])
    # The entropic schedule's bookkeeping would take a third of a session's time.
    result = subprocess.run(
        [build / "test" / f"fuzz_{target}", *length, "-entropic=0", "-timeout=20",
         "-rss_limit_mb=2048", f"-artifact_prefix={corpus}-", corpus],
        stderr=subprocess.PIPE, text=True, errors="replace",
        env={**os.environ, "G_SLICE": "always-malloc"})
    lines = result.stderr.splitlines()
    print(f"fuzz {target}:", "\n".join(lines[-60:] if result.returncode else lines[-1:]),
          flush=True)
    return result.returncode == 0


def main(arguments: list[str]) -> None:
    if len(arguments) < 2:
        sys.exit(__doc__)
    inputs = seeds()
    results = [fuzz(Path(arguments[0]), target, inputs[target], int(arguments[1]))
               for target in arguments[2:] or inputs]
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main(sys.argv[1:])
