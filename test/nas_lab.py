"""Plays the NAS of many phones in one capture, and tells their results apart."""
from dataclasses import dataclass, field

from calls import relocated
from flow import Flow
from nas import Pdu
from nas_links import Connection, ModemLog
from packets import Network

DECIPHER = ["-o", "nas-5gs.null_decipher:TRUE"]


def over(link, *parts):
    """A flow from NAS messages, lists of them, and messages that are carried already."""
    items = [item for part in parts for item in (part if isinstance(part, list) else [part])]
    return Flow([link.carry(item) if isinstance(item, Pdu) else item for item in items])


def logged(*parts):
    return over(ModemLog(), *parts)


def on_link(*parts):
    return over(Connection(), *parts)


@dataclass
class Result:
    """What the report says of one flow. Frames count from the flow's first."""
    attempts: list = field(default_factory=list)
    findings: list = field(default_factory=list)
    notes: list = field(default_factory=list)
    first: int = 1

    @property
    def outcomes(self):
        return [f"{attempt['kind']} {attempt['outcome']}" for attempt in self.attempts]

    @property
    def told(self):
        return " ".join([*(text for attempt in self.attempts
                           for text in [attempt["text"], *attempt["remarks"]]), *self.notes])

    @property
    def rules(self):
        return [f"{finding['rule']} {finding['result']}" for finding in self.findings]


def select(report, first=1, last=2**32):
    def within(entries):
        return [entry for entry in entries if first <= entry["frame"] <= last]

    notes = [note for note in report["notes"]
             if note.startswith("frame ") and first <= int(note[6:].partition(":")[0]) <= last]
    return Result(within(report["attempts"]), within(report["flow_findings"]), notes, first)


def play(lab, flow, *arguments, seconds_apart=0.02):
    capture = lab.capture(flow, microseconds_apart=int(seconds_apart * 10**6))
    return select(lab.report(capture, *DECIPHER, *arguments))


def play_all(lab, flows):
    """A Result under the key of each flow."""
    network, frames, spans = Network(), [], {}
    for number, (key, flow) in enumerate(flows.items()):
        first = len(frames) + 1
        frames += network.frames(relocated(flow, number).messages)
        spans[key] = first, len(frames)
    report = lab.report(frames, *DECIPHER)
    return {key: select(report, *span) for key, span in spans.items()}
