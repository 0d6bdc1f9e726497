"""How each attempt ended, the cause that the capture shows, and the exit code."""
import re

import pytest

import flow_cases
from courses import COURSES
from courses.course import CONNECTED, REGISTERED, refuse_connection
from phone import ECALL, SOS, Phone, Registration, alternative
from wire import ACK, RESET, for_each, play, write

CASES = {}


def case(*attempts, each=(), **options):
    """The function returns the packet that decides the last attempt, or None if the capture's end
    does, and then the words that must be said. Those that begin with "!" must not."""
    return lambda function: CASES.update({name: (list(attempts), run, {"security": None, **options})
                                          for name, run in for_each(function, each)})


@case("call rejected")
def status_and_warning(phone):
    call = phone.dial()
    phone.wait(0.2)
    call.refuse(403, 'Warning: 399 pcscf.example.net "no PSAP for this cell"')
    return phone["403 INVITE"], ("The call to urn:service:sos was refused with 403 Forbidden after "
                                 "0.2 s (frame {frame}): no PSAP for this cell.")


@case("call rejected")
def reasons_and_retry_after(phone):
    phone.dial().refuse(503, 'Reason: SIP;cause=503;text="no bearer, sorry", Q.850;cause=34',
                        "Retry-After: 120 (busy);duration=60")
    return phone["503 INVITE"], "no bearer, sorry", "Q.850 cause 34", "retry after 120 s"


@case("call rejected", target=ECALL)
def ecall_refused(phone):
    phone.dial().ring().refuse(486)
    return phone["486 INVITE"], "manual eCall", "486 Busy Here"


@case("call rejected")
def moved_elsewhere(phone):
    phone.dial().refuse(302, "Contact: <sip:other@example.net>")
    return phone["302 INVITE"], "302", "sip:other@example.net"


@case("call rejected")
def terminated_without_cancel(phone):
    phone.dial().ring().refuse(487)
    return phone["487 INVITE"], "487", "!cancelled"


@case("call redirected", security="ipsec")
def alternative_service(phone):
    phone.ordinary().invite().redirect(SOS + ".police", reason="use the emergency number")
    return (phone["380 INVITE"], "380", "type emergency", "action emergency-registration",
            "use the emergency number", SOS + ".police")


@case("registration rejected", security="ipsec")
def registration_refused_and_no_call(phone):
    refusal = Registration(phone).authenticate().refuse(
        403, **alternative("anonymous-emergencycall", "roaming"))
    return refusal, "403 Forbidden", "roaming", "anonymous-emergencycall", "No call follows"


@case(REGISTERED, security="ipsec")
def registration_without_call(phone):
    phone.register()
    return phone["200 REGISTER"], "No call follows"


@case("call cancelled")
def cancelled_with_reason(phone):
    call = phone.dial().ring()
    call.cancel('Reason: RELEASE_CAUSE;cause=1;text="User ends call"').respond()
    call.refuse(487)
    return phone["487 INVITE"], "cancelled", "User ends call"


@case("call cancelled")
def cancelled_as_capture_ends(phone):
    phone.dial().ring().cancel()
    return None, "cancelled"


@case("call unanswered")
def invite_sent_seven_times(phone):
    phone.repeat(phone.dial().initial.packet, 0.5, 1, 2, 4, 8, 16)
    return phone["INVITE"], "sent 7 times"


@case("call unanswered")
def count_goes_on_after_the_decision(phone):
    phone.repeat(phone.dial().initial.packet, 2, 4, 8, 16, 32, 64)
    return phone.all("INVITE")[5], "sent 7 times"


@case("call unanswered")
def every_packet_twice_is_no_retransmission(phone):
    phone.repeat(phone.dial().initial.packet, 0, 2, 0, 4, 0)
    return None, "sent 3 times"


@case("call unanswered")
def only_trying(phone):
    phone.dial().respond(100)
    phone.idle(33)
    return phone["other"], "100 Trying"


@case("registration unanswered", security="ipsec")
def protected_register_unanswered(phone):
    phone.repeat(Registration(phone).authenticate().packet, 2, 4)
    return None, "REGISTER", "sent 3 times"


@case("registration abandoned", security="ipsec")
def challenge_left_alone(phone):
    registration = Registration(phone)
    registration.request()
    registration.challenge()
    phone.idle(33)
    return phone["other"], "401"


@case("call abandoned", CONNECTED)
def ringing_call_left_for_another(phone):
    phone.dial().ring()
    phone.wait(20)
    phone.call()
    return phone["200 INVITE"], "given up"


@case("call open", each=["INVITE", "100", "180"])
def capture_ends_after(phone, last):
    call = phone.dial()
    if last != "INVITE":
        call.respond(int(last))
    return None, "capture ends"


@case("call open")
def refusal_lost_by_capture(phone):
    phone.dial().ring().refuse(486)
    phone["486 INVITE"].is_lost = True
    phone.idle(40)
    return None, "lacks its final response"


