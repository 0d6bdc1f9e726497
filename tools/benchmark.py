#!/usr/bin/python3
"""Measures what the plugin adds to tshark. docs/performance.md has the method and the figures.

Usage: tools/benchmark.py BUILD [--rounds N] [--scale FACTOR] [WORKLOAD...]
"""
import argparse
import os
import select
import signal
import statistics
import struct
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Callable, Iterator

from flow import Message, parse_flow
from nas_traffic import ordinary_s1ap
from packets import Network, write_pcapng
from sandbox import Sandbox

SOURCE = Path(__file__).resolve().parent.parent / "captures" / "source"
UE = "192.0.2.10"
TURN_SECONDS = 0.05


def call(*parts: str) -> list[Message]:
    text = "".join(f"{part}\n" if part.startswith("@") else f"@include parts/{part}.sip\n"
                   for part in ("lab", *parts))
    return parse_flow(text, SOURCE, ue=UE, id="NUMBER", spi="TAG").messages


def held_call() -> list[Message]:
    return call("ordinary", "invite", "answer", "@set purpose hold", "@set direction sendonly",
                "reinvite", "@set cseq 3", "bye")


def copy_for(messages: list[Message], number: int, shared: str) -> list[Message]:
    """The call from a phone of its own, but for what is `shared`."""
    # With one Call-ID from many addresses, tshark's own time would grow with the square.
    ue = UE if shared else ".".join(map(str, (10, *number.to_bytes(3, "big"))))
    identifier = "same" if shared == "call-id" else str(number)

    def move(end: tuple[str, int]) -> tuple[str, int]:
        return ue if end[0] == UE else end[0], end[1]

    return [replace(message, source=move(message.source), destination=move(message.destination),
                    text=message.text.replace(UE, ue).replace("NUMBER", identifier)
                    .replace("TAG", str(number)).replace("064000", f"{number % 10**6:06}"))
            for message in messages]


def calls(messages: list[Message], count: int, shared: str = "") -> Iterator[bytes]:
    network = Network()
    for number in range(1, count + 1):
        yield from network.frames(copy_for(messages, number, shared))


def emergency_invites(count: int, shared: str = "") -> Iterator[bytes]:
    return calls(call("anonymous", "location", "invite")[:1], count, shared)


def media(count: int) -> Iterator[bytes]:
    network = Network()
    invite = call("anonymous", "location", "invite")[:1]
    for number in range(1, count // 500 + 1):
        [message] = copy_for(invite, number, "")
        yield from network.frames([message])
        stream = replace(message, source=(message.source[0], 40000),
                         destination=("192.0.2.2", 4000))
        for sequence in range(500):
            header = struct.pack("!BBHII", 0x80, 96, sequence, sequence * 320, number)
            yield from network.carry(stream, header + bytes(33))


@dataclass
class Workload:
    count: int
    unit: str
    frames: Callable[[int], Iterator[bytes]]


WORKLOADS = {
    "media": Workload(300_000, "packet", media),
    "ordinary": Workload(20_000, "call", lambda count: calls(call("ordinary", "call"), count)),
    "held": Workload(20_000, "call", lambda count: calls(held_call(), count)),
    "s1ap": Workload(2_000, "UE", lambda count: ordinary_s1ap(count, wakings=10)),
    "attaches": Workload(10_000, "UE", lambda count: ordinary_s1ap(count, wakings=0)),
    "emergency": Workload(40_000, "INVITE", emergency_invites),
    "one-address": Workload(40_000, "INVITE", lambda count: emergency_invites(count, "address")),
    "one-call-id": Workload(40_000, "INVITE", lambda count: emergency_invites(count, "call-id")),
}


Side = tuple[Sandbox, str]  # with its display filter


class Tshark:
    """A tshark that runs only while it has the turn."""

    def __init__(self, side: Side, capture: Path) -> None:
        sandbox, display_filter = side
        self.process = subprocess.Popen(["tshark", "-n", "-r", str(capture), "-Y", display_filter],
                                        stdout=subprocess.DEVNULL, **sandbox.options())
        os.kill(self.process.pid, signal.SIGSTOP)
        self.end = os.pidfd_open(self.process.pid)
        self.seconds = 0.0
        self.peak_kib = 0

    def bytes_read(self) -> int:
        return int(Path(f"/proc/{self.process.pid}/io").read_text().split()[1])

    def take_turn(self) -> None:
        os.kill(self.process.pid, signal.SIGCONT)
        if not select.select([self.end], [], [], TURN_SECONDS)[0]:
            os.kill(self.process.pid, signal.SIGSTOP)
            return
        os.close(self.end)
        _, self.process.returncode, usage = os.wait4(self.process.pid, 0)
        if self.process.returncode:
            raise RuntimeError(f"tshark ended with status {self.process.returncode}")
        self.seconds, self.peak_kib = usage.ru_utime + usage.ru_stime, usage.ru_maxrss


def race(sides: list[Side], capture: Path) -> list[Tshark]:
    """The side that is behind gets the next turn, so a machine's slow moments hit all alike."""
    tsharks = [Tshark(side, capture) for side in sides]
    try:
        while running := [tshark for tshark in tsharks if tshark.process.returncode is None]:
            min(running, key=Tshark.bytes_read).take_turn()
    finally:
        for tshark in tsharks:
            tshark.process.kill()
    return tsharks


def run(name: str, scale: float, rounds: int, sides: list[Side]) -> None:
    workload = WORKLOADS[name]
    count = int(workload.count * scale)
    capture, empty = sides[0][0].folder / "full.pcapng", sides[0][0].folder / "empty.pcapng"
    write_pcapng(capture, workload.frames(count), microseconds_apart=1000)
    write_pcapng(empty, [])

    seconds: list[list[float]] = [[], []]
    memory = [0, 0]
    for _ in range(rounds):
        for side, (start_up, full) in enumerate(zip(race(sides, empty), race(sides, capture))):
            seconds[side].append(full.seconds - start_up.seconds)
            memory[side] = full.peak_kib - start_up.peak_kib
    ratios = sorted(with_plugin / alone for alone, with_plugin in zip(*seconds))
    alone, with_plugin = (statistics.median(side) / count * 1e6 for side in seconds)
    print(f"{name:12} {count:8} x {workload.unit:7} time {statistics.median(ratios):.2f} "
          f"({ratios[0]:.2f} to {ratios[-1]:.2f}; {alone:.1f} -> {with_plugin:.1f} us each), "
          f"memory {(memory[1] - memory[0]) / count:+.3f} KiB each", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("workloads", nargs="*", default=list(WORKLOADS))
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--scale", type=float, default=1)
    arguments = parser.parse_intermixed_args()
    # One core for both sides, since cores differ in speed.
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    # Neither filter matches a frame, so neither side pays for printing.
    sides = [(Sandbox(arguments.build, with_plugin=False), 'sip.Method == "NONE"'),
             (Sandbox(arguments.build), "imsconf.fail")]
    try:
        for name in arguments.workloads:
            run(name, arguments.scale, arguments.rounds, sides)
    finally:
        for sandbox, _ in sides:
            sandbox.close()


if __name__ == "__main__":
    main()
