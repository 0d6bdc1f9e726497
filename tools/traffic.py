"""Media and other people's traffic, to put around calls."""
import itertools
import random
import struct
from typing import Iterator

from flow import Endpoint
from packets import ACK, PSH, SYN, TCP, UDP, Network, ip, udp

FLOWS_AT_A_TIME = 200
PACKETS_IN_A_FLOW = 500


def rtp(source: Endpoint, destination: Endpoint) -> Iterator[bytes]:
    """An endless stream of IP packets with AMR-WB's size."""
    for sequence in itertools.count():
        header = struct.pack("!BBHII", 0x80, 96, sequence % 2**16, sequence * 320 % 2**32, 1)
        yield ip(UDP, source[0], destination[0], udp(source, destination, header + bytes(33)))


def tls(client: Endpoint, server: Endpoint, noise: random.Random) -> Iterator[bytes]:
    """An endless download: a record in each full segment, and an ACK for every second one."""
    network = Network()

    def segment(source: Endpoint, destination: Endpoint, data: bytes, flags: int) -> bytes:
        return ip(TCP, source[0], destination[0], network.segment(source, destination, data, flags))

    yield segment(client, server, b"", SYN)
    yield segment(server, client, b"", SYN | ACK)
    while True:
        yield segment(client, server, b"", ACK)
        for _ in range(2):
            record = struct.pack("!BHH", 23, 0x0303, 1300) + noise.randbytes(1300)
            yield segment(server, client, record, PSH | ACK)


def unrelated() -> Iterator[bytes]:
    """IP packets without end, half RTP and half TLS. Each flow has a phone of its own."""
    noise = random.Random(1)

    def flow(number: int) -> Iterator[bytes]:
        phone = f"100.{64 + number // 2**16}.{number // 256 % 256}.{number % 256}"
        port = 2 * noise.randrange(10_000, 30_000)
        if number % 2:
            return rtp((phone, port), ("203.0.113.1", 2 * noise.randrange(10_000, 30_000)))
        return tls((phone, port), (f"203.0.113.{noise.randrange(2, 255)}", 443), noise)

    for first in itertools.count(0, FLOWS_AT_A_TIME):
        flows = [flow(first + number) for number in range(FLOWS_AT_A_TIME)]
        for _ in range(PACKETS_IN_A_FLOW):
            yield from (next(each) for each in flows)
