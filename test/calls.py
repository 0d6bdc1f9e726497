"""Correct calls to start from, and small edits that spoil one of their messages."""
import copy
import re

from flow import parse_flow, read_flow
from lab import ROOT

SOURCE = ROOT / "captures" / "source"
DOMAIN = "ims.mnc001.mcc001.3gppnetwork.org"
IDENTITY = f"sip:+15550100001@{DOMAIN}"
GRUU = f"{IDENTITY};gr=urn:gsma:imei:00499901-064000-0"
NR = "3GPP-NR-FDD;utran-cell-id-3gpp=00101000001000000101"
WLAN = "IEEE-802.11n;i-wlan-node-id=02005e001234"
IPV6 = dict(emergency_ip="[2001:db8::10]", ordinary_ip="[2001:db8::20]", pcscf="[2001:db8::1]",
            sdp_address="IP6 2001:db8::10")
TCP = dict(transport="tcp", via="TCP")
WITH_GRUU = dict(gruu=f';pub-gruu="{GRUU}"', contact=f"<{GRUU}>;{{instance}};{{icsi}}")
K, OP, OPC = ("465b5ce8b199b49faa5f0a2ee238a6bc", "cdc202d5123e20f62b6d676ac72cb318",
              "cd63cb71954a9f4e48a5994e37a02baf")


def sample(name, **pinned):
    return read_flow(SOURCE / f"{name}.sip", **pinned)


def compose(*steps, **pinned):
    """A call from the samples' parts, given by name, and from lines of the source format."""
    lines = [step if step.startswith("@") else f"@include parts/{step}.sip"
             for step in ("lab", *steps)]
    return parse_flow("\n".join(lines) + "\n", SOURCE, **pinned)


def ordinary(register="register-ipsec", *before, **pinned):
    return compose("ordinary", "@set leg", register, *before, "call", **pinned)


def with_reinvite(*setup, **pinned):
    return compose(*setup, "invite", "answer", "@set purpose re-INVITE", "reinvite",
                   "@set cseq 3", "bye", **pinned)


def with_update(*setup, **pinned):
    return compose(*setup, "invite", "answer", "update", "@set cseq 3", "bye", **pinned)


def rejected(status="486 Busy Here", *setup):
    flow = compose(*(setup or ["register-ipsec"]), "invite", "answer")
    flow.drop("180")
    flow.replace("200", "200 OK", status)
    route = re.search(r"(?m)^Route: (.*)", flow["INVITE"].text)[1]
    return edited(flow, "ACK", sub(r"ACK \S+", "ACK " + flow["INVITE"].text.split()[1]),
                  sub("z9hG4bK-ACK", "z9hG4bK-INVITE"), put("Route", route))


def sub(pattern, replacement):
    def edit(text):
        changed, count = re.subn(pattern, replacement, text, count=1, flags=re.M)
        assert count, f"{pattern!r} is not in the message"
        return changed
    return edit


def without(header):
    return sub(rf"^{header}:.*\n", "")


def put(header, value):
    return sub(rf"^{header}:.*", lambda _: f"{header}: {value}")


def add(line):
    return sub(r"^Content-Length:", lambda match: f"{line}\n{match[0]}")


def edited(flow, name, *edits):
    flow = copy.deepcopy(flow)
    for edit in edits:
        flow[name].text = edit(flow[name].text)
    return flow


def everywhere(flow, old, new):
    flow = copy.deepcopy(flow)
    for message in flow.messages:
        message.text = message.text.replace(old, new)
    return flow


def dropped(flow, *names):
    flow = copy.deepcopy(flow)
    flow.drop(*names)
    return flow


def until(flow, name):
    return dropped(flow, *[message.name for message in flow.messages[flow.index(name) + 1:]])


def relocated(flow, number):
    """The same call from another phone, so that many fit into one capture."""
    network = f"10.{number // 250}.{number % 250}."
    flow = everywhere(everywhere(flow, "192.0.2.", network), "-064000-", f"-{number + 1:06}-")
    for message in flow.messages:
        message.source, message.destination = [
            (host.replace("192.0.2.", network), port)
            for host, port in (message.source, message.destination)]
    return flow


def msd(identifier=1, automatic=1, test=0, latitude=173549520, direction=45, extra=b"",
        longitude=58945680, timestamp=1700000000, vin="TESTVEH1CLE000001"):
    """A version 3 MSD for {hex ...}, written from EN 15722's layout."""
    vin = ["0123456789ABCDEFGHJKLMNPRSTUVWXYZ".index(letter) for letter in vin]
    fields = [(0, 1), (bool(extra), 1), (0, 2), (identifier, 8), (automatic, 1), (test, 1), (1, 1),
              (0, 6), *[(index, 6) for index in vin], (0, 8), (timestamp, 32),
              (latitude + 2**31, 32), (longitude + 2**31, 32), (direction, 8), *[(512, 10)] * 4]
    if extra:
        fields += [(1, 8), (1, 8), (len(extra), 8), *[(byte, 8) for byte in extra]]
    bits = "".join(format(value, f"0{width}b") for value, width in fields)
    body = int(bits + "0" * (-len(bits) % 8), 2).to_bytes((len(bits) + 7) // 8, "big")
    length = bytes([len(body)]) if len(body) < 128 else (0x8000 | len(body)).to_bytes(2, "big")
    return (b"\x03" + length + body).hex()


def put_msd(digits):
    return sub(r"\{hex \w*\}", f"{{hex {digits}}}")
