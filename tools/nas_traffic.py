"""A busy S1 link without any emergency, for the benchmark."""
from typing import Iterator

import nas
from flow import Message
from nas_links import S_TMSI, Connection, Elements, chunk
from packets import ethernet, ip

SCTP = 132
STATIONS = 50
# Procedures and elements of TS 36.413 9.3.6.
CONTEXT_SETUP, PAGING, RELEASE_REQUEST, RELEASE = 9, 10, 18, 23
INACTIVITY = 2, "0280"
TUNNEL = "c633640100000001"
CONTEXT = [(66, "1805f5e1006002faf080"), (24, f"000034000e050009240f80{TUNNEL}"),
           (107, "1c000e0000"), (73, "5a" * 32)]
CONTEXT_READY = 51, f"000032400a0a1f{TUNNEL}"
PAGE = [(80, "0000"), (43, f"0010{nas.TMSI}"), (109, "00"), (46, f"00002f400600{nas.PLMN}0001")]


def signal(link: Connection, uplink: bool, procedure: int, elements: Elements) -> Message:
    answers = uplink and procedure != RELEASE_REQUEST
    return link.packet("", "eps", uplink, chunk("eps", procedure, elements, answers))


def set_up(link: Connection) -> list[Message]:
    return [signal(link, False, CONTEXT_SETUP, [*link.ids("eps"), *CONTEXT]),
            signal(link, True, CONTEXT_SETUP, [*link.ids("eps"), CONTEXT_READY])]


def release(link: Connection) -> list[Message]:
    both_ids = 99, f"08{link.core_id:06x}80{link.ran_id:06x}"
    return [signal(link, True, RELEASE_REQUEST, [*link.ids("eps"), INACTIVITY]),
            signal(link, False, RELEASE, [both_ids, INACTIVITY]),
            signal(link, True, RELEASE, link.ids("eps"))]


def stay(number: int, wakings: int) -> Iterator[Message]:
    """A UE attaches, adds a PDN, is paged from idle so many times, and detaches. The null cipher
    keeps every message readable, which costs the most."""
    first_id, station = number * (wakings + 1), f"198.51.100.{number % STATIONS + 1}"
    link = Connection(first_id, first_id, station)
    yield from map(link.carry, [nas.attach_request(), nas.security_mode()])
    yield from set_up(link)
    yield from map(link.carry, [nas.protected(nas.attach_accept(numbers=[("110", nas.POLICE)])),
                                nas.protected(nas.attach_complete()),
                                nas.pdn_request(False, "internet"), nas.pdn_accept(apn="internet"),
                                nas.pdn_complete()])
    for identifier in range(first_id + 1, first_id + wakings + 1):
        yield from release(link)
        link = Connection(identifier, identifier, station, opening=[S_TMSI])
        yield signal(link, False, PAGING, PAGE)
        yield link.carry(nas.service_request())
        yield from set_up(link)
    yield from (link.carry(nas.protected(pdu)) for pdu in nas.detach(by_ue=True))
    yield from release(link)[1:]


def ordinary_s1ap(count: int, wakings: int) -> Iterator[bytes]:
    for number in range(1, count + 1):
        host = ".".join(map(str, number.to_bytes(3, "big")))
        for message in stay(number, wakings):
            message.text = (message.text.replace(nas.EMERGENCY_IP, f"10.{host}")
                            .replace(nas.ORDINARY_IP, f"100.{host}")
                            .replace("-064000-", f"-{number % 10**6:06}-"))
            yield ethernet(ip(SCTP, message.source[0], message.destination[0], message.wire()))
