#!/usr/bin/python3
"""Measures the imsconf command against tshark on an operator's capture: RTP and TLS in GTP-U, with
50 emergency calls. docs/command.md has the figures.

Usage: tools/benchmark_command.py BUILD [--rounds N] [--scale FACTOR] [--keep FILE]
"""
import argparse
import itertools
import json
import os
import shutil
import statistics
import subprocess
import time
from pathlib import Path
from typing import Iterator, NamedTuple, Sequence

from benchmark import call, copy_for
from packets import Network, write_pcapng
from sandbox import Argument, Sandbox
from traffic import rtp, unrelated

PACKETS = 1_000_000
CALLS = 50
MEDIA_PACKETS = 200  # of each emergency call


def emergency_call(network: Network, number: int) -> Iterator[bytes]:
    *setup, bye, ok = copy_for(call("anonymous", "location", "call"), number, "")
    ends = (bye.source[0], 40000), ("192.0.2.2", 4000 + 2 * number)
    yield from network.frames(setup)
    for pair in itertools.islice(zip(rtp(*ends), rtp(*ends[::-1])), MEDIA_PACKETS // 2):
        yield from map(network.link, pair)
    yield from network.frames([bye, ok])


def operator_capture(count: int) -> Iterator[bytes]:
    network = Network(gtp=True)
    others = map(network.link, unrelated())
    for number in range(1, CALLS + 1):
        frames = list(emergency_call(network, number))
        for frame in frames:
            yield frame
            yield from itertools.islice(others, 9)
        yield from itertools.islice(others, max(0, count // CALLS - 10 * len(frames)))


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mib: float  # of the largest process


def measure(sandbox: Sandbox, arguments: Sequence[Argument]) -> Cost:
    start = time.monotonic()
    process = subprocess.Popen(arguments, stdout=subprocess.DEVNULL, **sandbox.options())
    _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        raise RuntimeError(f"{arguments} ended with status {process.returncode}")
    return Cost(time.monotonic() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def compare(bare: Sandbox, full: Sandbox, capture: Path, rounds: int) -> None:
    report = full.folder / "report.json"
    pairs = [(measure(bare, ["tshark", "-n", "-r", capture, "-Y", 'sip.Method == "INVITE"']),
              measure(full, [full.command, "-o", report, capture])) for _ in range(rounds)]
    if len(json.loads(report.read_text())["test_cases"]) != CALLS:
        raise RuntimeError("the command did not find every call")
    ratios = sorted(tshark.seconds / command.seconds for tshark, command in pairs)
    print(f"{capture.stat().st_size / 2**20:.0f} MiB: {statistics.median(ratios):.1f} times as fast"
          f" ({ratios[0]:.1f} to {ratios[-1]:.1f})")
    for name, costs in zip(("tshark", "imsconf"), zip(*pairs)):
        print(f"{name:8} {statistics.median(cost.seconds for cost in costs):6.2f} s, "
              f"{statistics.median(cost.cpu_seconds for cost in costs):6.2f} s of CPU, "
              f"{max(cost.peak_mib for cost in costs):5.0f} MiB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--keep", type=Path, help="keep the capture here, for profiling")
    arguments = parser.parse_args()
    bare, full = Sandbox(arguments.build, with_plugin=False), Sandbox(arguments.build)
    try:
        capture = full.folder / "operator.pcapng"
        write_pcapng(capture, operator_capture(int(PACKETS * arguments.scale)),
                     microseconds_apart=100)
        try:
            compare(bare, full, capture, arguments.rounds)
        finally:
            if arguments.keep:
                shutil.move(capture, arguments.keep)
    finally:
        bare.close()
        full.close()


if __name__ == "__main__":
    main()
