"""What the radio loses is sent again."""
from courses.course import course
from phone import Registration


@course(needs="udp")
def invite_repeated(phone):
    call = phone.dial()
    phone.repeat(call.initial.packet, 2, 4, 8)
    call.connect().bye()


@course(needs="udp sim")
def register_repeated(phone):
    registration = Registration(phone)
    phone.repeat(registration.authenticate().packet, 2, 4)
    registration.accept().call().bye()


@course(needs="udp ipsec")
def challenge_repeated(phone):
    registration = Registration(phone)
    first, challenge = registration.request().packet, registration.challenge()
    phone.repeat(first, 2)
    phone.add(challenge)
    registration.request(answers=True)
    registration.accept().call().bye()


@course(needs="udp", each=[1, 3])
def answer_repeated_until_ack(phone, count):
    call = phone.dial().ring()
    phone.repeat(call.answer(), *[0.5, 1, 2][:count])
    call.ack()
    call.bye()


@course(needs="udp")
def ack_repeated(phone):
    call = phone.call()
    answer, ack = phone["200 INVITE"], phone["ACK"]
    for gap in (0.5, 1, 2, 4):
        phone.repeat(answer, gap)
        phone.add(ack)
    call.bye()


@course(needs="udp")
def own_answer_repeated(phone):
    call = phone.call()
    offer = call.network("INVITE", body=call.peer_sdp())
    phone.repeat(offer.respond(200, call.registration.contact(), body=call.sdp()), 2, 4, 8, 16)
    call.bye()


@course(needs="udp", each=[1, 3])
def network_bye_repeated(phone, count):
    bye = phone.call().network("BYE")
    phone.repeat(bye.packet, *[0.5, 1, 2][:count])
    bye.respond()


@course(needs="udp", each=[1, 3])
def reliable_response_repeated(phone, count):
    call = phone.dial()
    phone.repeat(call.reliable(), *[0.5, 1, 2][:count])
    call.prack().respond()
    call.establish().bye()
