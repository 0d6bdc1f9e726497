"""How a course is declared: its attempts, and what it needs of the phone."""
from dataclasses import dataclass
from typing import Callable

from phone import ECALL, SOS
from wire import ACK, RESET, for_each

COURSES = {}
REGISTERED, CONNECTED = "registration succeeded", "call succeeded"
REFUSED, UNREGISTERED = "call rejected", "registration rejected"
NEEDS = {
    "sim": lambda phone: phone.security,
    "ipsec": lambda phone: phone.security in ("ipsec", "esp"),
    "udp": lambda phone: phone.transport == "udp",
    "voice": lambda phone: phone.target == SOS,
    "ecall": lambda phone: phone.target == ECALL,
}
TEXT = "\nm=text 40002 RTP/AVP 111\nb=AS:2\na=rtpmap:111 t140/1000"
VIDEO = "\nm=video 40004 RTP/AVP 112\nb=AS:500\na=rtpmap:112 H264/90000"
MARK = "P-Asserted-Identity: <tel:112>"


def qos(local, remote="none", more=""):
    return (f"\na=curr:qos local {local}\na=curr:qos remote {remote}\n"
            f"a=des:qos mandatory local sendrecv\na=des:qos optional remote sendrecv{more}")


def refuse_connection(phone, registration):
    """The request that has just opened a connection is never sent."""
    del phone.packets[-3:]
    phone.turn(phone["SYN"], RESET | ACK, registration.path.protection(phone["SYN"].source[1]))


@dataclass
class Course:
    run: Callable
    all_attempts: tuple
    needs: list

    def __call__(self, phone):
        self.run(phone)
        return phone

    def fits(self, phone):
        return all(NEEDS[need](phone) for need in self.needs)

    def attempts(self, phone):
        return [attempt for attempt in self.all_attempts if phone.security or attempt != REGISTERED]


def course(*attempts, needs="", each=()):
    return lambda function: COURSES.update({
        name: Course(run, attempts or (REGISTERED, CONNECTED), needs.split())
        for name, run in for_each(function, each)})
