"""Wraps SIP messages in packets, and writes those to a pcapng file."""
import functools
import hmac
import ipaddress
import struct
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterable, Sequence

from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from cryptography.hazmat.primitives.ciphers.aead import AESGCM

from flow import Endpoint, Message, Protection

TCP, UDP, FRAGMENT, ESP = 6, 17, 44, 50
SYN, PSH, ACK = 0x02, 0x08, 0x10
ETHERNET, UPPER_PDU = 1, 252
GTP_PORT, ESP_IN_UDP_PORT = 2152, 4500
START_MICROSECONDS = 1_700_000_000 * 10**6

Unit = tuple[Endpoint, Endpoint, bytes]  # a segment or datagram, with its source and destination


@functools.lru_cache(maxsize=4096)
def packed(host: str) -> bytes:
    return ipaddress.ip_address(host).packed


def checksum(data: bytes) -> bytes:
    remainder = int.from_bytes(data + b"\0" * (len(data) % 2), "big") % 0xFFFF
    return struct.pack("!H", 0xFFFF - remainder if remainder else 0xFFFF)


def with_checksum(protocol: int, source: str, destination: str, data: bytes, at: int) -> bytes:
    pseudo = packed(source) + packed(destination) + struct.pack("!HH", protocol, len(data))
    return data[:at] + checksum(pseudo + data) + data[at + 2:]


def udp(source: Endpoint, destination: Endpoint, payload: bytes) -> bytes:
    header = struct.pack("!HHHH", source[1], destination[1], len(payload) + 8, 0)
    return with_checksum(UDP, source[0], destination[0], header + payload, 6)


def ip(protocol: int, source: str, destination: str, payload: bytes,
       identity: int = 0, fragment: int = 0) -> bytes:
    addresses = packed(source) + packed(destination)
    if len(addresses) > 8:
        return struct.pack("!IHBB", 6 << 28, len(payload), protocol, 64) + addresses + payload
    head = struct.pack("!BBHHHBB", 0x45, 0, len(payload) + 20, identity, fragment, 64, protocol)
    return head + checksum(head + addresses) + addresses + payload


def ethernet(packet: bytes, vlan: bool = False) -> bytes:
    kind = b"\x08\x00" if packet[0] >> 4 == 4 else b"\x86\xdd"
    return bytes.fromhex("020000000002020000000001" + "81000007" * vlan) + kind + packet


def derived(protection: Protection, code: int, label: bytes) -> bytes:
    """The key derivation of TS 33.220 annex B, as TS 33.203 annex I uses it."""
    return hmac.digest(protection.ck + protection.ik,
                       bytes([code]) + label + struct.pack("!H", len(label)), "sha256")


def esp(protection: Protection, sequence: int, protocol: int, payload: bytes) -> bytes:
    """With the keys of TS 33.203 annex I, and HMAC-SHA-1-96 unless the cipher has its own ICV."""
    block = {"des-ede3-cbc": 8, "aes-cbc": 16}.get(protection.cipher, 4)
    padding = -(len(payload) + 2) % block
    body = payload + bytes(range(1, padding + 1)) + bytes([padding, protocol])
    header = struct.pack("!II", protection.spi, sequence)
    if protection.cipher.startswith(("aes-gcm", "aes-gmac")):
        return header + sealed(protection, header, body)
    if protection.cipher != "null":
        vector = sequence.to_bytes(block, "big")
        key = protection.ck
        algorithm: Any = algorithms.AES(key) if block == 16 else triple_des(key + key[:8])
        body = vector + Cipher(algorithm, modes.CBC(vector)).encryptor().update(body)
    return header + body + hmac.digest(protection.ik + bytes(4), header + body, "sha1")[:12]


def sealed(protection: Protection, header: bytes, body: bytes) -> bytes:
    """RFC 4106 and RFC 4543. With "-us", the salt is that of a server's packets to the UE."""
    vector = header[4:] * 2
    if protection.cipher.startswith("aes-gmac"):
        salt = derived(protection, 0x58, b"AES_GMAC_SALT")[-4:]
        return vector + body + AESGCM(protection.ik).encrypt(salt + vector, b"",
                                                             header + vector + body)
    salt = derived(protection, 0x59, b"AES_GCM_SALT")[-4:]
    salt = salt[:3] + bytes([salt[3] ^ 3 * protection.cipher.endswith("-us")])
    return vector + AESGCM(protection.ck).encrypt(salt + vector, body, header)


def triple_des(key: bytes) -> Any:
    """Newer versions of the library keep it in a module of outdated ciphers."""
    try:
        module = __import__("cryptography.hazmat.decrepit.ciphers.algorithms", fromlist=["*"])
    except ImportError:
        module = algorithms
    return module.TripleDES(key)


def exported_pdu(message: Message) -> bytes:
    def tag(number: int, value: bytes) -> bytes:
        return struct.pack("!HH", number, len(value)) + value

    first = 20 if len(packed(message.source[0])) == 4 else 22
    return b"".join([
        tag(12, b"sip\0"),
        tag(first, packed(message.source[0])), tag(first + 1, packed(message.destination[0])),
        tag(24, struct.pack("!I", 2 if message.transport == "tcp" else 3)),
        tag(25, struct.pack("!I", message.source[1])),
        tag(26, struct.pack("!I", message.destination[1])),
        tag(0, b""), message.wire()])


