"""Plays the procedures of TS 34.229 as a correct UE and the lab's tester would."""
import re
from dataclasses import dataclass, field

import nas
from calls import NR, SOURCE, WLAN, msd, relocated
from flow import Reader
from nas_links import Connection, carried
from packets import Network

ACCESSES = {"E-UTRA": {}, "NR": dict(access=NR), "WLAN": dict(access=WLAN)}
ANONYMOUS, REGISTER_FIRST = "anonymous-emergencycall", "emergency-registration"
XML = """Content-Type: application/3gpp-ims+xml
Content-Length: {{length}}

<ims-3gpp version="1"><alternative-service><type>emergency</type><reason/>{}\
</alternative-service></ims-3gpp>"""
VOICE_OFFER = """@set sdp
v=0
o=- 1000 {sdp_version} IN {sdp_address}
s=-
c=IN {sdp_address}
b=AS:49
t=0 0
m=audio 40000 RTP/AVP 98 96 99 97 100
b=AS:49
b=RS:0
b=RR:2000
a=rtpmap:98 EVS/16000
a=fmtp:98 br=5.9-24.4; bw=nb-swb; max-red=220
a=rtpmap:96 AMR-WB/16000/1
a=fmtp:96 mode-change-capability=2; max-red=220
a=rtpmap:99 telephone-event/16000
a=rtpmap:97 AMR/8000/1
a=fmtp:97 max-red=0;Mode-Change-Capability=2
a=rtpmap:100 telephone-event/8000
a=ptime:20
a=maxptime:240
a=curr:qos local {local_qos}
a=curr:qos remote none
a=des:qos mandatory local sendrecv
a=des:qos optional remote sendrecv
a={direction}"""
RELIABLE = """@set method INVITE
@set cseq 1
@send {status} {down}
SIP/2.0 {status} Progress
{establishing}
Require: 100rel
RSeq: {rseq}
Content-Length: 0
@set method PRACK
@set cseq {prack_cseq}
@send PRACK-{status} {up}
{request}
{sec_agree}
RAck: {rseq} 1 INVITE
P-Access-Network-Info: {access}
Content-Length: 0
@send 200-PRACK-{status} {down}
SIP/2.0 200 OK
{response}
Content-Length: 0"""
REFUSED_INVITE = """@set method INVITE
@set cseq 1
@send {leg}refusal {down}
SIP/2.0 {status} Refused
{response}
{refusal}
@send {leg}ACK {up}
ACK {target} SIP/2.0
{top_via}
Max-Forwards: 70
Route: {preloaded_route}
From: {from};tag=ue-{spi}
To: <{target}>;tag=net-{spi}
Call-ID: call-{id}
CSeq: 1 ACK
Content-Length: 0"""
REFRESH = """@set client_list {new_client_list}
@set cseq 3
@send refresh {up}
{register}
{sec_agree}
Security-Client: {client_list}
Authorization: {digest}, nonce="{nonce}", opaque="5ccc", qop=auth, cnonce="0a4f113c", nc=00000002, \
response="402ab8df9f3a4d63a9f47c2f90e02938", algorithm=AKAv1-MD5
P-Access-Network-Info: {access}
Content-Length: 0
@set nonce AAAAAAAAAAAAAAAAAAAAAFXzKLQ1d7m5Sp/6w1Tfr7M=
@send refresh-401 {down}
SIP/2.0 401 Unauthorized
{register_via}
{register_ids}
WWW-Authenticate: Digest realm="{domain}", nonce="{nonce}", algorithm=AKAv1-MD5, qop="auth", \
opaque="5ccc"
Security-Server: {new_server_list}
Content-Length: 0
@set server_list {new_server_list}
@set ue_client 6403
@set net_client 5103
@set cseq 4
@send refresh-2 {up}
{register}
{sec_agree}
Security-Client: {client_list}
Authorization: {digest}, nonce="{nonce}", opaque="5ccc", qop=auth, cnonce="0a4f113d", nc=00000001, \
response="402ab8df9f3a4d63a9f47c2f90e02938", algorithm=AKAv1-MD5
P-Access-Network-Info: {access}
Content-Length: 0
@send refresh-200 {down}
{register_accepted}"""
SUBSCRIPTION = """@set subscription
From: <{identity}>;tag={from_tag}
To: <{identity}>{to_tag}
Call-ID: subscription-{id}
CSeq: 1 {method}
@set method SUBSCRIBE
@set from_tag ue
@set to_tag
@send SUBSCRIBE {up}
SUBSCRIBE {identity} SIP/2.0
Via: SIP/2.0/{via} {ue}:{ue_server};branch=z9hG4bK-subscribe
Max-Forwards: 70
{subscription}
Contact: {contact}
Event: reg
Content-Length: 0
@set to_tag ;tag=net
@send 200-SUBSCRIBE {down}
SIP/2.0 200 OK
Via: SIP/2.0/{via} {ue}:{ue_server};branch=z9hG4bK-subscribe
{subscription}
Content-Length: 0"""
NOTIFICATION = """@set method NOTIFY
@set from_tag net
@set to_tag ;tag=ue
@send NOTIFY {down}
NOTIFY sip:{user}@{ue}:{ue_server} SIP/2.0
Via: SIP/2.0/{via} {pcscf}:{net_server};branch=z9hG4bK-notify
{subscription}
Event: reg
Content-Type: application/reginfo+xml
Content-Length: {length}

<reginfo xmlns="urn:ietf:params:xml:ns:reginfo" version="1" state="partial">
<registration aor="tel:{user}" id="a" state="terminated"/></reginfo>
@send 200-NOTIFY {up}
SIP/2.0 200 OK
Via: SIP/2.0/{via} {pcscf}:{net_server};branch=z9hG4bK-notify
{subscription}
Content-Length: 0"""
DECLINING = """Call-Info: <cid:no@ivs.example.net>;purpose=EmergencyCallData.Control
Content-Disposition: Info-Package
Content-Type: multipart/mixed;boundary=part
Content-Length: {length}

--part
Content-Type: application/EmergencyCallData.Control+xml
Content-ID: <no@ivs.example.net>
Content-Disposition: by-reference

<EmergencyCallData.Control xmlns="urn:ietf:params:xml:ns:EmergencyCallData:control">
<ack ref="control@psap.example.net">
<actionResult action="send-data" success="false" reason="data-unsupported"/></ack>
</EmergencyCallData.Control>
--part--
"""


