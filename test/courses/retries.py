"""Another try after a refusal or a time-out, and calls that the network marks."""
from calls import sub
from courses.course import (CONNECTED, MARK, REFUSED, REGISTERED, UNREGISTERED, course, qos,
                            refuse_connection)
from phone import SOS, Registration, alternative


@course(REGISTERED, REFUSED, CONNECTED, needs="sim", each=[408, 480, 486, 488, 500, 503, 603])
def new_call_after(phone, status):
    registration = phone.register()
    registration.invite().refuse(status)
    registration.call().bye()


@course(REGISTERED, REFUSED, CONNECTED)
def same_call_id_after_488(phone):
    call = phone.dial().ring().refuse(488)
    call.tag = "second"
    call.invite().connect().bye()


@course(REGISTERED, REFUSED, CONNECTED)
def longer_session_after_422(phone):
    call = phone.dial("Session-Expires: 90").refuse(422, "Min-SE: 1800")
    call.invite("Session-Expires: 1800", "Min-SE: 1800").connect().bye()


@course(REGISTERED, REFUSED, REGISTERED, CONNECTED, each=[503, 504])
def other_pcscf_after_invite_got(phone, status):
    phone.dial().refuse(status, **alternative("initial-registration", kind="restoration"))
    phone.register(pcscf=2).call().bye()


@course(REGISTERED, "call unanswered", REGISTERED, CONNECTED)
def other_pcscf_after_silence(phone):
    phone.repeat(phone.dial().initial.packet, *[2, 4, 8] * (phone.transport == "udp"))
    phone.idle(1)
    phone.register(pcscf=2).call().bye()


@course(REGISTERED, "call unanswered", CONNECTED, needs="udp")
def new_call_after_time_out(phone):
    registration = phone.register()
    phone.repeat(registration.invite().initial.packet, 2, 4, 8, 16, 32, 64)
    registration.call().bye()


@course(REGISTERED, CONNECTED, CONNECTED)
def cancel_crosses_answer_after_new_call(phone):
    """The first INVITE is answered after the timer emerg-request has run out."""
    registration = phone.register()
    first = registration.invite()
    first.respond(100)
    phone.wait(10)
    cancel, second = first.cancel(), registration.invite().ring()
    first.answer()
    cancel.respond()
    first.ack()
    first.bye()
    second.establish().bye()


@course(REGISTERED, "call cancelled", CONNECTED)
def dials_again_after_cancel(phone):
    registration = phone.register()
    first = registration.invite().ring()
    first.cancel().respond()
    second = registration.invite()
    first.refuse(487)
    second.connect().bye()


@course(REGISTERED, REFUSED, CONNECTED, needs="sim")
def anonymous_after_invite_is_refused(phone):
    phone.dial().refuse(403)
    phone.anonymous().call().bye()


@course(REGISTERED, "call redirected", REGISTERED, CONNECTED, needs="sim")
def registers_anew_after_380(phone):
    phone.dial().redirect(urn="")
    phone.register(host=11, pcscf=2).call().bye()


@course(UNREGISTERED, CONNECTED, needs="sim", each=[403, 420, 480, 500])
def anonymous_after_register_got(phone, status):
    Registration(phone).request().refuse(status, **alternative("anonymous-emergencycall"))
    phone.anonymous().call().bye()


@course(UNREGISTERED, CONNECTED, needs="ipsec")
def anonymous_after_authentication_fails(phone):
    Registration(phone).authenticate().refuse(403)
    phone.anonymous().call().bye()


@course("registration unanswered", CONNECTED, needs="sim", each=["request", "authenticate"])
def anonymous_after_silence_upon(phone, step):
    request = getattr(Registration(phone), step)()
    phone.repeat(request.packet, *[2, 4] * (phone.transport == "udp"))
    phone.idle(4)
    phone.anonymous().call().bye()


@course("registration abandoned", CONNECTED, needs="ipsec")
def anonymous_after_challenge_without_security_server(phone):
    registration = Registration(phone)
    registration.request()
    challenge = registration.challenge()
    challenge.text = challenge.text.replace("Security-Server", "X-Security")
    phone.anonymous().call().bye()


@course("registration abandoned", CONNECTED, needs="ipsec udp")
def anonymous_as_late_challenge_comes(phone):
    """The timer emerg-reg has run out."""
    registration = Registration(phone)
    phone.repeat(registration.request().packet, 2, 4)
    phone.wait(4)
    registration.challenge()
    phone.anonymous().call().bye()


