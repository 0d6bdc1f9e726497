"""A correct phone gets no failure and no untrue sentence, on whatever course and in any capture."""
import copy
import os
import random
import re

import pytest

from calls import NR, WLAN, put, sub
from courses import COURSES
from courses.course import CONNECTED, REGISTERED
from phone import ECALL, Phone
from wire import ACK, play

VARIANTS = {
    "ipsec": {},
    "esp, NR, location": dict(security="esp", access=NR, located=True),
    "esp, tcp, ipv6": dict(security="esp", transport="tcp", ipv6=True),
    "giba, quick": dict(security="giba", pace=0.001),
    "anonymous": dict(security=None, located=True),
    "anonymous, tcp, ipv6": dict(security=None, transport="tcp", ipv6=True),
    "ecall": dict(target=ECALL),
    "WLAN, slow": dict(access=WLAN, pace=0.9),
}
# A request right after a 2xx would prove that its ACK was never sent.
UNHURRIED = {"ipsec, unhurried": dict(pace=1.1), "giba, unhurried": dict(security="giba", pace=1.1)}
# Legal, but worth a word. An MSD's time does not follow its phone's place in the capture.
FAIR_WARNINGS = {
    "": {"invite.body.msd-time", "info.body.msd-time"},
    "ordinary_registration_after": {"invite.request-line.emergency-registration"},
    "ordinary_registration_after_invite": {"flow.registration.within"},
    "psap_hangs_up_on_its_own_request": {"ok.request-line.msd-request-answered"},
}


def phones(variant, names=COURSES):
    return {name: COURSES[name](phone) for name in names
            if COURSES[name].fits(phone := Phone(**{**VARIANTS, **UNHURRIED}[variant]))}


def lingering(phones):
    """The capture goes on until every timer has fired."""
    for phone in phones.values():
        phone.idle(11, 22, 40)
    return phones


def found(results, field):
    return {key: result.values(field) for key, result in results.items() if result.values(field)}


def needless_warnings(results):
    return {name: extra for name, rules in found(results, "warn").items()
            if (extra := set(rules).difference(*[fair for start, fair in FAIR_WARNINGS.items()
                                                 if name.startswith(start)]))}


def wrong_attempts(results):
    return {name: result.outcomes() for name, result in results.items()
            if result.outcomes() != COURSES[name].attempts(result.timeline)}


@pytest.fixture(scope="module", params=VARIANTS)
def results(lab, request):
    return play(lab, lingering(phones(request.param)))


def test_nothing_fails_or_warns_needlessly(results):
    assert found(results, "fail") == {}
    assert needless_warnings(results) == {}


def test_nothing_is_left_undecided(results):
    assert [name for name, result in results.items()
            if "inconclusive" in result.values("verdict") or any(
                finding["result"] == "unchecked" for finding in result.flow_findings)] == []


def test_the_attempts_are_those_of_the_course(results):
    assert wrong_attempts(results) == {}


def test_every_recognised_test_case_passes(results):
    assert [(name, case["text"]) for name, result in results.items() for case in result.test_cases
            if case["verdict"] != "pass"] == []


CLAIMS = {
    r"was answered [^(]*": "200 INVITE", r"was accepted [^(]*": "200 REGISTER",
    r"(?:refused|redirected) with (\d+) [^(]*": r"\1 (INVITE|REGISTER)",
    r"released it [^(]*": "BYE", r"its (\w+) ": r"\1", r"cancelled by the UE [^(]*": ".*",
    r"attempt to cancel it ": "CANCEL|BYE", r"refused the \S+ \S+ with (\d+) ": r"\1 \w+",
}


def test_a_sentence_cites_the_frame_that_shows_it(results):
    for name, result in results.items():
        sent = {packet.frame: packet for packet in result.timeline.packets}
        for words, title in CLAIMS.items():
            for claim in re.finditer(words + r"\(frame (?P<frame>\d+)\)", result.told()):
                assert re.fullmatch(claim.expand(title.replace(r"\w", r"\\w")),
                                    sent[int(claim["frame"])].name), (name, claim[0])
        assert ("crossed" in result.told()) == ("crosses_answer" in name), name
        assert "No call follows" not in result.told(), name