@case(CONNECTED)
def answer_lost_by_capture(phone):
    phone.call().bye()
    phone["200 INVITE"].is_lost = True
    return phone["ACK"], "lacks the 2xx"


@case(CONNECTED)
def answer_repeated_as_capture_ends(phone):
    answer = phone.dial().answer()
    phone.repeat(answer, 0.5, 1)
    return answer, "sent 3 times", "no ACK"


@case(CONNECTED)
def challenged_invite_is_one_attempt(phone):
    phone.dial().refuse(407, 'Proxy-Authenticate: Digest realm="x", nonce="y"').invite().connect()
    return phone["200 INVITE"], "!407"


ICMP_ERRORS = {
    "too_big": ((3, 4, 1400), (2, 0, 1400), "MTU of 1400"),
    "port": ((3, 3, 0), (1, 4, 0), "port is unreachable"),
    "host": ((3, 1, 0), (1, 3, 0), "destination is unreachable"),
    "reassembly": ((11, 1, 0), (3, 1, 0), "fragment is missing"),
}


def bounced(phone, error):
    invite = phone.dial().initial.packet
    for gap in (2, 4, 0):
        phone.add(invite, name="ICMP", icmp=ICMP_ERRORS[error][phone.ipv6])
        phone.repeat(invite, *[gap] * bool(gap))
    return phone["ICMP"], ICMP_ERRORS[error][2], "sent 3 times"


@case("call unanswered", each=ICMP_ERRORS)
def icmp(phone, error):
    return bounced(phone, error)


@case("call unanswered", each=ICMP_ERRORS, ipv6=True)
def icmpv6(phone, error):
    return bounced(phone, error)


@case(REGISTERED, "call unanswered", security="esp", ipv6=True)
def icmp_quotes_esp(phone):
    return bounced(phone, "too_big")


@case(CONNECTED)
def icmp_that_the_phone_gets_past(phone):
    call = phone.dial()
    phone.add(call.initial.packet, icmp=ICMP_ERRORS["too_big"][0])
    phone.repeat(call.initial.packet, 2)
    call.connect()
    return phone["200 INVITE"], "!ICMP"


def fragmented(phone):
    invite = phone.dial().initial.packet
    invite.keeps = slice(1)
    phone.repeat(invite, 2, 4)
    return phone["INVITE"], "fragment", "3 times"


@case("call unanswered")
def later_fragments_missing(phone):
    return fragmented(phone)


@case("call unanswered", ipv6=True)
def later_ipv6_fragments_missing(phone):
    return fragmented(phone)


@case(REGISTERED, "call unanswered", security="ipsec")
def later_fragments_missing_after_registration(phone):
    return *fragmented(phone), "!No call follows"


@case(CONNECTED)
def fragments_arrive_at_second_try(phone):
    call = phone.dial()
    call.initial.packet.keeps = slice(1)
    phone.wait(2)
    phone.add(call.initial.packet, keeps=slice(None))
    call.connect()
    return phone["200 INVITE"], "!fragment"


@case(CONNECTED)
def fragment_lost_by_capture(phone):
    phone.call().bye()
    phone["INVITE"].keeps = slice(1)
    return phone["BYE"], "was answered", "first IP fragment"


@case(CONNECTED)
def capture_begins_in_the_call(phone):
    phone.call().bye()
    phone["INVITE"].is_lost = True
    return phone["BYE"], "lacks its INVITE"


@case(REGISTERED, each=["refused", "no answer"], security="ipsec")
def tcp_for_the_invite(phone, fate):
    refuse_connection(phone, phone.dial(transport="tcp").registration)
    if fate != "refused":
        phone.packets.pop()
        phone.repeat(phone["SYN"], 1, 2)
    return phone["200 REGISTER"], "No call follows", f"port {phone['SYN'].destination[1]}", fate


@case("call unanswered", transport="tcp")
def tcp_reset_after_invite(phone):
    phone.turn(phone.dial().initial.packet, RESET | ACK)
    return None, "was reset", "sent once"


@case(CONNECTED, each=["UE", "network"])
def released_by(phone, side):
    call = phone.dial().ring()
    phone.wait(2.46)
    call.establish().media(7, 5)
    phone.wait(61.74)
    (call.bye if side == "UE" else call.network_bye)('Reason: Q.850;cause=16;text="Normal"')
    return (phone["200 INVITE"], "answered after 2.5 s", f"The {side} released it after 62 s",
            "Normal", "7 from the UE, 5 to it", "!one way")


@case(CONNECTED, each=["up", "down"], ipv6=True)
def media_only(phone, way):
    phone.call().media(9 * (way == "up"), 9 * (way == "down")).bye()
    return phone["200 INVITE"], "one way"


@case(CONNECTED)
def no_media_and_no_release(phone):
    phone.call()
    return phone["200 INVITE"], "!RTP", "!one way", "!released"


