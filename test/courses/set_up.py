"""Setting up and releasing a call."""
from courses.course import REFUSED, REGISTERED, course, qos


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
