"""Packets at exact times: those of many phones in one capture, and what the plugin says of each."""
import bisect
import copy
import json
import struct
from collections import defaultdict
from dataclasses import dataclass, field

from flow import Message
from packets import ACK, PSH, SYN, START_MICROSECONDS, Network, checksum, ip, with_checksum

RESET = 0x04
ICMP, ICMPV6 = 1, 58
FIELDS = ["fail", "warn", "unchecked", "outcome", "verdict"]


@dataclass
class Packet(Message):
    """A SIP message, or without a text a bare segment or datagram."""
    time: float = 0
    flags: int = PSH | ACK
    data: bytes = b""
    is_lost: bool = False  # by the capture, not by the network
    keeps: slice = None  # which of its IP fragments are captured, if it is fragmented
    icmp: tuple = ()  # type, code and MTU, if it stands for the ICMP error that quotes it
    frame: int = 0  # once it is written

    def edit(self, *edits):
        for edit in edits:
            self.text = edit(self.text)
        return self


class Timeline:
    """Each packet comes `pace` seconds after the one before."""

    def __init__(self, pace):
        self.pace, self.time, self.packets, self.connections = pace, 0, [], set()

    def wait(self, seconds):
        """So that the next packet comes so long after the last."""
        self.time += max(seconds - self.pace, 0)

    def add(self, packet, **changes):
        packet = copy.copy(packet)
        self.time += self.pace
        vars(packet).update(time=self.time, **changes)
        self.packets.append(packet)
        return packet

    def repeat(self, packet, *gaps):
        for gap in gaps:
            self.wait(gap)
            self.add(packet, is_lost=False)

    def idle(self, *gaps):
        """Other traffic shows that the capture goes on."""
        self.repeat(Packet("other", "udp", ("203.0.113.8", 9), ("203.0.113.9", 9), "", data=b"x"),
                    *gaps)

    def connect(self, packet, protection_back):
        ends = frozenset([packet.source, packet.destination])
        if packet.transport != "tcp" or ends in self.connections:
            return
        self.connections.add(ends)
        self.add(packet, name="SYN", text="", flags=SYN)
        self.turn(packet, SYN | ACK, protection_back)
        self.add(packet, name="TCP", text="", flags=ACK)

    def turn(self, packet, flags, protection=None):
        """A bare segment in the other direction."""
        return self.add(packet, name="TCP", text="", flags=flags, protection=protection,
                        source=packet.destination, destination=packet.source)

    def all(self, name):
        return [packet for packet in self.packets if packet.name == name]

    def __getitem__(self, name):
        """The last packet with a name such as "INVITE" or "200 INVITE"."""
        return self.all(name)[-1]


class ExactNetwork(Network):
    def segments(self, message, data):
        ends = message.source, message.destination
        return [(*ends, self.segment(*ends, data, message.flags))]

    def frames_of(self, packet):
        self.fragment_bytes = 600 if packet.keeps else 64000
        frames = self.carry(packet, packet.wire() if packet.text else packet.data)
        if packet.icmp:
            return [self.link(icmp_error(packet, frames[0][14:]))]
        return [] if packet.is_lost else frames[packet.keeps or slice(None)]


def for_each(function, values):
    """Names and functions of a phone: one for each value of the second argument, if any."""
    return [(f"{function.__name__}_{value}", lambda phone, value=value: function(phone, value))
            for value in values] or [(function.__name__, function)]


def icmp_error(packet, quoted):
    kind, code, mtu = packet.icmp
    sender = packet.source[0]
    error = struct.pack("!BBHI", kind, code, 0, mtu) + quoted[:520]
    if ":" in sender:
        router = "2001:db8:ffff::1"
        return ip(ICMPV6, router, sender, with_checksum(ICMPV6, router, sender, error, 2))
    return ip(ICMP, "203.0.113.1", sender, error[:2] + checksum(error) + error[4:])


def write(lab, timelines, shift=0, together=False):
    """One timeline after the other, or all at once so that each lasts until the capture ends."""
    network, timed, start = ExactNetwork(), [], 0
    longest = max(timeline.time for timeline in timelines)
    for timeline in timelines:
        start = longest - timeline.time if together else start
        timed += [(round((start + packet.time) * 1e6), packet) for packet in timeline.packets]
        start += timeline.time + 1
    records = []
    for time, packet in sorted(timed, key=lambda pair: pair[0]):
        stamp = divmod(START_MICROSECONDS * 1000 + time * 1000 + round(shift * 1e9), 10**9)
        records += [struct.pack("<IIII", *stamp, len(frame), len(frame)) + frame
                    for frame in network.frames_of(packet)]
        packet.frame = len(records)
    return lab.file(struct.pack("<IHHIIII", 0xA1B23C4D, 2, 4, 0, 0, 65535, 1) + b"".join(records),
                    ".pcap")


@dataclass
class Result:
    """What is said in the frames of one timeline. A field is a list of frames and values."""
    timeline: Timeline
    fields: dict = field(default_factory=lambda: defaultdict(list))
    attempts: list = field(default_factory=list)
    flow_findings: list = field(default_factory=list)
    test_cases: list = field(default_factory=list)

    def values(self, name):
        return [value for _, value in self.fields[name]]

    def outcomes(self):
        return [f"{attempt['kind']} {attempt['outcome']}" for attempt in self.attempts]

    def told(self):
        return " ".join(text for attempt in self.attempts
                        for text in [attempt["text"], *attempt["remarks"]])


def play(lab, timelines, *arguments, report=True, shift=0, together=False, **preferences):
    """A Result for each value of `timelines`, under the same key."""
    path = write(lab, timelines.values(), shift, together)
    results = {key: Result(timeline) for key, timeline in timelines.items()}
    owners = {}
    for result in results.values():
        owners.update({packet.frame: result for packet in result.timeline.packets
                       if not packet.is_lost})
    ends = sorted(owners)

    def owner(frame):
        return owners[ends[bisect.bisect_left(ends, frame)]]

    columns = ["frame.number"] + [f"imsconf.{name}" for name in FIELDS]
    text = lab.tshark(path, "-Y", "imsconf", "-T", "fields", *arguments,
                      *[word for name in columns for word in ("-e", name)],
                      *["-z", "imsconf,json"] * report, **preferences)
    rows, brace, document = text.partition("{")
    for frame, *cells in (row.split("\t") for row in rows.splitlines()):
        for name, cell in zip(FIELDS, cells):
            owner(int(frame)).fields[name] += [(int(frame), value)
                                               for value in cell.split(",") if value]
    document = json.loads(brace + document) if report else defaultdict(list)
    for key in ("attempts", "flow_findings"):
        for entry in document[key]:
            getattr(owner(entry["frame"]), key).append(entry)
    for case in document["test_cases"]:
        owner(max(step.get("frame", 0) for step in case["steps"])).test_cases.append(case)
    return results