@case(CONNECTED)
def media_moves_and_outlasts_the_call(phone):
    call = phone.call().media(2, 2)
    call.port += 10
    call.offer().media(3, 3).bye()
    call.media(4, 0)
    return phone.all("200 INVITE")[0], "5 from the UE, 5 to it"


@case(CONNECTED)
def rtcp_on_the_audio_port_is_no_rtp(phone):
    phone.call().media(5, 0).media(0, 2, b"\x80\xc9\x00\x01" + bytes(4)).bye()
    return phone["200 INVITE"], "one way"


@case(CONNECTED)
def requests_refused_in_the_dialog(phone):
    call = phone.call()
    call.network("INVITE", body=call.peer_sdp()).refuse(488)
    call.request("UPDATE").refuse(500)
    call.bye()
    return (phone["200 INVITE"], "The UE refused the network's re-INVITE with 488",
            "The network refused the UE's UPDATE with 500")


@case(CONNECTED, each=["tel:112", "tel:911;phone-context=+1", "sip:112@example.net;user=phone"],
      security="ipsec")
def ordinary_call_to(phone, number):
    phone.ordinary().call(target=number).bye()
    return phone["200 INVITE"], "ordinary call", number


@case(each=["tel:110", "tel:999", "tel:1120", "tel:+49112"], security="ipsec")
def with_a_sim_no_attempt_to(phone, number):
    phone.ordinary().call(target=number).bye()
    return None,


@case(CONNECTED, each=["tel:110", "tel:999"])
def without_a_sim_an_attempt_to(phone, number):
    phone.call(target=number).bye()
    return phone["200 INVITE"], number


def played(names):
    phones = {name: Phone(**CASES[name][2]) for name in names}
    return phones, {name: CASES[name][1](phone) for name, phone in phones.items()}


@pytest.fixture(scope="module")
def judged(lab):
    phones, wanted = played(CASES)
    last, others = ({name: phone for name, phone in phones.items()
                     if (wanted[name][0] is None) == is_last} for is_last in (True, False))
    return {**play(lab, last, together=True), **play(lab, others)}, wanted


@pytest.mark.parametrize("name", CASES)
def test_outcome_and_its_cause(judged, name):
    result, (deciding, *phrases) = judged[0][name], judged[1][name]
    assert result.outcomes() == CASES[name][0]
    for phrase in phrases:
        words = phrase.lstrip("!").format(frame=deciding and deciding.frame)
        assert (words in result.told()) != phrase.startswith("!"), result.told()
    if deciding:
        last = result.attempts[-1]
        status = re.match(r"\d*", deciding.name)[0]
        assert (last["end_frame"], last["status"]) == (deciding.frame, int(status or 0) or None)
        assert result.fields["outcome"][-1] == (deciding.frame, last["outcome"])


def test_a_connected_call_in_json(judged):
    result = judged[0]["released_by_network"]
    wanted = dict(ue=result.timeline["INVITE"].source[0], frame=result.timeline["INVITE"].frame,
                  urn=SOS, setup_time=2.5, duration=62, released_by="network",
                  media=dict(packets_from_ue=7, packets_to_ue=5))
    assert {key: result.attempts[0][key] for key in wanted} == wanted
    assert "media" not in judged[0]["no_media_and_no_release"].attempts[0]


def test_a_number_that_the_user_lists_is_an_attempt(lab):
    results = play(lab, played(["with_a_sim_no_attempt_to_tel:110",
                                "with_a_sim_no_attempt_to_tel:999"])[0], emergency_numbers="110")
    assert [result.outcomes() for result in results.values()] == [[CONNECTED], []]


@pytest.mark.parametrize("names, code", [
    (["new_call_after_503", "anonymous_after_register_got_403", "handover_to_new_address",
      "registers_anew_in_call", "cancel_crosses_answer_200", "byes_cross_481",
      "held_call_ended_by_nobody", "fork_ended_by_ue", "call_back_on_emergency"], 0),
    (["ue_releases", "cancelled_after_180"], 3),
    (["registration_without_call"], 3),
    (["capture_ends_after_180"], 3),
    (["ack_lost_by_capture"], 3),
    (["status_and_warning", "no_ack_for_repeated_200"], 1),
])
def test_exit_code(lab, names, code):
    phones = [COURSES[name](Phone()) if name in COURSES
              else (played if name in CASES else flow_cases.played)([name])[0][name]
              for name in names]
    run = lab.imsconf(write(lab, phones))
    assert run.returncode == code, run.stdout


def test_the_text_report_opens_with_the_attempts(lab):
    phone = COURSES["new_call_after_503"](Phone())
    text = lab.imsconf(write(lab, [phone])).stdout
    places = [text.index(words) for words in ("registration was accepted", "refused with 503",
                                              "was answered", ", test case ")]
    assert places == sorted(places)
