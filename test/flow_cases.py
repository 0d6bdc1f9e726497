"""Each flow rule: a phone that breaks it, the frame that proves it, and the near miss."""
import re

from calls import WLAN, sub
from courses.course import MARK, qos
from phone import ECALL, FRIEND, SOS, Phone, Registration
from wire import for_each

CASES = {}


def case(rule, result, each=(), **options):
    """`result` is "fail", "warn", "unchecked" or None, and the function returns the packet that
    shows it."""
    return lambda function: CASES.update({name: ("flow." + rule, result, run, options)
                                          for name, run in for_each(function, each)})


def later(phone, seconds):
    phone.idle(seconds)
    return phone.packets[-1]


def repeated(phone, packet, *gaps):
    phone.repeat(packet, *gaps)
    return phone.packets[-1]


@case("ack.sent", "fail", each=[200, 486])
def no_ack_for_repeated(phone, status):
    return repeated(phone, phone.dial().respond(status), 2, 4, 8)


@case("ack.sent", "fail")
def no_ack_for_quick_repeats(phone):
    return repeated(phone, phone.dial().answer(), 0.5, 1, 2, 4)


@case("ack.sent", "fail", target=ECALL)
def no_ack_until_network_hangs_up(phone):
    call = phone.dial()
    phone.repeat(call.answer(), 2)
    call.network_bye()
    return phone["200 BYE"]


@case("ack.sent", "fail")
def no_ack_for_reinvite(phone):
    call = phone.call()
    return repeated(phone, call.request("INVITE", body=call.sdp()).respond(), 2, 4, 8)


@case("ack.sent", "fail")
def no_ack_for_second_fork(phone):
    call = phone.call()
    call.tag = "second"
    return repeated(phone, call.answer(), 2, 4, 8)


@case("ack.sent", "fail")
def bye_in_place_of_ack(phone):
    call = phone.dial()
    call.answer()
    call.bye()
    return phone["200 BYE"]


@case("ack.sent", "unchecked")
def ack_lost_by_capture(phone):
    call = phone.call()
    phone["ACK"].is_lost = True
    phone.wait(2.5)
    call.bye()
    return phone["200 BYE"]


@case("ack.sent", "unchecked", security="esp")
def ack_in_esp_without_keys(phone):
    phone.call()
    phone["ACK"].protection.spi = 99
    return repeated(phone, phone["200 INVITE"], 2, 4, 8)


@case("prack.sent", "fail")
def no_prack_for_repeated_183(phone):
    return repeated(phone, phone.dial().reliable(), 2, 4, 8)


@case("prack.sent", "fail")
def network_gives_up_on_prack(phone):
    call = phone.dial()
    phone.repeat(call.reliable(), 2, 4)
    call.refuse(500)
    return phone["500 INVITE"]


@case("prack.sent", "fail")
def update_in_place_of_prack(phone):
    call = phone.dial()
    call.reliable()
    call.offer("UPDATE").establish()
    return phone["UPDATE"]


@case("prack.sent", None, each=[1, 2])
def prack_lost_by_capture(phone, count):
    call = phone.dial()
    call.reliable()
    call.prack().respond()
    for packet in phone.packets[-2:][:count]:
        packet.is_lost = True
    phone.wait(5)
    call.establish().bye()


@case("response.sent", "fail", each=["BYE", "INVITE", "UPDATE", "INFO", "OPTIONS"])
def no_response_to_repeated(phone, method):
    return repeated(phone, phone.call().network(method).packet, 2, 4, 8)


@case("response.sent", "fail", transport="tcp")
def no_response_over_tcp(phone):
    phone.call().network("BYE")
    return later(phone, 33)


@case("response.sent", "unchecked")
def response_lost_by_capture(phone):
    phone.call().network("BYE").respond().is_lost = True
    return later(phone, 33)


@case("request.retransmitted", "warn", each=["INVITE", "REGISTER"])
def sent_only_once(phone, method):
    phone.dial() if method == "INVITE" else Registration(phone).request()
    return later(phone, 11)


@case("request.retransmitted", None, transport="tcp")
def sent_once_over_tcp(phone):
    phone.dial()


def with_branch_of(earlier, packet):
    return packet.edit(sub("branch=[^;]*", re.search("branch=[^;]*", earlier.text)[0]))


@case("request.new-branch", "fail")
def reinvite_with_branch_of_invite(phone):
    call = phone.call()
    return with_branch_of(call.initial.packet, call.request("INVITE", body=call.sdp()).packet)


@case("request.new-branch", "fail")
def answer_with_branch_of_first_register(phone):
    phone.call()
    return with_branch_of(*phone.all("REGISTER"))


