"""What a correct phone may go through. Each course says which attempts it makes."""
from calls import DOMAIN, NR, WLAN, sub
from phone import ECALL, FRIEND, LTE, SOS, Registration, alternative
from wire import ACK, RESET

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


def course(*attempts, needs="", each=(None,)):
    """With `each`, there is a course for each value, which is the function's second argument."""
    def enter(function):
        for value in each:
            def run(phone, value=value):
                function(phone, *[value] * (value is not None))
                return phone
            run.fits = lambda phone: all(NEEDS[need](phone) for need in needs.split())
            run.attempts = lambda phone: [attempt for attempt in attempts or (REGISTERED, CONNECTED)
                                          if phone.security or attempt != REGISTERED]
            COURSES[function.__name__ + f"_{value}" * (value is not None)] = run
    return enter


# Setting up and releasing

@course()
def ue_releases(phone):
    call = phone.call()
    phone.wait(40)
    call.bye('Reason: RELEASE_CAUSE;cause=1;text="User ends call"')


@course()
def network_releases(phone):
    phone.call().media(3, 3).network_bye()


@course()
def nobody_releases(phone):
    phone.call()


@course()
def answered_at_once(phone):
    phone.dial().establish().bye()


@course()
def rings_for_minutes(phone):
    call = phone.dial().ring()
    for _ in range(3):
        phone.idle(20, 20, 20)
        call.respond(180)
    call.establish().bye()


@course()
def only_trying_for_long(phone):
    call = phone.dial()
    call.respond(100)
    phone.idle(15, 20)
    call.establish().bye()


@course(REGISTERED, "call cancelled", each=[100, 180])
def cancelled_after(phone, status):
    call = phone.dial()
    call.respond(status)
    call.cancel().respond()
    call.refuse(487)


@course(REGISTERED, "call cancelled")
def terminated_before_cancel_is_answered(phone):
    call = phone.dial().ring()
    cancel = call.cancel()
    call.refuse(487)
    cancel.respond()


@course(REGISTERED, "call cancelled")
def bye_in_early_dialog(phone):
    call = phone.dial().ring()
    call.bye()
    call.refuse(487)


@course(each=[200, 481])
def cancel_crosses_answer(phone, status):
    call = phone.dial().ring()
    cancel = call.cancel()
    call.answer()
    cancel.respond(status)
    call.ack()
    call.bye()


@course()
def early_bye_crosses_answer(phone):
    call = phone.dial().ring()
    bye = call.request("BYE")
    call.answer()
    bye.respond()
    call.ack()


@course(each=[200, 481])
def byes_cross(phone, status):
    call = phone.call()
    own, other = call.request("BYE"), call.network("BYE")
    other.respond(status)
    own.respond(status)


@course()
def network_bye_overtakes_ack(phone):
    call = phone.dial().ring()
    call.answer()
    bye = call.network("BYE")
    call.ack()
    bye.respond()


@course()
def bye_crosses_network_offer(phone):
    call = phone.call()
    bye, offer = call.request("BYE"), call.network("INVITE", body=call.peer_sdp())
    offer.refuse(481)
    bye.respond()


@course()
def network_bye_ends_reinvite(phone):
    call = phone.call()
    offer = call.request("INVITE", body=call.sdp())
    call.network_bye()
    offer.refuse(487)


@course(needs="udp")
def bye_gets_no_answer(phone):
    phone.repeat(phone.call().request("BYE").packet, 2, 4, 8, 16, 16, 16)


@course(each=[183, 180])
def reliable_response(phone, status):
    call = phone.dial()
    call.reliable(status, body=call.peer_sdp())
    call.prack().respond()
    call.reliable(180)
    call.prack().respond()
    call.establish().bye()


@course()
def answer_overtakes_prack(phone):
    call = phone.dial()
    call.reliable(180)
    call.answer()
    prack = call.prack()
    call.ack()
    prack.respond()
    call.bye()


@course(REGISTERED, REFUSED)
def refusal_overtakes_prack(phone):
    call = phone.dial()
    call.reliable()
    call.refuse(500)


@course(each=["UPDATE", "PRACK"])
def precondition_met_in(phone, method):
    call = phone.dial(more=qos("none"))
    call.reliable(body=call.peer_sdp(more=qos("none", more="\na=conf:qos remote sendrecv")))
    met = dict(body=call.sdp(more=qos("sendrecv")))
    if method == "UPDATE":
        call.prack().respond()
    request = call.request("UPDATE", **met) if method == "UPDATE" else call.prack(**met)
    request.respond(body=call.peer_sdp(more=qos("sendrecv", "sendrecv")))
    call.establish().bye()


@course()
def precondition_ignored_by_network(phone):
    phone.call(more=qos("none")).bye()


@course(each=["first", "second"])
def fork_answered_by(phone, winner):
    call = phone.dial()
    for call.tag in ("first", "second"):
        call.rseq = 0
        call.reliable(body=call.peer_sdp())
        call.prack().respond()
    call.tag = winner
    call.establish().bye()