def xml(action=""):
    return XML.format(action and f"<action>{action}</action>")


class Tester:
    """Each method plays a procedure and returns the tester. The UE starts out registered."""
    __test__ = False

    def __init__(self, access="E-UTRA", registered=True):
        self.reader = Reader(dict(ACCESSES[access]))
        self.access = access
        self.call_number = self.registration_number = 0
        self.pause = 0
        self.link = Connection() if access == "NR" else None
        self.play("lab")
        if registered:
            self.play("ordinary", "register-ipsec", SUBSCRIPTION)
            self.change("voice-200-REGISTER", "Content-Length", "Path: <sip:{pcscf};lr>\n\\g<0>")
            self.play("emergency", "unprotected")

    @property
    def flow(self):
        return self.reader.flow

    def play(self, *parts, **variables):
        """Parts of the sample calls by name, or text in their format."""
        self.reader.variables.update({name: str(value) for name, value in variables.items()})
        first = len(self.flow.messages)
        for part in parts:
            self.reader.read(f"{part}\n" if "@" in part else f"@include parts/{part}.sip\n", SOURCE)
        for message in self.flow.messages[first:]:
            if self.call_number and "Call-ID: call-sos" in message.text:
                message.text = re.sub("(z9hG4bK|Call-ID: call)-", rf"\1-{self.call_number}-",
                                      message.text)
            if self.registration_number > 1 and "Call-ID: register-sos" in message.text:
                message.text = message.text.replace("register-", "register-again-")
        return self.paused(first)

    def paused(self, first):
        if self.pause and first < len(self.flow.messages):
            self.flow.messages[first].pause, self.pause = self.pause, 0
        return self

    def wait(self, seconds):
        self.pause += seconds
        return self

    def nas(self, *pdus):
        first = len(self.flow.messages)
        self.flow.messages += carried(pdus, self.link)
        return self.paused(first)

    def last(self, name):
        return [message for message in self.flow.messages if message.name == name][-1]

    def change(self, name, pattern, replacement):
        message = self.last(name)
        message.text, count = re.subn(pattern, self.reader.expand(replacement), message.text,
                                      count=1)
        assert count, f"{name} lacks {pattern}"
        return self

    def drop(self, *names):
        for name in names:
            message = self.last(name)
            self.flow.messages = [each for each in self.flow.messages if each is not message]
        return self

    def bearer(self):
        return self.nas(*(nas.emergency_session() if self.access == "NR" else nas.emergency_pdn()))

    def grant(self, name, seconds):
        return self.change(name, "expires=600000", f"expires={seconds}")

    def register(self, seconds=600000):
        self.registration_number += 1
        self.play("emergency", "register-ipsec").grant("200-REGISTER", seconds)
        return self.change("200-REGISTER", "Content-Length", "Path: <sip:{pcscf};lr>\n\\g<0>")

    def refuse_register(self, status, body="Content-Length: 0\n", challenged=False):
        self.play("emergency", "register-ipsec")
        if not challenged:
            self.drop("200-REGISTER", "REGISTER-2")
        self.change("200-REGISTER" if challenged else "401", r"(?s)SIP/2.0 .*?(\n.*REGISTER\n).*",
                    rf"SIP/2.0 {status} Refused\1{body}" + "\n")
        return self.play("unprotected")

    def register_with_giba(self):
        self.play("register-giba")
        for name in ["REGISTER", "200-REGISTER"]:
            self.change(name, "CSeq: 1", "CSeq: 2").change(name, "-10-1", "-10-2")
        return self

    def refresh(self):
        value = self.reader.value
        lists = {f"new_{side}_list": re.sub(r"(port-c=\d+)1", r"\g<1>3",
                                            re.sub(r"(spi-.=)", r"\g<1>7", value(f"{side}_list")))
                 for side in ["client", "server"]}
        cseq, self.first_server_list = value("cseq"), value("server_list")
        return self.play(REFRESH, **lists).grant("refresh-200", 1200).play(cseq=cseq)

    def invite(self, location=False, anonymous=False, urn="urn:service:sos"):
        self.call_number += 1
        if "ecall" not in urn:
            self.play(location_headers="", content_type="application/sdp", body="{sdp}")
        return self.play(*["anonymous"] * anonymous, *["location"] * location, "invite", target=urn)

    def answer(self):
        return self.play("answer")

    def call(self, **options):
        return self.invite(**options).answer()

    def refuse(self, status, rest="Content-Length: 0"):
        return self.play(REFUSED_INVITE, status=status, refusal=rest)

    def redirect(self, urn="", action=""):
        contact = urn and f"Contact: <{urn}>\n"
        return self.refuse(380, "P-Asserted-Identity: <sip:{pcscf};lr>\n" + contact + xml(action))

    def release(self, by_ue=None):
        """Part 5 has the tester release, and part 1 the UE."""
        by_ue = self.access != "NR" if by_ue is None else by_ue
        return self.play("bye" if by_ue else "network-bye")

    def ordinary(self):
        self.emergency_leg = dict(self.reader.variables)
        return self.play("ordinary", "protected", VOICE_OFFER, local_qos="none", body="{sdp}",
                         content_type="application/sdp", location_headers="")

    def emergency(self):
        self.reader.variables = self.emergency_leg
        return self

    def dial(self):
        self.ordinary().play("invite")
        return self.change("voice-INVITE", "Supported: 100rel", r"\g<0>, precondition")

    def redirected_call(self, urn="", action=""):
        return self.dial().redirect(urn, action).emergency()

    def marked_call(self, number="112"):
        self.dial().play(RELIABLE, asserted=f"tel:{number}", status=183, rseq=1, prack_cseq=2)
        self.play("location", "update", local_qos="sendrecv", sdp_version=2, cseq=3)
        self.change("UPDATE", "Require: sec-agree", r"\g<0>, precondition")
        self.play(RELIABLE, "answer", status=180, rseq=2, prack_cseq=4)
        return self.drop("voice-180").play(cseq=5)

    def offer(self, purpose, direction, cseq, method="INVITE"):
        self.play("reinvite", purpose=purpose, direction=direction, cseq=cseq)
        self.change(purpose, "Supported: 100rel", r"\g<0>, precondition")
        if method == "UPDATE":
            self.drop(f"{purpose}-ACK")
            for name in [purpose, f"{purpose}-200"]:
                self.last(name).text = self.last(name).text.replace("INVITE", "UPDATE")
        return self

    def held_call(self, method="INVITE"):
        self.dial().play(local_qos="sendrecv").answer()
        return self.offer("hold", "sendonly", 2, method).emergency()

    def resume(self, method="INVITE", direction="sendrecv"):
        self.ordinary().play(local_qos="sendrecv").offer("resume", direction, 3, method)
        return self.play("bye", cseq=4)

    def notify(self):
        return self.ordinary().play(NOTIFICATION).emergency()

    def ecall_invite(self, automatic):
        self.automatic = automatic
        self.play("ecall", msd=f"{{hex {msd(automatic=automatic)}}}")
        urn = "urn:service:sos.ecall." + ("automatic" if automatic else "manual")
        return self.invite(urn=urn).drop("100")

    def ecall(self, automatic):
        return self.ecall_invite(automatic).answer().drop("180")

    def refuse_ecall(self, status):
        return self.refuse(status, "{control_headers}\nContent-Length: {length}\n\n{answer_body}")

    def ask_for_msd(self, known=True, declined=None):
        self.play("new-msd", new_msd=f"{{hex {msd(2, self.automatic)}}}")
        if not known:
            self.change("network-INFO", 'datatype="eCall.MSD"', 'datatype="eCall.invalidMSD"')
        if not known if declined is None else declined:
            self.change("INFO", "(?s)Call-Info.*", DECLINING)
        return self.play(cseq=3)

    def cs_call(self, category=None, emergency=True):
        return self.nas(nas.cs_fallback(emergency), *nas.cs_call(emergency, category))


