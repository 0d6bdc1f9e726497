"""Synthetic NAS messages of EPS (TS 24.301), 5GS (TS 24.501) and the CS domain (TS 24.008).

A message is text: hex digits, with addresses and identities spelled out in <>. So whatever moves a
call to another phone by replacing text moves its NAS too. nas_links.py puts them into a flow.
"""
import ipaddress
import re
from dataclasses import dataclass, replace
from typing import Optional, Sequence

EMERGENCY_IP, ORDINARY_IP, PCSCF = "192.0.2.10", "192.0.2.20", "192.0.2.1"
PLMN = "00f110"
TMSI = f"<{EMERGENCY_IP}>"  # any four bytes that differ from phone to phone
IMEI = "<b00499901-064000-0>"  # the first digit is the type of identity
IMSI = "<9001010000-064000->"
GUTI = f"f6{PLMN}000101{TMSI}"
GUTI_5G = f"f2{PLMN}010041{TMSI}"
SUCI = f"01{PLMN}f0ff00000000000010"
POLICE, AMBULANCE, FIRE, MARINE, MOUNTAIN, MANUAL_ECALL, AUTOMATIC_ECALL = (
    1 << bit for bit in range(7))

Numbers = Sequence[tuple[str, int]]  # each with its category


@dataclass(frozen=True)
class Pdu:
    name: str
    system: str  # eps, 5gs or cs
    uplink: bool
    text: str


def bcd(digits: str) -> str:
    digits += "f" * (len(digits) % 2)
    return "".join(digits[at + 1] + digits[at] for at in range(0, len(digits), 2))


def encode(text: str) -> bytes:
    def spell(match: re.Match[str]) -> str:
        if "-" in match[1]:
            return bcd(match[1].replace("-", ""))
        return ipaddress.ip_address(match[1]).packed.hex()
    return bytes.fromhex(re.sub(r"<(.*?)>", spell, text))


def sized(text: str, octets: int = 1) -> str:
    return f"{len(encode(text)):0{2 * octets}x}{text}"


def labels(name: str) -> str:
    return "".join(sized(label.encode().hex()) for label in name.split("."))


def pdn_address(address: str) -> str:
    """Of IPv6, NAS gives the interface id alone."""
    if ":" in address:
        return sized("02" + ipaddress.ip_address(address).packed[8:].hex())
    return sized(f"01<{address}>")


def pcscf_option(pcscf: str) -> str:
    return "80" + ("0001" if ":" in pcscf else "000c") + sized(f"<{pcscf}>")


def number_lists(numbers: Numbers, extended: Sequence[tuple[str, str]]) -> tuple[str, str]:
    plain = "".join(sized(f"{category:02x}{bcd(number)}") for number, category in numbers)
    more = "".join(sized(bcd(number)) + sized(packed_text(service)) for number, service in extended)
    return plain and "34" + sized(plain), more and "7a" + sized("00" + more, 2)


