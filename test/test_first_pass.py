"""The command's first pass leaves frames out, and the report stays the same."""
import gzip
import itertools
import json
import random
import struct
import subprocess
from collections import defaultdict
from pathlib import Path

import pytest

from calls import IPV6, TCP, sample
from lab import ROOT, SAMPLES
from packets import ETHERNET, UDP, Network, ethernet, ip, udp
from traffic import rtp, tls, unrelated

LINKS = {ETHERNET: ethernet, 101: bytes, 228: bytes,
         0: lambda packet: struct.pack("<I", 2) + packet,
         113: lambda packet: bytes(14) + b"\x08\x00" + packet,
         276: lambda packet: b"\x08\x00" + bytes(18) + packet}
MEDIA = ("192.0.2.10", 40000), ("192.0.2.2", 4000)
FILES_IN_A_MIX = 8


class Spy:
    """Stands before tshark, and keeps a copy of each excerpt that it is given."""

    def __init__(self, lab, then='exec tshark "$@"'):
        self.lab, self.folder = lab, lab.path()
        self.folder.mkdir()
        self.folder.chmod(0o777)
        self.path = lab.file(f'#!/bin/sh\nfor last; do :; done\n[ -z "$IMSCONF_EXCERPT" ] || '
                             f'cp "$last" {self.folder}/$(ls {self.folder} | wc -l)\n{then}\n')
        self.path.chmod(0o755)

    def run(self, *arguments, **options):
        result = self.lab.imsconf("--tshark", self.path, *arguments, **options)
        self.excerpts = []
        for path in sorted(self.folder.iterdir()):
            self.excerpts.append(numbers_in(path.read_bytes()))
            path.unlink()
        return result

    def kept(self, *arguments, **options):
        """The numbers of the frames that tshark gets, or None if it gets the file itself."""
        self.run(*arguments, **options)
        return self.excerpts[-1] if self.excerpts else None


def numbers_in(excerpt):
    numbers, at = [], 0
    while at < len(excerpt):
        kind, length = struct.unpack_from("<II", excerpt, at)
        at += length
        numbers += struct.unpack_from("<Q", excerpt, at - 16) if kind == 6 else []
    return numbers


@pytest.fixture(scope="module")
def spy(lab):
    return Spy(lab)


@pytest.fixture(scope="module")
def dry(lab):
    return Spy(lab, then="")


def compare(spy, capture, form="json"):
    quick = spy.run("-f", form, capture)
    whole = spy.lab.imsconf("--no-first-pass", "-f", form, capture)
    assert spy.excerpts, capture
    assert (quick.returncode, quick.stderr) == (whole.returncode, whole.stderr), capture
    assert quick.stdout.splitlines(True) == whole.stdout.splitlines(True), capture
    return quick


def crowded(frames, link=ethernet):
    """Two unrelated frames before and after each one, so the call has every third number."""
    others = map(link, unrelated())
    return [each for frame in frames for each in (next(others), next(others), frame)] + [
        next(others), next(others)]


def with_media(flow, network, ends=MEDIA):
    media = [network.link(packet) for packet in itertools.islice(rtp(*ends), 20)]
    return network.frames(flow.messages[:-2]) + media + network.frames(flow.messages[-2:])


def pcap(records, link):
    return struct.pack("<IHHIIII", 0xA1B2C3D4, 2, 4, 0, 0, 262144, link) + b"".join(
        struct.pack("<IIII", *divmod(time, 10**6), len(data), length) + data
        for time, data, length in records)


def read_pcap(path):
    """The link type and the records of any capture that has one link type."""
    data = subprocess.run(["editcap", "-F", "pcap", path, "-"], capture_output=True).stdout
    records, at = [], 24
    while at + 16 <= len(data):
        seconds, microseconds, kept, length = struct.unpack_from("=IIII", data, at)
        records.append((seconds * 10**6 + microseconds, data[at + 16:at + 16 + kept], length))
        at += 16 + kept
    return struct.unpack_from("=I", data, 20)[0] if records else None, records