@course(UNREGISTERED, CONNECTED, needs="ipsec")
def anonymous_after_it_rejects_the_challenge(phone):
    registration = Registration(phone)
    registration.request()
    registration.challenge()
    registration.request().packet.edit(sub(r'qop=auth, .* response="\w+"', 'response=""'))
    registration.latest.refuse(403)
    phone.anonymous().call().bye()


@course("registration abandoned", CONNECTED, needs="ipsec udp")
def anonymous_after_protected_port_is_refused(phone):
    registration = Registration(phone)
    registration.request()
    registration.challenge()
    phone.transport = "tcp"
    registration.request(answers=True)
    refuse_connection(phone, registration)
    phone.transport = "udp"
    phone.anonymous().call().bye()


@course(UNREGISTERED, REGISTERED, CONNECTED, needs="sim", each=[403, 408, 500])
def registers_again_after(phone, status):
    Registration(phone).authenticate().refuse(status)
    phone.call().bye()


@course(UNREGISTERED, REGISTERED, CONNECTED, needs="sim", each=["same", "new"])
def other_pcscf_with_call_id(phone, call_id):
    first, second = Registration(phone), Registration(phone, pcscf=2)
    first.request().refuse(503, "Retry-After: 30")
    if call_id == "same":
        second.ids, second.cseq = first.ids, first.cseq
    second.complete().call().bye()


@course("registration unanswered", REGISTERED, CONNECTED, needs="sim", each=["same", "new"])
def other_pcscf_after_silence_with_call_id(phone, call_id):
    first, second = Registration(phone), Registration(phone, pcscf=2)
    phone.repeat(first.request().packet, *[2, 4] * (phone.transport == "udp"))
    if call_id == "same":
        second.ids, second.cseq = first.ids, first.cseq
    phone.idle(2)
    second.complete().call().bye()


@course(UNREGISTERED, REGISTERED, CONNECTED, needs="ipsec")
def giba_after_420(phone):
    registration = Registration(phone)
    registration.request().refuse(420, "Unsupported: sec-agree")
    registration.security = "giba"
    registration.complete().call().bye()


@course(UNREGISTERED, REGISTERED, CONNECTED, needs="sim")
def longer_registration_after_423(phone):
    registration = Registration(phone)
    registration.request().refuse(423, "Min-Expires: 800000")
    registration.asked = 800000
    registration.complete().call().bye()


@course(needs="ipsec")
def resynchronises(phone):
    registration = Registration(phone)
    registration.request()
    registration.challenge()
    registration.request(auts=True)
    registration.challenge()
    registration.request(answers=True)
    registration.accept().call().bye()


@course(UNREGISTERED, CONNECTED, needs="sim voice", each=[10, 20])
def ordinary_registration_after_refusal_at(phone, host):
    ordinary = phone.ordinary()
    Registration(phone, host=host).request().refuse(403)
    ordinary.call(target=SOS).bye()


@course("registration unanswered", CONNECTED, needs="sim voice udp")
def ordinary_registration_after_silence(phone):
    ordinary = phone.ordinary()
    phone.repeat(Registration(phone).request().packet, 2, 4)
    ordinary.call(target=SOS).bye()


@course(REGISTERED, REFUSED, CONNECTED, needs="sim voice")
def ordinary_registration_after_invite_is_refused(phone):
    ordinary = phone.ordinary()
    phone.dial().refuse(503)
    ordinary.call(target=SOS).bye()


@course("call redirected", REGISTERED, CONNECTED, needs="sim voice",
        each=[SOS, SOS + ".police", SOS + ".country-specific.at.144"])
def follows_380_to(phone, urn):
    phone.ordinary().invite().redirect(urn)
    phone.call(target=urn).bye()


@course("call redirected", needs="sim voice")
def goes_to_cs_after_380(phone):
    phone.ordinary().invite().redirect()


@course("call redirected", REGISTERED, CONNECTED, needs="sim voice")
def ignores_contact_of_untrusted_380(phone):
    phone.ordinary().invite().redirect(SOS + ".fire", trusted=False)
    phone.call().bye()


@course(CONNECTED, needs="sim voice", each=[180, 200])
def marked_by(phone, status):
    call = phone.ordinary().invite()
    call.respond(180, MARK * (status == 180))
    call.establish(MARK).bye()


@course(CONNECTED, needs="sim voice")
def marked_and_updated(phone):
    call = phone.ordinary().invite(more=qos("none"))
    call.reliable(183, MARK, body=call.peer_sdp(more=qos("none")))
    call.prack().respond()
    call.request("UPDATE", **call.located(call.sdp(more=qos("sendrecv")))).respond()
    call.establish(MARK).bye()