@case("request.new-branch", "warn")
def ack_with_branch_of_invite(phone):
    phone.call().bye()
    return with_branch_of(phone["INVITE"], phone["ACK"])


@case("registration.first", "warn", each=["anonymously", "in_ordinary_registration"])
def registered_phone_calls(phone, how):
    ordinary = phone.ordinary()
    (phone.anonymous() if how == "anonymously" else ordinary).call(target=SOS).bye()
    return phone["INVITE"]


@case("registration.challenge", "fail", each=["as_registered", "anonymously"])
def ignores_challenge_and_calls(phone, how):
    registration = Registration(phone)
    registration.request()
    registration.challenge()
    registration.agree()
    (phone.anonymous() if how == "anonymously" else registration).call().bye()
    return phone["INVITE"]


@case("registration.challenge", "warn")
def ignores_challenge_and_stops(phone):
    registration = Registration(phone)
    registration.request()
    registration.challenge()
    return later(phone, 33)


@case("registration.challenge", "warn")
def capture_may_lack_protected_ports(phone):
    Registration(phone).authenticate().packet.is_lost = True
    phone.wait(10)
    phone.anonymous().call().bye()
    return phone["INVITE"]


@case("registration.challenge", None)
def answer_to_challenge_lost_by_capture(phone):
    phone.call().bye()
    phone["REGISTER"].is_lost = True


@case("registration.within", "fail")
def calls_in_ordinary_beside_emergency_registration(phone):
    ordinary = phone.ordinary()
    phone.register()
    ordinary.call(target=SOS).bye()
    return phone["INVITE"]


@case("registration.within", "warn")
def second_call_in_ordinary_registration_on_wlan(phone):
    ordinary = phone.ordinary()
    phone.call().bye()
    phone.access = WLAN
    ordinary.call(target=SOS).bye()
    return phone["INVITE"]


@case("registration.within", "fail")
def calls_as_registered_after_403(phone):
    registration = Registration(phone)
    registration.authenticate().refuse(403)
    registration.call().bye()
    return phone["INVITE"]


@case("registration.within", "fail", each=["ipsec", "giba"])
def calls_before_acceptance_with(phone, security):
    registration = Registration(phone, security=security)
    registration.authenticate()
    call = registration.invite()
    registration.accept()
    call.connect().bye()
    return phone["200 REGISTER"]


@case("registration.unexpired", "fail", each=["ipsec", "giba"])
def calls_after_expiry_with(phone, security):
    registration = phone.register(expires=600, security=security)
    phone.wait(700)
    registration.call().bye()
    return phone["INVITE"]


@case("registration.unexpired", "unchecked")
def answer_to_refresh_lost_by_capture(phone):
    registration = phone.register(expires=600)
    phone.wait(590)
    registration.refresh().call().bye()
    phone["200 REGISTER"].is_lost = True
    phone.wait(20)
    registration.call().bye()
    return phone["INVITE"]


@case("registration.refreshed", "fail")
def lets_registration_expire_in_call(phone):
    call = phone.register(expires=120).call()
    phone.wait(130)
    call.bye()
    return phone["BYE"]


@case("registration.refreshed", "warn")
def call_goes_far_past_half_time(phone):
    call = phone.register(expires=600).call()
    phone.wait(500)
    call.bye()
    return phone["BYE"]


@case("registration.refreshed", None)
def vanishes_in_call(phone):
    phone.register(expires=120).call()
    phone.idle(200)


@case("registration.not-early", "warn")
def refreshes_early_in_call(phone):
    call = phone.register(expires=600).call()
    phone.wait(200)
    call.registration.refresh()
    call.bye()
    return phone["REGISTER"]


@case("registration.not-idle", "fail", each=["ipsec", "giba"])
def refreshes_after_call_with(phone, security):
    registration = phone.register(expires=600, security=security)
    registration.call().bye()
    phone.wait(400)
    registration.refresh()
    return later(phone, 11)


@case("registration.not-idle", "fail")
def refreshes_without_ever_calling(phone):
    registration = phone.register(expires=600)
    phone.wait(400)
    registration.refresh()
    return later(phone, 11)


@case("registration.not-ended", "fail", each=["ipsec", "giba"])
def deregisters_with(phone, security):
    registration = phone.register(security=security)
    registration.call().bye()
    registration.asked = 0
    registration.refresh(0)
    return phone["REGISTER"]


@case("registration.no-subscription", "warn", each=["ipsec", "giba"])
def subscribes_with(phone, security):
    registration = phone.register(security=security)
    registration.standalone("SUBSCRIBE", registration.identity, "Event: reg").respond()
    return phone["SUBSCRIBE"]


