"""SIP that a tool has wrapped, encodings of the body, and frames that cannot be read."""
import base64
import quopri
import re

import pytest

from calls import IPV6, TCP, add, edited, everywhere, relocated, sample, sub
from flow import Message
from lab import findings, outcome, values
from packets import UDP, Network, ethernet, hep, ip, udp

AGENT, HOMER = ("198.51.100.1", 40000), ("198.51.100.2", 9060)


def datagram(source, destination, payload):
    return ip(UDP, source[0], destination[0], udp(source, destination, payload))


def broken_rules(report):
    return [finding["rule"] for finding in findings(report, "fail")]


@pytest.mark.parametrize("pinned, compressed", [({}, False), ({**IPV6, **TCP}, True)])
def test_hep_is_judged_by_the_addresses_that_it_carries(lab, pinned, compressed):
    flow = sample("a7-location-fail", **pinned)
    packets = [hep(message, 1600000000, compressed) for message in flow.messages]
    stream = Network(segment_bytes=1400).carry(Message("", "tcp", AGENT, HOMER, ""),
                                               b"".join(packets))
    expected = outcome(lab.report(flow))
    datagrams = [ethernet(datagram(AGENT, HOMER, packet)) for packet in packets]
    assert outcome(lab.report(datagrams)) == expected
    assert outcome(lab.report(stream, "-2")) == expected


def test_hep_is_judged_by_the_time_that_it_carries(lab):
    """The same INVITE is a retransmission a second later, and a new one after an hour."""
    invite = sample("a6-pass")["INVITE"]
    frames = [ethernet(datagram(AGENT, HOMER, hep(invite, 1600000000 + seconds)))
              for seconds in (0, 1, 3600)]
    assert [frame["copy_of"] for frame in lab.frames(frames).values()] == [[], ["1"], []]


def test_damaged_hep_hides_nothing_else(lab):
    packet = hep(sample("a6-pass")["INVITE"])
    damaged = [packet[:length] for length in range(4, 110, 3)] + [
        packet[:at] + b"\xff" + packet[at + 1:] for at in range(4, 100)]
    frames = [ethernet(datagram(AGENT, HOMER, one)) for one in damaged]
    call = Network().frames(relocated(sample("a6-pass"), 1).messages)
    assert lab.frames(frames + call)[len(frames) + 1]["verdict"] == ["pass"]
    assert "Dissector bug" not in lab.tshark(frames, "-V")


def test_scat_leaves_the_rows_on_addresses_unchecked(lab):
    flow = sample("a7-location-fail", **TCP)
    ends = [("10.0.0.2", 50600), ("10.0.0.1", 5060)]
    frames = [ethernet(datagram(("127.0.0.1", 13337), ("127.0.0.1", 47290), datagram(
        *(ends if message.source[0] == "192.0.2.10" else ends[::-1]), message.wire())))
        for message in flow.messages]
    report = lab.report(frames)
    assert broken_rules(report) == broken_rules(lab.report(flow))
    assert "invite.via.protocol" in [one["rule"] for one in findings(report, "unchecked")]


def test_sipdump_does_not_show_the_transport(lab):
    flow = sample("a6-pass", **TCP)
    frames = [ethernet(datagram(one.source, one.destination, one.wire())) for one in flow.messages]
    dumped = [bytes(12) + frame[12:24] + bytes(2) + frame[26:40] + bytes(2) + frame[42:]
              for frame in frames]
    loopback = [bytes(12) + frame[12:] for frame in frames]
    assert "invite.via.protocol" in lab.frames(dumped)[1]["unchecked"]
    assert "invite.via.protocol" in lab.frames(loopback)[1]["fail"]


