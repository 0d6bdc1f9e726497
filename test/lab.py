"""Puts calls through the real tshark, and reads back what the plugin says."""
import itertools
import json
import os
import shutil
from collections import defaultdict
from pathlib import Path

from flow import Flow
from packets import Network, write_pcapng
from sandbox import Sandbox

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("IMSCONF_BUILD", ROOT / "build"))
SAMPLES = Path(os.environ.get("IMSCONF_SAMPLES", ROOT.parent / "shared" / "samples"))
NULL_ESP = ["-o", "esp.enable_null_encryption_decode_heuristic:TRUE"]
RESULTS = ["verdict", "fail", "warn", "unchecked", "pass", "cond", "skipped", "copy_of",
           "tc.id", "tc.verdict"]


def preferences(**values):
    return [word for name, value in values.items() for word in ("-o", f"imsconf.{name}:{value}")]


class Lab(Sandbox):
    def __init__(self, **options):
        super().__init__(BUILD, **options)
        self.numbers = itertools.count()

    def path(self, suffix=""):
        return self.folder / f"{next(self.numbers)}{suffix}"

    def file(self, content, suffix=""):
        path = self.path(suffix)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def capture(self, source, **options):
        """A file that tshark can read, from a file, a flow or a list of frames."""
        if isinstance(source, Path):
            return source if source.parent == self.folder else shutil.copyfile(source, self.path())
        path = self.path(".pcapng")
        write_pcapng(path, Network().frames(source.messages) if isinstance(source, Flow)
                     else source, **options)
        return path

    def tshark(self, source, *arguments, **values):
        return self.output(["tshark", "-n", "-r", self.capture(source), *arguments,
                            *preferences(**values)])

    def frames(self, source, *arguments, fields=RESULTS, **values):
        """For each frame number, the list of values of each imsconf field."""
        names = ["frame.number"] + [f"imsconf.{name}" for name in fields]
        text = self.tshark(source, "-T", "fields", "-E", "aggregator=|", *arguments,
                           *[word for name in names for word in ("-e", name)], **values)
        rows = [line.split("\t") for line in text.splitlines()]
        return {int(row[0]): defaultdict(list, {name: value.split("|") for name, value
                                                in zip(fields, row[1:]) if value})
                for row in rows}

    def judge_all(self, flows, *arguments, **options):
        """For each flow, its frames by the name of the message that they end."""
        network, frames, ends = Network(), [], []
        for flow in flows:
            ends.append({})
            for message in flow.messages:
                frames += network.frames([message])
                ends[-1][message.name] = len(frames)
        results = self.frames(frames, *arguments, **options)
        return [{name: results[number] for name, number in end.items()} for end in ends]

    def judge(self, flow, *arguments, **options):
        return self.judge_all([flow], *arguments, **options)[0]

    def report(self, source, *arguments, **values):
        return json.loads(self.tshark(source, "-q", "-z", "imsconf,json", *arguments, **values))

    def imsconf(self, *arguments, **options):
        return self.run([self.command, *arguments], **options)


def values(frames, field):
    return [value for frame in frames.values() for value in frame[field]]


def findings(report, *results):
    return [finding for message in report["messages"] for finding in message["findings"]
            if finding["result"] in results]


def outcome(report):
    """What must not depend on how a call was carried or spelled."""
    return ([(message["method"], message["verdict"], message["conditions"],
              [(finding["rule"], finding["result"]) for finding in message["findings"]])
             for message in report["messages"]],
            [(case["id"], case["verdict"]) for case in report["test_cases"]])