@case("registration.emergency-only", "warn", each=["MESSAGE", "INVITE"])
def sends_ordinary(phone, method):
    registration = phone.register()
    if method == "INVITE":
        registration.call(target=FRIEND).bye()
    else:
        registration.standalone(method, FRIEND).respond()
    return phone[method]


@case("protection.esp", "fail", each=["INVITE", "ACK", "200 BYE"], security="esp")
def leaves_esp_with(phone, name):
    phone.call().network_bye()
    phone[name].protection = None
    return phone[name]


@case("protection.ports", "fail", each=["source", "destination"])
def bye_with_unprotected(phone, end):
    phone.call().bye()
    setattr(phone["BYE"], end, (getattr(phone["BYE"], end)[0], 5060))
    return phone["BYE"]


@case("protection.ports", None)
def log_makes_up_every_port(phone):
    phone.call().bye()
    for packet in phone.packets:
        packet.source, packet.destination = (packet.source[0], 5060), (packet.destination[0], 5060)


@case("protection.spi", "fail", security="esp")
def bye_with_spi_of_ordinary_registration(phone):
    phone.ordinary(host=10)
    protection = phone["REGISTER"].protection
    phone.call().bye()
    phone["BYE"].protection = protection
    return phone["BYE"]


@case("redirect.urn", "fail")
def calls_another_urn_than_380_named(phone):
    phone.ordinary().invite().redirect(SOS + ".fire")
    phone.call().bye()
    return phone["INVITE"]


@case("redirect.urn", None)
def dials_anew_long_after_380(phone):
    phone.ordinary().invite().redirect(SOS + ".fire")
    phone.wait(120)
    phone.call().bye()


@case("redirect.followed", "warn")
def repeats_ordinary_call_after_380(phone):
    ordinary = phone.ordinary()
    for _ in range(2):
        ordinary.invite().redirect()
    return phone["380 INVITE"]


def marked_without_protected_port(phone):
    call = phone.ordinary().invite()
    call.initial.packet.edit(sub(r"(Contact: <sip:[^:]*):\d+", r"\1:5060"))
    call.respond(183, MARK)
    return call.establish()


@case("update.sent", "fail", each=["BYE", "time"])
def no_update_until(phone, proof):
    call = marked_without_protected_port(phone)
    if proof == "time":
        return later(phone, 11)
    call.bye()
    return phone["BYE"]


@case("update.sent", "unchecked")
def update_lost_by_capture(phone):
    call = marked_without_protected_port(phone).offer("UPDATE")
    phone["UPDATE"].is_lost = phone["200 UPDATE"].is_lost = True
    call.bye()
    return phone["BYE"]


def unconfirmed(phone, more):
    call = phone.dial(more=qos("none"))
    call.reliable(body=call.peer_sdp(more=qos("none", more=more)))
    call.prack().respond()
    call.establish().bye()
    return phone["BYE"]


@case("update.precondition", "fail")
def never_confirms_precondition_when_asked(phone):
    return unconfirmed(phone, "\na=conf:qos remote sendrecv")


@case("update.precondition", "warn")
def never_confirms_precondition_unasked(phone):
    return unconfirmed(phone, "")


@case("msd.sent", "fail", each=["BYE", "time"], target=ECALL)
def no_msd_until(phone, proof):
    call = phone.call()
    call.ask_for_msd().respond()
    if proof == "time":
        return later(phone, 33)
    phone.wait(5)
    call.network_bye()
    return phone["BYE"]


@case("msd.sent", "fail", target=ECALL)
def rejects_request_for_msd(phone):
    return phone.call().ask_for_msd().refuse(501)


@case("msd.sent", None, target=ECALL)
def msd_lost_by_capture(phone):
    call = phone.call()
    call.ask_for_msd().respond()
    call.send_msd().respond()
    phone["INFO"].is_lost = True
    phone.idle(40)
    call.network_bye()


@case("call.detected", "warn", each=["tel:112", "sip:911@example.net;user=phone"])
def ordinary_call_to(phone, number):
    phone.ordinary().call(target=number).bye()
    return phone["INVITE"]


@case("call.not-held", "warn", each=["INVITE", "UPDATE"])
def holds_by(phone, method):
    phone.call().offer(method, "sendonly").bye()
    return phone[method]


def played(names):
    phones = {name: Phone(**CASES[name][3]) for name in names}
    proofs = {name: CASES[name][2](phone) for name, phone in phones.items()}
    for phone in phones.values():
        phone.idle(11, 22, 40)
    return phones, proofs