def packed_text(text: str) -> str:
    """Seven bits a letter (TS 23.038 6.1.2.1)."""
    bits = sum(ord(letter) << 7 * at for at, letter in enumerate(text))
    return bits.to_bytes((7 * len(text) + 7) // 8, "little").hex()


def protected(pdu: Pdu, header: int = 2) -> Pdu:
    """With a security header: 1 integrity, 2 also ciphered; 3 and 4 the same in a new context.

    The content stays as it is, as under the null cipher, or as ciphertext may happen to look."""
    first = f"{header}7" if pdu.system == "eps" else f"7e0{header}"
    return replace(pdu, text=f"{first}1234567801{pdu.text}")


# EPS

def eps(name: str, uplink: bool, text: str) -> Pdu:
    return Pdu(name, "eps", uplink, text)


def pdn_request(emergency: bool = True, apn: str = "", pti: int = 2, handover: bool = False) -> Pdu:
    kind = [[1, 2], [4, 6]][emergency][handover]
    return eps("PDN request", True, f"02{pti:02x}d01{kind}" + (apn and "28" + sized(labels(apn))))


def pdn_accept(address: str = EMERGENCY_IP, pcscf: str = PCSCF, pti: int = 2, bearer: int = 6,
               apn: str = "sos", cause: int = 0) -> Pdu:
    return eps("PDN accept", False,
               f"{bearer:x}2{pti:02x}c10105{sized(labels(apn))}{pdn_address(address)}"
               + (f"58{cause:02x}" if cause else "") + "27" + sized(pcscf_option(pcscf)))


def pdn_complete(bearer: int = 6) -> Pdu:
    return eps("PDN complete", True, f"{bearer:x}200c2")


def pdn_declined(cause: int = 31, bearer: int = 6) -> Pdu:
    return eps("PDN declined", True, f"{bearer:x}200c3{cause:02x}")


def pdn_reject(cause: int = 32, pti: int = 2) -> Pdu:
    return eps("PDN reject", False, f"02{pti:02x}d1{cause:02x}")


def esm_information(apn: str, pti: int = 1) -> Pdu:
    return eps("ESM information", True, f"02{pti:02x}da28{sized(labels(apn))}")


def pdn_release(bearer: int = 6, by_ue: bool = True) -> list[Pdu]:
    asked = [eps("PDN disconnect", True, f"0203d20{bearer:x}")] if by_ue else []
    return [*asked, eps("PDN deactivate", False, f"{bearer:x}20{3 * by_ue}cd24"),
            eps("PDN deactivated", True, f"{bearer:x}200ce")]


def emergency_pdn(address: str = EMERGENCY_IP, pcscf: str = PCSCF, apn: str = "") -> list[Pdu]:
    return [pdn_request(apn=apn), pdn_accept(address, pcscf), pdn_complete()]


def attach_request(emergency: bool = False, identity: str = IMSI) -> Pdu:
    return eps("attach request", True, f"07417{6 if emergency else 2}{sized(identity)}02e0e0"
               + sized(pdn_request(emergency, pti=1).text, 2))


def security_mode(cipher: int = 0, integrity: int = 2) -> Pdu:
    return protected(eps("security mode", False, f"075d{cipher}{integrity}0002e0e0"), 3)


def attach_accept(address: str = ORDINARY_IP, pcscf: str = PCSCF, emergency_support: bool = True,
                  voice: bool = True, numbers: Numbers = (),
                  extended: Sequence[tuple[str, str]] = ()) -> Pdu:
    plain, more = number_lists(numbers, extended)
    bearer = pdn_accept(address, pcscf, pti=1, bearer=5, apn="ims")
    return eps("attach accept", False, f"074202490600{PLMN}0001{sized(bearer.text, 2)}"
               f"50{sized(GUTI)}{plain}64010{2 * emergency_support + voice}{more}")


def attach_complete() -> Pdu:
    return eps("attach complete", True, "0743" + sized(pdn_complete(5).text, 2))


def attach_reject(cause: int = 5, esm_cause: int = 0) -> Pdu:
    inner = "78" + sized(pdn_reject(esm_cause, pti=1).text, 2) if esm_cause else ""
    return eps("attach reject", False, f"0744{cause:02x}{inner}")


def attach(address: str = ORDINARY_IP, emergency_support: bool = True) -> list[Pdu]:
    return [attach_request(), attach_accept(address, emergency_support=emergency_support),
            attach_complete()]


def emergency_attach(identity: str = IMEI, address: str = EMERGENCY_IP) -> list[Pdu]:
    return [attach_request(True, identity), security_mode(0, 0), attach_accept(address),
            attach_complete()]


def tracking_area_update(reject_cause: int = 0) -> list[Pdu]:
    return [eps("TAU request", True, f"074800{sized(GUTI)}"),
            eps("TAU reject", False, f"074b{reject_cause:02x}") if reject_cause
            else eps("TAU accept", False, "074900640103")]


def detach(by_ue: bool = False) -> list[Pdu]:
    return [eps("detach", by_ue, f"074501{sized(GUTI)}" if by_ue else "074501"),
            eps("detach accept", not by_ue, "0746")]


def service_request() -> Pdu:
    return eps("service request", True, "c7011234")


def cs_fallback(emergency: bool = True) -> Pdu:
    return eps("CS fallback", True, f"074c0{2 * emergency}05f4{TMSI}")


def service_reject(cause: int) -> Pdu:
    return eps("service reject", False, f"074e{cause:02x}")


# 5GS

def mm5(name: str, uplink: bool, text: str) -> Pdu:
    return Pdu(name, "5gs", uplink, "7e00" + text)


def transport(name: str, uplink: bool, session: int, content: str, more: str = "") -> Pdu:
    payload = sized(f"2e{session:02x}{content}", 2)
    return mm5(name, uplink, f"{67 if uplink else 68}01{payload}12{session:02x}{more}")


def session_request(emergency: bool = True, dnn: str = "", session: int = 2,
                    existing: bool = False) -> Pdu:
    kind = 1 + 2 * emergency + existing
    return transport("session request", True, session, "01c1ffff91a1",
                     f"8{kind}" + (dnn and "25" + sized(labels(dnn))))


def session_accept(address: str = EMERGENCY_IP, pcscf: str = PCSCF, session: int = 2) -> Pdu:
    return transport("session accept", False, session,
                     f"01c21{2 if ':' in address else 1}000901000631310101ff0106060001060001"
                     f"29{pdn_address(address)}7b{sized(pcscf_option(pcscf), 2)}")


def session_reject(cause: int = 32, session: int = 2) -> Pdu:
    return transport("session reject", False, session, f"01c3{cause:02x}")


def session_returned(cause: int = 90, session: int = 2) -> Pdu:
    """The AMF could not forward the UE's request, and sends it back."""
    return transport("session returned", False, session, "01c1ffff91a1", f"58{cause:02x}")


def session_release(session: int = 2, by_ue: bool = True) -> list[Pdu]:
    asked = [transport("session release", True, session, "02d1")] if by_ue else []
    return [*asked, transport("session release command", False, session, f"0{2 * by_ue}d324"),
            transport("session released", True, session, f"0{2 * by_ue}d4")]


def emergency_session(address: str = EMERGENCY_IP, pcscf: str = PCSCF, dnn: str = "") -> list[Pdu]:
    return [session_request(dnn=dnn), session_accept(address, pcscf)]


def registration_request(emergency: bool = False, identity: str = SUCI,
                         mobility: bool = False) -> Pdu:
    kind = 4 if emergency else 2 if mobility else 1
    return mm5("registration request", True, f"417{8 + kind:x}{sized(identity, 2)}")


def security_mode_5g(cipher: int = 0, integrity: int = 2) -> Pdu:
    return protected(mm5("security mode", False, f"5d{cipher}{integrity}0002e0e0"), 3)


def security_mode_complete(repeated: Pdu) -> Pdu:
    return protected(mm5("security mode complete", True, f"5e71{sized(repeated.text, 2)}"), 4)


def registration_accept(emergency_support: int = 3, fallback: int = 0, voice: bool = True,
                        numbers: Numbers = ()) -> Pdu:
    """The support and the fallback are 0 for none, 1 on NR, 2 on E-UTRA, 3 on both."""
    features = fallback << 4 | emergency_support << 2 | voice
    return mm5("registration accept", False, f"42010177{sized(GUTI_5G, 2)}2102{features:02x}00"
               + number_lists(numbers, ())[0])


def registration_reject(cause: int = 5) -> Pdu:
    return mm5("registration reject", False, f"44{cause:02x}")


def registration(emergency: bool = False, identity: str = SUCI) -> list[Pdu]:
    return [registration_request(emergency, identity), security_mode_5g(0, 0 if emergency else 2),
            registration_accept(), mm5("registration complete", True, "43")]


def deregistration(by_ue: bool = False) -> list[Pdu]:
    return [mm5("deregistration", by_ue, f"4501{sized(GUTI_5G, 2)}" if by_ue else "4705"),
            mm5("deregistration accept", not by_ue, "46" if by_ue else "48")]


def service_request_5g(fallback: bool = False) -> Pdu:
    """For emergency services, or for their fallback."""
    return mm5("service request", True, f"4c{3 + fallback}00007f40041{TMSI}")


def service_accept_5g() -> Pdu:
    return mm5("service accept", False, "4e")


def service_reject_5g(cause: int) -> Pdu:
    return mm5("service reject", False, f"4d{cause:02x}")


# The CS domain

def cs(name: str, uplink: bool, text: str) -> Pdu:
    return Pdu(name, "cs", uplink, text)


def call_control(name: str, uplink: bool, text: str) -> Pdu:
    """In a call that the UE began."""
    return cs(name, uplink, ("03" if uplink else "83") + text)


def cm_service_request(emergency: bool = True) -> Pdu:
    return cs("CM service request", True, f"05247{1 + emergency}0357188105f4{TMSI}")


def cm_service_reject(cause: int) -> Pdu:
    return cs("CM service reject", False, f"0522{cause:02x}")


def cs_setup(emergency: bool = True, category: Optional[int] = None) -> Pdu:
    if not emergency:
        return call_control("SETUP", True, "050401a05e" + sized("81" + bcd("5550100")))
    return call_control("EMERGENCY SETUP", True,
                        "0e0401a0" + ("" if category is None else f"2e01{category:02x}"))


def cs_connect() -> list[Pdu]:
    return [call_control("CALL PROCEEDING", False, "02"), call_control("ALERTING", False, "01"),
            call_control("CONNECT", False, "07"), call_control("CONNECT ACKNOWLEDGE", True, "0f")]


def cs_release(by_ue: bool = False, cause: int = 16) -> list[Pdu]:
    return [call_control("DISCONNECT", by_ue, f"2502e0{0x80 | cause:02x}"),
            call_control("RELEASE", not by_ue, "2d"), call_control("RELEASE COMPLETE", by_ue, "2a")]


def cs_call(emergency: bool = True, category: Optional[int] = None) -> list[Pdu]:
    """Set up, connected, and released by the network."""
    return [cm_service_request(emergency), cs("CM service accept", False, "0521"),
            cs_setup(emergency, category), *cs_connect(), *cs_release()]