# Without this one message, or those before it, the capture is that of a faulty phone.
LIKE_A_FAULT = re.compile("|".join([
    "two_answers", "fork_answered", "longer_registration_after_423", "byes_cross_481 BYE",
    r"\w+_repeated", "ordinary_registration_after_refusal_at_20", "refreshes_in_call_back INVITE",
    r"(anonymous_as_late|other_pcscf)\w* REGISTER", r"anonymous_after_it_rejects.* REGISTER",
    "registers_anew_in_call INVITE",
    "handover_to_new_address", r"(reregisters|registers_anew|handover|\w*refresh)\w* 200 REGISTER",
]))
# Set it to 1 to try every message.
SHARE = float(os.environ.get("IMSCONF_DAMAGE_SHARE", 0.12))


def damaged(variant, damage):
    """Each course once for each of a fixed share of its messages."""
    chance, result = random.Random(variant + damage.__name__), {}
    for name, whole in phones(variant).items():
        for index, packet in enumerate(whole.packets):
            if packet.text and chance.random() < SHARE:
                phone = result[name, index, packet.name] = phones(variant, [name])[name]
                damage(phone, index)
    return result


def lose(phone, index):
    """TCP acknowledges the segment all the same."""
    lost = phone.packets[index]
    if lost.transport == "tcp":
        phone.turn(lost, ACK).time = lost.time
    lost.is_lost = True


def start_late(phone, index):
    for packet in phone.packets[:index]:
        packet.is_lost = True


def end_early(phone, index):
    del phone.packets[index + 1:]
    phone.time = phone.packets[-1].time


@pytest.mark.parametrize("variant", ["ipsec, unhurried", "giba, unhurried", "anonymous, tcp, ipv6"])
@pytest.mark.parametrize("damage", [lose, start_late])
def test_what_the_capture_misses_fails_nothing(lab, variant, damage):
    results = play(lab, lingering(damaged(variant, damage)), report=False)
    assert {key: rules for key, rules in found(results, "fail").items()
            if not LIKE_A_FAULT.match(f"{key[0]} {key[2]}")} == {}


def test_a_capture_may_end_anywhere(lab):
    results = play(lab, damaged("ipsec", end_early), report=False, together=True)
    assert found(results, "fail") == {}


def with_copies(phone, copy_of):
    phone.packets = [each for packet in phone.packets for each in copy_of(phone, packet)]
    return phone


def twice(phone, packet):
    return [packet, copy.copy(packet)]


def second_leg(phone, packet, *edits):
    """The same message between the P-CSCF and the core."""
    if not packet.text:
        return [packet]
    is_up = packet.source[0].endswith((".10", ".11", ".20", ".30"))
    ends = ((packet.destination if is_up else packet.source)[0], 5070), (phone.address(99), 5060)
    leg = copy.copy(packet).edit(*edits)
    leg.source, leg.destination = ends if is_up else ends[::-1]
    return [packet, leg] if is_up else [leg, packet]


def by_proxy(phone, packet):
    if ";rport" not in packet.text:
        return second_leg(phone, packet)
    return second_leg(phone, packet, sub(
        r"^Via: .*(;branch=[^;]*).*", rf"Via: SIP/2.0/UDP {phone.address(1)}:5070\1p\n\g<0>"))


def by_b2bua(phone, packet):
    return second_leg(phone, packet, sub("^Call-ID: ", "Call-ID: leg-"), sub(
        r"^Via: .*(;branch=[^;\n]*).*", rf"Via: SIP/2.0/UDP {phone.address(1)}:5070\1p"))


@pytest.mark.parametrize("variant", ["ipsec", "anonymous"])
@pytest.mark.parametrize("copy_of", [twice, by_proxy, by_b2bua])
def test_copies_and_the_networks_leg_change_nothing(lab, variant, copy_of):
    results = play(lab, lingering({name: with_copies(phone, copy_of)
                                   for name, phone in phones(variant).items()}))
    assert found(results, "fail") == {}
    assert needless_warnings(results) == {}
    assert wrong_attempts(results) == {}


def test_a_call_of_hours_is_judged_to_its_end(lab):
    phone = Phone()
    call = phone.register(expires=1800).call("Session-Expires: 90")
    for minute in range(1, 241):
        phone.wait(59.9)
        (call.offer if minute % 2 else call.network_offer)()
        if minute % 16 == 0:
            call.registration.complete(1800)
    call.request("BYE").packet.edit(put("Max-Forwards", "0"))
    [result] = play(lab, {0: phone}).values()
    assert {frame for frame, _ in result.fields["fail"]} == {phone["BYE"].frame}
    assert result.values("warn") == []
    assert result.outcomes() == [REGISTERED, CONNECTED]