def hep(message: Message, seconds: int = 0, compressed: bool = False) -> bytes:
    """The message as a capture agent sends it to Homer."""
    first = 3 if len(packed(message.source[0])) == 4 else 5
    chunks = {1: bytes([2 if first == 3 else 10]),
              2: bytes([TCP if message.transport == "tcp" else UDP]),
              first: packed(message.source[0]), first + 1: packed(message.destination[0]),
              7: struct.pack("!H", message.source[1]), 8: struct.pack("!H", message.destination[1]),
              9: struct.pack("!I", seconds), 10: bytes(4), 11: b"\1",
              15 + compressed: zlib.compress(message.wire()) if compressed else message.wire()}
    body = b"".join(struct.pack("!HHH", 0, kind, len(value) + 6) + value
                    for kind, value in chunks.items())
    return b"HEP3" + struct.pack("!H", len(body) + 6) + body


@dataclass
class Network:
    """Turns messages into Ethernet frames, and remembers the sequence numbers."""
    segment_bytes: int = 60000
    fragment_bytes: int = 64000
    swap_segments: bool = False
    vlan: bool = False
    gtp: bool = False
    esp_in_udp: bool = False
    counters: dict[object, int] = field(default_factory=dict)

    def advance(self, key: object, amount: int) -> int:
        before = self.counters.get(key, 0)
        self.counters[key] = before + amount
        return before

    def segment(self, source: Endpoint, destination: Endpoint, data: bytes, flags: int) -> bytes:
        sequence = self.advance((source, destination), 1 if flags & SYN else len(data))
        header = struct.pack("!HHIIBBHHH", source[1], destination[1], sequence,
                             self.counters.get((destination, source), 0), 5 << 4, flags,
                             65535, 0, 0)
        return with_checksum(TCP, source[0], destination[0], header + data, 16)

    def handshake(self, client: Endpoint, server: Endpoint) -> list[Unit]:
        return [(source, destination, self.segment(source, destination, b"", flags))
                for source, destination, flags in [(client, server, SYN),
                                                   (server, client, SYN | ACK),
                                                   (client, server, ACK)]]

    def segments(self, message: Message, data: bytes) -> list[Unit]:
        ends = message.source, message.destination
        opening = [] if ends in self.counters else self.handshake(*ends)
        if opening and message.protection:
            del opening[1]  # a message names no security association for the way back
        pieces = [(*ends, self.segment(*ends, data[at:at + self.segment_bytes], PSH | ACK))
                  for at in range(0, len(data), self.segment_bytes)]
        if self.swap_segments and len(pieces) > 2:
            pieces[0], pieces[1] = pieces[1], pieces[0]
        return opening + pieces

    def fragments(self, protocol: int, source: str, destination: str, data: bytes) -> list[bytes]:
        identity = self.advance("ip", 1) % 0x10000
        if len(data) <= self.fragment_bytes:
            return [ip(protocol, source, destination, data, identity)]
        packets = []
        for at in range(0, len(data), self.fragment_bytes):
            piece = data[at:at + self.fragment_bytes]
            more = at + len(piece) < len(data)
            if ":" in source:
                header = struct.pack("!BBHI", protocol, 0, at | more, identity)
                packets.append(ip(FRAGMENT, source, destination, header + piece))
            else:
                packets.append(ip(protocol, source, destination, piece, identity,
                                  at // 8 | more << 13))
        return packets

    def link(self, packet: bytes) -> bytes:
        if self.gtp:
            ends = ("198.51.100.1", GTP_PORT), ("198.51.100.2", GTP_PORT)
            tunnelled = struct.pack("!BBHI", 0x30, 0xFF, len(packet), 1) + packet
            packet = ip(UDP, ends[0][0], ends[1][0], udp(*ends, tunnelled))
        return ethernet(packet, self.vlan)

    def carry(self, message: Message, data: bytes) -> list[bytes]:
        """The frames that take `data` from the message's source to its destination."""
        frames = []
        over_tcp = message.transport == "tcp"
        ends = message.source, message.destination
        for source, destination, unit in (self.segments(message, data) if over_tcp
                                          else [(*ends, udp(*ends, data))]):
            protocol = TCP if over_tcp else UDP
            if message.protection:
                sequence = self.advance(("esp", message.protection.spi), 1) + 1
                protocol, unit = ESP, esp(message.protection, sequence, protocol, unit)
            if message.protection and self.esp_in_udp:
                protocol, unit = UDP, udp((source[0], ESP_IN_UDP_PORT),
                                          (destination[0], ESP_IN_UDP_PORT), unit)
            frames += self.fragments(protocol, source[0], destination[0], unit)
        return [self.link(frame) for frame in frames]

    def frames(self, messages: Iterable[Message]) -> list[bytes]:
        return [frame for message in messages for frame in self.carry(message, message.wire())]


def write_pcapng(path: Path, frames: Iterable[bytes], link: int = ETHERNET,
                 microseconds_apart: int = 20_000, seconds: Sequence[float] = ()) -> None:
    """With `seconds`, each frame has its own time from the start."""
    def block(kind: int, body: bytes) -> bytes:
        body += bytes(-len(body) % 4)
        return struct.pack("<II", kind, len(body) + 12) + body + struct.pack("<I", len(body) + 12)

    with path.open("wb") as out:
        out.write(block(0x0A0D0D0A, struct.pack("<IHHq", 0x1A2B3C4D, 1, 0, -1)))
        out.write(block(1, struct.pack("<HHI", link, 0, 0)))
        for number, frame in enumerate(frames):
            offset = round(seconds[number] * 10**6) if seconds else number * microseconds_apart
            time = divmod(START_MICROSECONDS + offset, 2**32)
            out.write(block(6, struct.pack("<IIIII", 0, *time, len(frame), len(frame)) + frame))
