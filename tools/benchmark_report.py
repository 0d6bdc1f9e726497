#!/usr/bin/python3
"""Measures what a report costs beside -Y imsconf.fail. docs/reports.md has the figures.

Usage: tools/benchmark_report.py BUILD [--rounds N] [--count INVITES] [FORMAT...]
"""
import argparse
import os
import statistics
import subprocess
from pathlib import Path
from typing import Sequence

from benchmark import emergency_invites
from packets import write_pcapng
from sandbox import Argument, Sandbox


def measure(sandbox: Sandbox, arguments: Sequence[Argument]) -> tuple[float, int]:
    """CPU seconds and the peak in KiB, those of child processes included."""
    process = subprocess.Popen(arguments, stdout=subprocess.DEVNULL, **sandbox.options())
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 3):
        raise RuntimeError(f"{arguments} ended with status {process.returncode}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss


def run(sandbox: Sandbox, formats: list[str], count: int, rounds: int) -> None:
    full, empty = sandbox.folder / "full.pcapng", sandbox.folder / "empty.pcapng"
    write_pcapng(full, emergency_invites(count), microseconds_apart=1000)
    write_pcapng(empty, [])

    def cost(*arguments: Argument) -> tuple[float, int]:
        seconds, peak = measure(sandbox, [*arguments, full])
        start_up_seconds, start_up_peak = measure(sandbox, [*arguments, empty])
        return seconds - start_up_seconds, peak - start_up_peak

    ways: dict[str, list[Argument]] = {}
    for name in formats:
        ways[f"tshark -z imsconf,{name}"] = ["tshark", "-n", "-q", "-z", f"imsconf,{name}", "-r"]
        ways[f"imsconf -f {name}"] = [sandbox.command, "-f", name]
    ratios: dict[str, list[float]] = {way: [] for way in ways}
    memory = {}
    for _ in range(rounds):
        filter_seconds, filter_peak = cost("tshark", "-n", "-Y", "imsconf.fail", "-r")
        for way, arguments in ways.items():
            seconds, peak = cost(*arguments)
            ratios[way].append(seconds / filter_seconds)
            memory[way] = (peak - filter_peak) / count
    for way, each in ratios.items():
        print(f"{way:24} {count} INVITEs: time {statistics.median(each):.2f} ({min(each):.2f} to "
              f"{max(each):.2f}), memory {memory[way]:+.2f} KiB each")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("formats", nargs="*", default=["json"])
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--count", type=int, default=20_000)
    arguments = parser.parse_intermixed_args()
    sandbox = Sandbox(arguments.build)
    try:
        run(sandbox, arguments.formats, arguments.count, arguments.rounds)
    finally:
        sandbox.close()


if __name__ == "__main__":
    main()