def mix(captures, link):
    """One capture after the other, with unrelated frames in every gap and for a while after."""
    others, now = map(LINKS[link], unrelated()), 1_700_000_000 * 10**6
    for records in captures:
        for (time, data, length), (following, _, _) in zip(records, records[1:] + [(None,) * 3]):
            yield now, data, length
            gap = 40 * 10**6 if following is None else max(following - time, 0)
            count = 1 + min(gap // 300_000, 150)
            for step, other in zip(range(count), others):
                yield now + gap * (step + 1) // (count + 1), other, len(other)
            now += gap


def every_file():
    folders = [ROOT / "captures"] + [SAMPLES.parent] * SAMPLES.is_dir()
    return sorted(path for folder in folders for path in folder.rglob("*") if path.is_file())


def test_every_file_gives_the_same_report(lab, spy, dry):
    """Where the first pass leaves nothing out, tshark reads the file itself in both cases."""
    copies = {path: lab.capture(path) for path in every_file()}
    assert len(copies) > 20
    for path, copy in copies.items():
        if dry.kept(copy):
            print(path)
            compare(spy, copy)


def test_every_capture_among_other_traffic_gives_the_same_report(lab, spy, dry):
    by_link = defaultdict(list)
    for path in every_file():
        link, records = read_pcap(path) if "cap" in path.suffix else (None, [])
        if link in LINKS and dry.kept(lab.file(pcap(mix([records], link), link))):
            by_link[link].append((path, records))
    assert len(by_link[ETHERNET]) > 15
    for link, files in by_link.items():
        for at in range(0, len(files), FILES_IN_A_MIX):
            paths, captures = zip(*files[at:at + FILES_IN_A_MIX])
            print(*paths)
            compare(spy, lab.file(pcap(mix(captures, link), link)))


@pytest.mark.parametrize("form", ["text", "json", "junit", "html"])
def test_frames_keep_their_numbers(lab, spy, form):
    network = Network(gtp=True, vlan=True)
    frames = crowded(with_media(sample("a6-fail"), network), network.link)
    result = compare(spy, lab.capture(frames, microseconds_apart=100), form)
    assert spy.excerpts == [[1, *range(3, len(frames), 3), len(frames)]]
    assert result.returncode == 1
    if form == "json":
        assert json.loads(result.stdout)["messages"][0]["frame"] == 3


def test_first_frame_of_each_second_is_kept(lab, dry):
    times = [500, 900, 1499, 1500, 1600, 1400, 2499, 9700, 9800, 9900]
    records = [(time * 1000, data, len(data)) for time, data in zip(times, unrelated())]
    assert dry.kept(lab.file(pcap(records, 101))) == [1, 4, 8, 10]


@pytest.mark.parametrize("link", LINKS)
def test_link_types(lab, dry, link):
    call = [LINKS[link](frame[14:]) for frame in Network().frames(sample("a6-pass").messages)]
    frames = crowded(call, LINKS[link])
    capture = lab.capture(frames, link=link, microseconds_apart=100)
    assert dry.kept(capture) == [1, *range(3, len(frames), 3), len(frames)]
    assert dry.kept(lab.file(gzip.compress(capture.read_bytes()))) == dry.kept(capture)


def on_other_ports(flow):
    for message in flow.messages:
        message.source, message.destination = [(host, port + 20000) for host, port
                                               in (message.source, message.destination)]
    return flow


@pytest.mark.parametrize("flow, options", [
    (sample("a6-pass"), {}), (sample("a6-pass", **IPV6), dict(fragment_bytes=200, gtp=True)),
    (sample("a6-pass", **TCP), dict(segment_bytes=90, swap_segments=True)),
    (sample("a6-pass", **TCP), dict(fragment_bytes=200)), (sample("a7-esp-pass", **TCP), {})])
def test_sip_on_any_port_is_kept_with_its_stream_and_fragments(lab, dry, flow, options):
    frames = crowded(Network(**options).frames(on_other_ports(flow).messages))
    assert dry.kept(lab.capture(frames, microseconds_apart=100)) == [
        1, *range(3, len(frames), 3), len(frames)]


def test_media_of_an_ordinary_call_is_left_out(lab, dry):
    flow = sample("a6-pass")
    flow.replace("INVITE", "urn:service:sos", "tel:+15550100002")
    frames = with_media(flow, Network())
    assert len(dry.kept(lab.capture(frames, microseconds_apart=100))) == len(frames) - 20


def test_media_that_only_the_plugin_can_find_is_fetched(lab, spy):
    """The SDP is inside encrypted ESP."""
    frames = crowded(with_media(sample("a7-esp-pass"), Network()))
    compare(spy, lab.capture(frames, microseconds_apart=100))
    first, second = spy.excerpts
    assert second == [1, *range(3, len(frames), 3), len(frames)] and len(first) == len(second) - 20


def test_tcp_counts_only_between_the_ue_and_its_network(lab, spy):
    """The UE's download loses a segment, and its connection to the P-CSCF's port 7000 is reset."""
    flow, network = sample("a6-pass"), Network()
    flow.messages = flow.messages[:flow.index("ACK")] + [flow["200"]] * 10
    ue, pcscf = flow["INVITE"].source[0], flow["INVITE"].destination[0]
    download = itertools.islice(tls((ue, 41000), ("203.0.113.9", 443), random.Random(1)), 40)
    others = [ethernet(packet) for number, packet in enumerate(download) if number != 21]
    reset = ethernet(ip(6, pcscf, ue, network.segment((pcscf, 7000), (ue, 41002), b"", 0x04)))
    invite, *rest = network.frames(flow.messages)
    result = compare(spy, lab.capture([invite, reset, *others, *rest], microseconds_apart=400_000))
    assert {1, 2} <= set(spy.excerpts[0]) and len(spy.excerpts[0]) < 40
    assert "flow.ack" in "".join(json.loads(result.stdout)["summary"]["failures_by_rule"])


def test_capture_that_is_cut_short(lab, spy):
    whole = lab.capture(crowded(Network().frames(sample("a6-pass").messages)))
    assert compare(spy, lab.file(whole.read_bytes()[:-30])).returncode == 2


def test_in_doubt_all_is_read(lab, dry):
    call = Network().frames(sample("a6-pass").messages)
    capture = lab.capture(crowded(call))
    assert dry.kept(capture) and dry.kept("--set", "imsconf.scope:all", capture)
    for arguments in (["--no-first-pass"], ["-Y", "frame.number > 3"],
                      ["--set", "tls.keylog_file:keys"]):
        assert dry.kept(*arguments, capture) is None

    ends = ("198.51.100.1", 30001), ("198.51.100.2", 30002)
    tunnelled = [ethernet(ip(UDP, ends[0][0], ends[1][0], udp(*ends, bytes(8) + frame)))
                 for frame in call]
    assert dry.kept(lab.capture(crowded(tunnelled))) is None
    assert dry.kept(lab.capture(crowded(call), link=147)) is None
    secrets = lab.path()
    lab.output(["editcap", "--inject-secrets",
                f"tls,{lab.file('CLIENT_RANDOM ' + '0' * 64 + ' ' + '0' * 96)}", capture, secrets])
    assert dry.kept(secrets) is None

    for name, text, is_harmless in [
            ("preferences", "# sip.tcp.port: 1\ngui.column.format:\n\t\"No.\", \"%m\"\n", True),
            ("preferences", "sip.udp.port: 5080\n", False), ("decode_as_entries", "# none\n", True),
            ("decode_as_entries", "decode_as_entry: udp.port,30002,(none),VXLAN\n", False)]:
        folder = lab.path()
        folder.mkdir()
        Path(folder, name).write_text(text)
        kept = dry.kept(capture, env={**lab.environment, "WIRESHARK_CONFIG_DIR": str(folder)})
        assert bool(kept) == is_harmless


def test_frames_that_are_cut_anywhere_do_no_harm(lab, dry):
    network = Network(gtp=True, vlan=True, fragment_bytes=200)
    frames = [frame[:length] for pinned in ({}, {**IPV6, **TCP})
              for frame in network.frames(sample("a6-pass", **pinned).messages[:1])
              for length in range(len(frame))]
    kept = dry.kept(lab.capture(crowded(frames)))
    assert set(range(3, 3 * 50, 3)) <= set(kept)
