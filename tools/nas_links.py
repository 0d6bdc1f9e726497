"""Carries the messages of nas.py in a modem's log, S1AP or NGAP, as messages of a flow."""
import copy
import itertools
import struct
import zlib
from dataclasses import dataclass
from typing import Iterable, Optional, Sequence, Union

from flow import Flow, Message
from nas import EMERGENCY_IP, PLMN, TMSI, Pdu, encode, protected, sized

GSMTAP_PORT, SCTP_IN_UDP_PORT = 4729, 9899
ABIS, LTE_RRC, LTE_NAS = 2, 13, 18  # kinds of GSMTAP
DL_DCCH, UL_CCCH, UL_DCCH, BCCH_DL_SCH = 1, 2, 3, 5
SEQUENCE_NUMBERS = itertools.count(1)
S_TMSI = 96, f"0040{TMSI}"  # elements that S1AP has beside a connection's first message
FOR_EMERGENCY = 134, "00"

Elements = Sequence[tuple[int, str]]


class Datagram(Message):
    def wire(self) -> bytes:
        return encode(self.text)


class SctpDatagram(Message):
    """SCTP in UDP (RFC 6951). The text is the ports and the chunks."""

    def wire(self) -> bytes:
        # Wireshark knows an association by its ports and tag, whatever the addresses.
        tag = zlib.crc32(repr((self.source, self.destination)).encode())
        data = encode(self.text)
        return data[:4] + struct.pack("!II", tag, 0) + data[4:]


@dataclass
class ModemLog:
    """GSMTAP, which has EPS and CS. In a capture of many phones, each logs from its own address."""
    host: str = EMERGENCY_IP

    def frame(self, name: str, kind: int, uplink: bool, text: str, channel: int = 0) -> Message:
        header = struct.pack("!BBBxH6xB3x", 2, 4, kind, uplink << 14, channel).hex()
        return Datagram(name, "udp", (self.host, 13337), (self.host, GSMTAP_PORT), header + text)

    def carry(self, pdu: Pdu) -> Message:
        has_header = pdu.system == "eps" and pdu.text[1] == "7" and pdu.text[0] != "0"
        return self.frame(pdu.name, {"eps": LTE_NAS, "cs": ABIS}[pdu.system], pdu.uplink,
                          pdu.text, has_header)

    def rrc(self, name: str, channel: int, bits: str) -> Message:
        """LTE's RRC, in unaligned PER (TS 36.331 6.2.2)."""
        bits = bits.replace(" ", "")
        bits += "0" * (-len(bits) % 8)
        return self.frame(name, LTE_RRC, channel in (UL_CCCH, UL_DCCH),
                          f"{int(bits, 2):0{len(bits) // 4}x}", channel)

    def in_rrc(self, pdu: Pdu) -> Message:
        """ULInformationTransfer or DLInformationTransfer."""
        nas = "".join(f"{byte:08b}" for byte in encode(sized(pdu.text)))
        return (self.rrc(pdu.name, UL_DCCH, "0 1001 0 00 0 00" + nas) if pdu.uplink
                else self.rrc(pdu.name, DL_DCCH, "0 0001 00 0 00 0 00" + nas))

    def connection_request(self, emergency: bool) -> Message:
        cause = "000" if emergency else "100"
        return self.rrc("RRCConnectionRequest", UL_CCCH, f"0 1 0 1 {0:040} {cause} 0")

    def sib1(self, ecall: bool) -> Message:
        cell = f"0 000 1 000000000001 0 00000001 1 {1:016} {1:028} 1 0 0"
        extensions = f"01 101 001 0010 00001 01 01 01 {ecall:d}000"
        return self.rrc("SIB1", BCCH_DL_SCH, f"0 1 001 {cell} {0:034} {extensions}")


@dataclass(frozen=True)
class Protocol:
    """The numbers of S1AP (TS 36.413) or NGAP (TS 38.413)."""
    port: int
    payload: int
    initial: int
    uplink: int
    downlink: int
    undelivered: int
    ran_id: int
    core_id: int
    core_id_size: str
    nas_pdu: int
    location: Elements


PROTOCOLS = {
    "eps": Protocol(36412, 18, 12, 13, 11, 16, 8, 0, "80", 26,
                    ((67, f"00{PLMN}0001"), (100, f"00{PLMN}00001010"))),
    "5gs": Protocol(38412, 60, 15, 46, 4, 19, 85, 10, "40", 38,
                    ((121, f"40{PLMN}0000000010{PLMN}000001"),)),
}