@course()
def fork_ended_by_199(phone):
    call = phone.dial().ring()
    call.respond(199)
    call.tag = "second"
    call.connect().network_bye()


@course()
def fork_ended_by_ue(phone):
    call = phone.dial().ring()
    call.bye()
    call.tag = "second"
    call.connect().bye()


@course(each=["first", "second"])
def two_answers_keeping(phone, kept):
    call = phone.dial()
    for call.tag in ("first", "second"):
        call.answer()
    for call.tag in ("first", "second"):
        call.ack()
    call.tag = "second" if kept == "first" else "first"
    call.bye()
    call.tag = kept
    phone.wait(20)
    call.offer("UPDATE").network_bye()


# What the radio loses is sent again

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


# Another try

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
def ends_a_call_that_it_has_given_up(phone):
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


# In the call

@course(each=["INVITE", "UPDATE"])
def both_sides_refresh_by(phone, method):
    call = phone.call()
    for exchange in (call.offer, call.network_offer) * 2:
        phone.wait(45)
        exchange(method)
    call.bye()


@course()
def network_invites_without_offer(phone):
    call = phone.call()
    call.accept(call.network("INVITE"))
    call.network("OPTIONS").respond()
    call.network("INFO").refuse(415)
    call.bye()


@course()
def offers_cross(phone):
    call = phone.call()
    own = call.request("INVITE", body=call.sdp())
    call.network("INVITE", body=call.peer_sdp()).refuse(491)
    own.refuse(491)
    phone.wait(1)
    call.network_offer()
    phone.wait(2)
    call.offer().bye()


@course(needs="voice", each=["text", "video"])
def adds(phone, kind):
    more = TEXT if kind == "text" else VIDEO
    phone.call().offer(more=more).network_offer(more=more).bye()


@course(needs="voice")
def begins_with_text_and_video(phone):
    phone.call(more=TEXT + VIDEO).offer(more=TEXT + VIDEO + "\na=inactive").bye()


@course()
def each_side_refuses_an_offer(phone):
    call = phone.call()
    call.network("INVITE", body=call.peer_sdp(more=VIDEO)).refuse(488)
    call.request("UPDATE", body=call.sdp(more=TEXT)).refuse(488)
    call.bye()


@course(each=["sendonly", "inactive"])
def psap_holds_with(phone, direction):
    answer = "recvonly" if direction == "sendonly" else "inactive"
    call = phone.call().network_offer(direction=direction, answer=answer)
    call.offer(direction=answer).network_offer().bye()


@course()
def network_cancels_its_offer(phone):
    call = phone.call()
    offer = call.network("INVITE", body=call.peer_sdp(more=VIDEO))
    offer.respond(100)
    phone.idle(12, 25)
    offer.hop("CANCEL", offer.ids[1]).respond()
    offer.refuse(487)
    call.bye()


@course(needs="voice")
def updates_its_location(phone):
    call = phone.call()
    call.request("UPDATE", **call.located(call.sdp())).respond(body=call.peer_sdp())
    call.bye()


@course(needs="ecall")
def sends_msd_twice(phone):
    call = phone.call()
    for identifier in (2, 3):
        call.ask_for_msd().respond()
        call.send_msd(identifier).respond()
    call.network_bye()


@course(needs="ecall")
def psap_hangs_up_on_its_own_request(phone):
    call = phone.call()
    call.ask_for_msd().respond()
    call.network_bye()


@course(needs="sim", each=["refresh", "complete"])
def reregisters_in_call_by(phone, step):
    registration = phone.register(expires=120)
    call = registration.call()
    phone.wait(60)
    for _ in range(2):
        getattr(registration, step)(120)
        call.offer("UPDATE").network_offer()
        phone.idle(15, 20, 25)
    call.bye()


@course(needs="sim", each=[403, 500])
def refresh_in_call_refused_with(phone, status):
    registration = phone.register(expires=120)
    call = registration.call()
    phone.wait(60)
    registration.request().refuse(status)
    phone.idle(15, 20, 60)
    call.bye()


@course(needs="sim udp")
def refresh_in_call_unanswered(phone):
    registration = phone.register(expires=120)
    call = registration.call()
    phone.wait(60)
    phone.repeat(registration.request().packet, 2, 4, 8, 16, 16, 16, 16)
    call.bye()


@course(REGISTERED, CONNECTED, REGISTERED, needs="sim")
def registers_anew_in_call(phone):
    registration = phone.register(expires=120)
    call = registration.call()
    phone.wait(60)
    registration.request().refuse(500)
    call.registration = phone.register()
    phone.idle(15, 20, 60)
    call.bye()


@course(needs="sim")
def refresh_crosses_release(phone):
    call = phone.register(expires=120).call()
    phone.wait(58.5)
    bye = call.network("BYE")
    call.registration.request()
    bye.respond()
    call.registration.accept(120)


@course(needs="sim")
def call_ends_before_expiry(phone):
    call = phone.register(expires=120).call()
    phone.wait(50)
    call.bye()
    phone.idle(60, 60)