def side_by_side(lab, testers):
    """A capture of the testers' calls, each from a phone of its own, all at the same time; and the
    number of the phone of each frame."""
    network, timed = Network(), []
    for number, tester in enumerate(testers):
        time = 0
        for message in relocated(tester.flow, number).messages:
            time += getattr(message, "pause", 0.02)
            timed += [(time, number, frame) for frame in network.frames([message])]
    times, phones, frames = zip(*sorted(timed, key=lambda each: each[:2]))
    return lab.capture(list(frames), seconds=times), phones


@dataclass
class Phone:
    cases: list = field(default_factory=list)
    failed: set = field(default_factory=set)  # the ids of rules

    @property
    def verdicts(self):
        return [(case["id"], case["verdict"]) for case in self.cases]

    @property
    def steps(self):
        return [(case["verdict"], case["at_step"]) for case in self.cases]

    def step(self, label):
        return next(step for step in self.cases[-1]["steps"] if step["step"] == label)


def judge(lab, testers, **values):
    """What the report says of each tester's phone. A rule that fails once its time has run out may
    stand on another phone's frame, but it names a frame of its own."""
    capture, phone_of = side_by_side(lab, testers)
    report = lab.report(capture, **values)
    phones = [Phone() for _ in testers]
    for case in report["test_cases"]:
        _, high, low, _ = map(int, case["ue"].split("."))
        phones[250 * high + low].cases.append(case)
    faults = [(message["frame"], finding) for message in report["messages"]
              for finding in message["findings"]]
    for frame, finding in faults + [(each["frame"], each) for each in report["flow_findings"]]:
        about = re.search(r"\(see frame (\d+)\)", finding.get("seen", ""))
        if finding["result"] == "fail":
            phones[phone_of[(int(about[1]) if about else frame) - 1]].failed.add(finding["rule"])
    return phones