def open_type(text: str) -> str:
    size = len(encode(text))
    return sized(text) if size < 128 else f"{0x8000 | size:04x}{text}"


def chunk(system: str, procedure: int, elements: Elements, answers: bool = False) -> str:
    """An SCTP DATA chunk with one message of S1AP or NGAP."""
    body = "".join(f"{number:04x}00{open_type(value)}" for number, value in elements)
    data = f"{2 * answers}0{procedure:02x}40" + open_type(f"00{len(elements):04x}{body}")
    size = len(encode(data))
    header = struct.pack("!BBHIHHI", 0, 3, size + 16, next(SEQUENCE_NUMBERS), 1, 0,
                         PROTOCOLS[system].payload)
    return header.hex() + data + "00" * (-size % 4)


@dataclass
class Connection:
    """One UE's signalling connection over S1AP or NGAP. Its first message opens it."""
    ran_id: int = 1
    core_id: int = 1
    station: str = "192.0.2.100"
    core: str = "192.0.2.200"
    is_open: bool = False
    opening: Elements = ()  # further elements of the first message

    def ids(self, system: str) -> Elements:
        protocol = PROTOCOLS[system]
        return [(protocol.core_id, f"{protocol.core_id_size}{self.core_id:06x}"),
                (protocol.ran_id, f"80{self.ran_id:06x}")]

    def nas_chunk(self, pdu: Pdu, undelivered: bool = False) -> str:
        protocol = PROTOCOLS[pdu.system]
        if pdu.system == "eps" and pdu.text[1] == "2":
            pdu = protected(pdu)  # only a modem's log shows ESM without a security header
        opens = pdu.uplink and not self.is_open
        self.is_open = True
        procedure = (protocol.undelivered if undelivered else protocol.initial if opens
                     else protocol.uplink if pdu.uplink else protocol.downlink)
        return chunk(pdu.system, procedure,
                     [*self.ids(pdu.system)[opens:], (protocol.nas_pdu, open_type(pdu.text)),
                      *(protocol.location if pdu.uplink else ()), *(self.opening if opens else ())])

    def packet(self, name: str, system: str, uplink: bool, chunks: str) -> Message:
        ends = [(self.station, SCTP_IN_UDP_PORT), (self.core, SCTP_IN_UDP_PORT)]
        return SctpDatagram(name, "udp", ends[not uplink], ends[uplink],
                            f"{PROTOCOLS[system].port:04x}" * 2 + chunks)

    def carry(self, pdu: Pdu) -> Message:
        return self.packet(pdu.name, pdu.system, pdu.uplink, self.nas_chunk(pdu))

    def undelivered(self, pdu: Pdu) -> Message:
        """The base station hands a downlink message back."""
        return self.packet(pdu.name, pdu.system, True, self.nas_chunk(pdu, undelivered=True))

    def order_fallback(self, system: str) -> Message:
        """A UE CONTEXT MODIFICATION REQUEST with the indicator for an emergency."""
        procedure, indicator = {"eps": (21, (108, "80")), "5gs": (40, (24, "00"))}[system]
        return self.packet("fallback order", system, False,
                           chunk(system, procedure, [*self.ids(system), indicator]))


def bundle(*parts: tuple[Connection, Pdu]) -> Message:
    """One frame with messages of several UEs."""
    connection, first = parts[0]
    return connection.packet(first.name, first.system, first.uplink,
                             "".join(link.nas_chunk(pdu) for link, pdu in parts))


Link = Union[ModemLog, Connection]


def carried(pdus: Iterable[Pdu], link: Optional[Link] = None) -> list[Message]:
    """Without a link, 5GS goes in NGAP and all else in a modem's log."""
    log, connection = ModemLog(), Connection()
    return [(link or (connection if pdu.system == "5gs" else log)).carry(pdu) for pdu in pdus]


def with_nas(flow: Flow, pdus: Iterable[Pdu], before: str = "", after: str = "",
             link: Optional[Link] = None) -> Flow:
    """A copy of the flow with NAS before or after the message of that name, else at its end."""
    flow = copy.deepcopy(flow)
    at = flow.index(before) if before else flow.index(after) + 1 if after else len(flow.messages)
    flow.messages[at:at] = carried(pdus, link)
    return flow
