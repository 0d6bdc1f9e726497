"""Offers, refreshes and handovers in the call."""
from calls import NR, WLAN
from courses.course import CONNECTED, REGISTERED, TEXT, VIDEO, course, refuse_connection
from phone import LTE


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
