"""One call gives the same result however it is carried."""
import gzip
import re

import pytest

from calls import IPV6, TCP, add, edited, put, relocated, sample, sub
from flow import Protection
from lab import NULL_ESP, findings, outcome, values
from packets import UPPER_PDU, Network, exported_pdu

IN_ORDER = ["-o", "tcp.reassemble_out_of_order:TRUE"]


def call(**pinned):
    return sample("a7-location-fail", **pinned)


def zipped(flow):
    body = flow["INVITE"].wire().partition(b"\r\n\r\n")[2]
    return edited(flow, "INVITE", add("Content-Encoding: gzip"),
                  sub(r"(?s)\n\n.*", f"\n\n{{hex {gzip.compress(body, mtime=0).hex()}}}"))


def in_null_esp(flow):
    for message in flow.messages[2:]:
        message.protection = Protection(message.destination[1], "null", bytes(16), bytes(16))
    return flow


@pytest.fixture(scope="module")
def expected(lab):
    return {"udp": outcome(lab.report(call())), "tcp": outcome(lab.report(call(**TCP)))}


def test_udp_and_tcp_break_the_same_rules(lab):
    for flow in (call(), call(**TCP)):
        assert [finding["rule"] for finding in findings(lab.report(flow), "fail", "warn")] == [
            "invite.via.sent-by-protected", "invite.geolocation-routing.yes",
            "invite.contact.imei-plausible"]


@pytest.mark.parametrize("flow, network", [
    pytest.param(call(**IPV6), {}, id="ipv6"),
    pytest.param(call(), dict(fragment_bytes=512), id="ipv4-fragments"),
    pytest.param(call(**IPV6), dict(fragment_bytes=512), id="ipv6-fragments"),
    pytest.param(call(), dict(vlan=True), id="vlan"),
    pytest.param(call(), dict(gtp=True), id="gtp-u"),
    pytest.param(in_null_esp(call()), {}, id="esp"),
    pytest.param(zipped(call()), {}, id="gzip"),
    *[pytest.param(call(**TCP), dict(segment_bytes=size), id=f"tcp-{size}")
      for size in (7, 61, 400, 1400)],
    pytest.param(call(**TCP), dict(segment_bytes=200, swap_segments=True), id="tcp-out-of-order"),
    pytest.param(in_null_esp(zipped(call(**TCP, **IPV6))),
                 dict(segment_bytes=600, swap_segments=True, fragment_bytes=256, vlan=True,
                      gtp=True),
                 id="all-at-once")])
def test_carried(lab, expected, flow, network):
    capture = lab.capture(Network(**network).frames(flow.messages), microseconds_apart=100)
    for passes in ([], ["-2"]):
        assert outcome(lab.report(capture, *NULL_ESP, *IN_ORDER, *passes)) == expected[
            flow["INVITE"].transport]


def test_synthetic_tcp_is_a_clean_connection(lab):
    """Wireshark 4.4 drops a half-read message where it sees a connection start anew."""
    assert lab.tshark(call(**TCP), "-Y", "tcp.analysis.flags") == ""
    assert lab.tshark(call(**TCP), "-Y", "tcp.flags.syn == 1").count("\n") >= 2


def test_exported_pdus(lab, expected):
    for flow in (call(), call(**TCP)):
        capture = lab.capture([exported_pdu(message) for message in flow.messages], link=UPPER_PDU)
        assert outcome(lab.report(capture)) == expected[flow["INVITE"].transport]


@pytest.mark.parametrize("arguments", [[], ["-2"], ["-V", "-Y", "frame.number == 0"]])
def test_several_messages_in_a_segment(lab, expected, arguments):
    flow, network, frames = call(**TCP), Network(), []
    for group in ([0], [1], [2], [3], [4], [5, 6, 7], [8, 9], [10]):
        messages = [flow.messages[index] for index in group]
        frames += network.carry(messages[0], b"".join(message.wire() for message in messages))
    assert outcome(lab.report(frames, *arguments)) == expected["tcp"]


@pytest.mark.parametrize("pinned, stated", [({}, 100), ({}, 9999), (TCP, 100)])
def test_wrong_content_length_is_one_failure(lab, pinned, stated):
    flow = edited(sample("a6-location-pass", **pinned), "INVITE", put("Content-Length", stated))
    for arguments in ([], ["-V", "-Y", "frame.number == 0"]):
        assert [finding["rule"] for finding in findings(lab.report(flow, *arguments), "fail")] == [
            "invite.content-length.value"]


@pytest.mark.parametrize("name", ["a6-pass", "a6-location-pass"])
def test_content_length_that_takes_in_the_next_message_fails(lab, name):
    excesses = [*range(8), *range(8, 500, 13)]
    flows = [relocated(sample(name, **TCP), excess) for excess in excesses]
    for excess, flow in zip(excesses, flows):
        length = int(re.search(rb"Content-Length: (\d+)", flow["INVITE"].wire())[1])
        flow["INVITE"].text = put("Content-Length", length + excess)(flow["INVITE"].text)
    assert [values(result, "fail") for result in lab.judge_all(flows)] == [[]] + [
        ["invite.content-length.value"]] * (len(flows) - 1)


@pytest.mark.parametrize("pinned, network", [
    pytest.param(TCP, dict(segment_bytes=400), id="segment"),
    pytest.param({}, dict(fragment_bytes=512), id="fragment")])
def test_lost_piece_of_a_message_gives_no_failure(lab, pinned, network):
    flow, frames = sample("a7-location-pass", **pinned), []
    for lost in range(len(Network(**network).frames(flow.messages))):
        pieces = Network(**network).frames(relocated(flow, lost).messages)
        frames += pieces[:lost] + pieces[lost + 1:]
    results = lab.frames(lab.capture(frames, microseconds_apart=3_000_000))
    assert values(results, "fail") == [] and "fail" not in values(results, "tc.verdict")
    assert "pass" in values(results, "verdict")


@pytest.mark.parametrize("pinned", [{}, TCP], ids=["udp", "tcp"])
@pytest.mark.parametrize("snap", [100, 260, 420, 700, 900, 1300])
def test_snap_length_gives_no_failure(lab, pinned, snap):
    cut = lab.path(".pcapng")
    lab.output(["editcap", "-s", str(snap), lab.capture(sample("a7-location-pass", **pinned)), cut])
    frames = lab.frames(cut)
    assert values(frames, "fail") == [] and "fail" not in values(frames, "tc.verdict")
    assert "inconclusive" in values(frames, "verdict")


@pytest.mark.parametrize("passes", [[], ["-2"]])
def test_finding_highlights_its_bytes_in_a_reassembled_message(lab, passes):
    frames = Network(segment_bytes=300).frames(call(**TCP).messages)
    pdml = lab.tshark(frames, "-T", "pdml", "-Y", "imsconf.fail", *passes)
    marked = re.findall(r'name="imsconf.fail".* value="(\w+)"', pdml)
    assert [bytes.fromhex(digits) for digits in marked] == [b"192.0.2.10:6401", b"no"]
