"""More than one call."""
from calls import DOMAIN
from courses.course import CONNECTED, REGISTERED, course
from phone import FRIEND, SOS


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