@course(needs="voice", each=["NR", "WLAN"])
def handover_to(phone, access):
    call = phone.call()
    before = phone.access
    for phone.access in ({"NR": NR, "WLAN": WLAN}[access].replace(before, LTE), before):
        phone.wait(20)
        if phone.security:
            call.registration.refresh()
        call.offer()
    call.bye()


@course(REGISTERED, CONNECTED, REGISTERED, needs="sim voice")
def handover_to_new_address(phone):
    call = phone.call()
    phone.wait(20)
    phone.access = WLAN
    call.registration = phone.register(host=11)
    call.offer().bye()


@course(each=["udp", "tcp"])
def invite_alone_over(phone, transport):
    phone.call(transport=transport).network_offer().bye()


@course(needs="udp")
def udp_after_tcp_is_refused(phone):
    registration = phone.register()
    call = registration.invite(transport="tcp")
    refuse_connection(phone, registration)
    call.invite().connect().bye()


# More than one call

@course(REGISTERED, CONNECTED, CONNECTED)
def second_call(phone):
    registration = phone.register()
    registration.call().bye()
    phone.idle(15, 100)
    registration.call().network_bye()


@course(REGISTERED, CONNECTED, CONNECTED, needs="sim", each=["before", "after"])
def second_call_past_half_time_with_refresh(phone, when):
    registration = phone.register(expires=600)
    registration.call().bye()
    phone.idle(400)
    if when == "before":
        registration.refresh()
    call = registration.call()
    if when == "after":
        registration.refresh()
    phone.idle(15, 20, 300)
    call.bye()


@course(REGISTERED, CONNECTED, REGISTERED, CONNECTED, needs="sim", each=[30, 300, 700])
def second_call_registers_anew_after(phone, seconds):
    """The emergency bearer has gone since, and the new one has the same address."""
    phone.register(expires=600).call().bye()
    phone.idle(seconds)
    phone.call().bye()


@course(needs="sim", each=["emergency", "ordinary"])
def call_back_on(phone, kind):
    ordinary, emergency = phone.ordinary(), phone.register()
    emergency.call().bye()
    phone.wait(30)
    (emergency if kind == "emergency" else ordinary).call_back().network_offer().offer().bye()


@course(needs="sim")
def refreshes_in_call_back(phone):
    registration = phone.register(expires=120)
    registration.call().bye()
    phone.wait(30)
    call = registration.call_back()
    phone.wait(30)
    registration.refresh(120)
    phone.idle(15, 20)
    call.network_bye()


@course(needs="sim", each=[10, 20])
def ordinary_life_goes_on_at(phone, host):
    ordinary = phone.ordinary(host=host if phone.security != "giba" else 20)
    ordinary.standalone("SUBSCRIBE", ordinary.identity, "Event: reg").respond()
    call = phone.call()
    ordinary.refresh(600000)
    ordinary.standalone("MESSAGE", FRIEND).respond(202)
    call.bye()
    ordinary.call().bye()
    ordinary.asked = 0
    ordinary.refresh(0)


@course(needs="sim")
def text_message_to_psap(phone):
    call = phone.call()
    call.registration.standalone("MESSAGE", SOS, content="Content-Type: text/plain",
                                 body="help").respond()
    call.bye()


@course(REGISTERED, CONNECTED, REGISTERED, CONNECTED, needs="sim")
def second_call_with_other_sim(phone):
    phone.call().bye()
    phone.register(host=11, pcscf=3, user=f"+1666{phone.number:07}").call().bye()


@course(needs="sim")
def two_sims(phone):
    phone.ordinary()
    other = phone.ordinary(host=30, pcscf=3, user=f"+1666{phone.number:07}")
    call = phone.call()
    other.refresh(600000)
    call.bye()
    other.call().bye()


@course(REGISTERED, CONNECTED, CONNECTED, needs="sim")
def reboots_without_sim(phone):
    phone.ordinary()
    phone.call().bye()
    phone.idle(90)
    phone.anonymous().call().bye()


@course(needs="sim voice", each=["INVITE", "UPDATE", "ue", "network", "both", "nobody"])
def held_call_ended_by(phone, how):
    held = phone.ordinary().call().offer("UPDATE" if how == "UPDATE" else "INVITE", "sendonly")
    call = phone.call()
    if how == "network":
        held.network_bye()
    if how == "both":
        held.network_offer(direction="inactive", answer="inactive")
    call.network_bye()
    if how in ("INVITE", "UPDATE", "both"):
        held.offer("UPDATE" if how == "UPDATE" else "INVITE",
                   "recvonly" if how == "both" else "sendrecv")
    if how not in ("network", "nobody"):
        held.bye()


@course(needs="sim voice")
def ordinary_call_released_first(phone):
    phone.ordinary().call(target=f"sip:+15550100112@{DOMAIN};user=phone").bye()
    phone.call().bye()


@course(needs="sim")
def declines_a_call_meanwhile(phone):
    ordinary = phone.ordinary()
    call = phone.call()
    ordinary.incoming()[1].refuse(486)
    call.bye()