@pytest.mark.parametrize("name", ["l:", "L :", "Content-Length :"])
def test_length_that_wireshark_does_not_see_over_tcp(lab, name):
    """On port 5060, on the ports of sec-agree, and on a port that only SIP's heuristic finds."""
    other_port = everywhere(sample("a6-location-pass", **TCP), ":5060", ":5070")
    for message in other_port.messages:
        message.source, message.destination = [
            (host, 5070 if port == 5060 else port)
            for host, port in (message.source, message.destination)]
    flows = [sample("a6-location-pass", **TCP), sample("a7-location-fail", **TCP), other_port]
    messages = [message for number, flow in enumerate(flows) for message
                in everywhere(relocated(flow, number), "Content-Length:", name).messages]
    whole = outcome(lab.report(Network().frames(messages)))
    assert len(whole[0]) == 11
    for size, passes in [(97, []), (1000, ["-2"])]:
        capture = lab.capture(Network(segment_bytes=size).frames(messages), microseconds_apart=100)
        assert outcome(lab.report(capture, *passes)) == whole


def recoded(encode, headers):
    """The PIDF-LO part with other bytes, and more after its Content-Type."""
    flow = sample("a6-location-pass")
    xml = re.search(r"(?s)<\?xml.*</presence>", flow["INVITE"].text)[0]
    text = xml.replace("<dm:device", "<!-- Zürich --><dm:device", 1)
    return edited(flow, "INVITE", sub(re.escape(xml), f"{{hex {encode(text).hex()}}}"),
                  sub(r"^Content-Type: application/pidf\+xml", r"\g<0>" + headers))


def test_transfer_encodings_and_character_sets(lab):
    transfer = "\nContent-Transfer-Encoding: "
    ecall = sample("ecall-manual-pass")
    digits = re.search(r"\{hex (\w+)\}", ecall["INVITE"].text)
    flows = [
        recoded(lambda text: base64.encodebytes(text.encode()), transfer + "BASE64"),
        recoded(lambda text: quopri.encodestring(text.encode()), transfer + "quoted-printable"),
        recoded(str.encode, transfer + "8bit"),
        recoded(lambda text: text.encode("latin-1"), ";charset=ISO-8859-1"),
        recoded(lambda text: text.encode("utf-16"), ';charset="utf-16"'),
        recoded(lambda text: base64.b64encode(text.encode("utf-16-be")),
                ";charset=utf-16" + transfer + "base64"),
        edited(ecall, "INVITE", sub(r"\n\n\{hex \w+\}", transfer + "base64\n\n"
                                    + base64.b64encode(bytes.fromhex(digits[1])).decode())),
        edited(relocated(sample("a6-pass"), 99), "INVITE", add(transfer[1:] + "base64"), sub(
            r"(?s)\n\n(.*)", lambda body: "\n\n" + base64.b64encode(
                body[1].replace("\n", "\r\n").encode()).decode())),
        recoded(lambda text: text.encode("latin-1"), ""),
    ]
    results = lab.judge_all([relocated(flow, number) for number, flow in enumerate(flows)])
    assert [result["INVITE"]["fail"] for result in results] == [[]] * 8 + [["invite.body.pidf-lo"]]


def test_more_parts_than_wireshark_takes(lab):
    part = "--b\nContent-Type: text/plain\n\nx\n"
    flow = edited(sample("a6-location-pass", **TCP), "INVITE",
                  sub("^(Content-Type: ).*", r"\1multipart/mixed;boundary=b"),
                  sub(r"(?s)\n\n.*", "\n\n" + part * 2000 + "--b--\n"))
    assert "inconclusive" in values(lab.frames(flow), "verdict")
    assert "200 body parts" in lab.imsconf(lab.capture(flow)).stdout


def test_what_cannot_be_read_is_named(lab):
    hello = Network().carry(Message("", "tcp", AGENT, (HOMER[0], 5061), ""),
                            b"\x17\x03\x03\x00\x20" + bytes(32))
    for capture, words in [(lab.capture([b"\1" * 40], link=150), "link type"),
                           (lab.capture(hello), "TLS on port 5061")]:
        result = lab.imsconf(capture)
        assert result.returncode == 3 and words in result.stdout


def test_wireshark_takes_the_dissectors_without_complaint(lab):
    """Decode As must still work beside them."""
    result = lab.run(["tshark", "-r", lab.capture(sample("a6-pass", **TCP)),
                      "-Y", "imsconf.verdict", "-d", "tcp.port==5060,sip"])
    assert (result.stderr, result.stdout.count("\n")) == ("", 3)
