"""Correct calls that the samples do not have."""
import copy
import re

from calls import DOMAIN, add, compose, edited, msd, put, sub
from rule_cases.case import CREDENTIALS

RELIABLE_183 = """@send 183 {down}
SIP/2.0 183 Session Progress
{establishing}
Require: 100rel
RSeq: 7
Content-Length: 0"""
PRACK = """@set method PRACK
@set cseq 2
@send PRACK {up}
{request}
RAck: 7 1 INVITE
P-Access-Network-Info: {access}
Content-Length: 0"""
CANCEL = """@send CANCEL {up}
CANCEL {target} SIP/2.0
{top_via}
Max-Forwards: 70
Route: {preloaded_route}
From: {from};tag=ue-{spi}
To: <{target}>
Call-ID: call-{id}
CSeq: 1 CANCEL
Content-Length: 0"""
REFUSAL = """--part
Content-Type: application/EmergencyCallData.Control+xml
Content-ID: <refusal@ivs.example.net>
Content-Disposition: by-reference

<EmergencyCallData.Control xmlns="urn:ietf:params:xml:ns:EmergencyCallData:control">
<ack ref="control@psap.example.net">
<actionResult action="send-data" success="false" reason="unable"/></ack>
</EmergencyCallData.Control>
--part--
"""
PUBLISH = """@set method PUBLISH
@send PUBLISH {up}
{request}
{sec_agree}
P-Access-Network-Info: {access}
Event: presence
Content-Type: application/pidf+xml
Content-Length: {length}

{pidf}"""
NETWORK_REQUEST = """@set network_cseq 1
@send network-request {down}
{method} sip:{user}@{ue}:{ue_server} SIP/2.0
{network_ids}
Record-Route: <sip:{pcscf}:{net_server};lr>
Max-Forwards: 69
Contact: <{peer}>
Content-Length: 0
@send OK {up}
SIP/2.0 200 OK
{network_ids}
Record-Route: <sip:{pcscf}:{net_server};lr>
Contact: {contact}
P-Access-Network-Info: {access}
Content-Type: application/sdp
Content-Length: {length}

{sdp}"""


def published(*setup, **pinned):
    return compose(*setup, "invite", "answer", "location", PUBLISH, **pinned)


def answering(method, *setup, **pinned):
    """The UE's 200 to a request of the network in the call."""
    return compose(*setup, "invite", "answer", f"@set method {method}", NETWORK_REQUEST, **pinned)


def refused(**pinned):
    """An anonymous call after a 403 to the first REGISTER."""
    flow = compose("register-giba", "anonymous", "call", **pinned)
    return edited(flow, "200-REGISTER", sub("200 OK", "403 Forbidden"))


def registered_anew(status, *second, **pinned):
    """The first REGISTER is refused. The UE tries again with other names and the same Call-ID."""
    flow = compose("@set leg first-", "register-ipsec", "@set leg", "unprotected", *second,
                   **pinned)
    flow.drop("first-REGISTER-2", "first-200-REGISTER")
    flow = edited(flow, "first-401", sub("401 Unauthorized", status), sub("^WWW-Auth.*\n.*\n", ""))
    for message in flow.messages[:2]:
        message.text = re.sub(r"(CSeq: |register-10-)1", r"\g<1>0", message.text)
        message.text = message.text.replace(DOMAIN, "isim.example.net")
    return flow


def registered_with_digest(*rest):
    flow = compose("register-ipsec", *rest, ue_client="5060", ue_server="5060", net_client="5060",
                   net_server="5060")
    for message in flow.messages:
        message.text = re.sub(r"(?m)^(Security-\w+|(Proxy-)?Require):.*\n|AKAv1-", "", message.text)
    return flow


def pracked(*setup, **pinned):
    return compose(*setup, "invite", RELIABLE_183, PRACK, **pinned)


def cancelled(*setup, **pinned):
    return compose(*setup, "invite", RELIABLE_183.replace("Require: 100rel\nRSeq: 7\n", ""), CANCEL,
                   **pinned)


def ecall(*setup, **pinned):
    """A manual eCall with a second MSD."""
    return compose(*setup, "@set target urn:service:sos.ecall.manual", "ecall", "invite", "answer",
                   "new-msd", msd=f"{{hex {msd(automatic=0)}}}",
                   new_msd=f"{{hex {msd(2, automatic=0)}}}", **pinned)


def ecall_with_reinvite():
    return compose("register-ipsec", "@set target urn:service:sos.ecall.manual", "ecall", "invite",
                   "answer", "@set purpose re-INVITE", "reinvite",
                   msd=f"{{hex {msd(automatic=0)}}}")


def repeated(flow, name, before, *edits):
    """With an edited copy of a message, named NAME-again."""
    flow = copy.deepcopy(flow)
    message = copy.deepcopy(flow[name])
    message.name += "-again"
    flow.messages.insert(flow.index(before), message)
    return edited(flow, message.name, *edits)


def declined(flow):
    """The same eCall, whose INFO refuses the MSD."""
    return edited(flow, "INFO", sub(r"(?s)^--part\n.*", REFUSAL), put(
        "Call-Info", "<cid:refusal@ivs.example.net>;purpose=EmergencyCallData.Control"))


def with_digest(*rest):
    """An ordinary call whose first INVITE got a 407. Later requests have credentials too."""
    flow = compose(
        "ordinary", "register-giba", "invite",
        "@send 407 {down}\nSIP/2.0 407 Proxy Authentication Required\n{response}\n"
        'Proxy-Authenticate: Digest realm="lab", nonce="n1", qop="auth", algorithm=MD5\n'
        "Content-Length: 0", "@set leg", "invite", *rest)
    for message in flow.messages[flow.index("INVITE"):]:
        message.text = re.sub(r"(CSeq: |RAck: 7 |z9hG4bK-INVITE-20-)(\d)",
                              lambda match: f"{match[1]}{int(match[2]) + 1}", message.text)
        if not message.text.startswith("SIP/"):
            message.text = add(CREDENTIALS)(message.text)
    return flow


def rechallenged():
    """The refresh is challenged, and the UE rejects that over the old associations."""
    flow = refreshed()
    flow.drop("200-refresh")
    challenge, rejection = copy.deepcopy([flow["401"], flow["refresh"]])
    challenge.name, rejection.name = "401-refresh", "rejection"
    challenge.text = challenge.text.replace("CSeq: 1", "CSeq: 3").replace("-10-1", "-10-3")
    challenge.text = challenge.text.replace("=1003;spi-s=1004;port-c=5101",
                                            "=1013;spi-s=1014;port-c=5111")
    flow.messages += [challenge, rejection]
    return edited(flow, "rejection", put("CSeq", "4 REGISTER"), sub("-10-3", "-10-4"),
                  sub("spi-c=1011", "spi-c=1021"), sub("nc=00000002", 'nc=00000001, auts="AAAA"'))


def refreshed():
    """An emergency registration that is refreshed, with an offer of new associations."""
    flow = compose("register-ipsec")
    again = copy.deepcopy(flow)
    again.drop("REGISTER", "401")
    for message, name in zip(again.messages, ("refresh", "200-refresh")):
        message.name = name
        for old, new in [("CSeq: 2", "CSeq: 3"), ("register-10-2", "register-10-3"),
                         ("nc=00000001", "nc=00000002"),
                         ("=1001;spi-s=1002;port-c=6401", "=1011;spi-s=1012;port-c=6411")]:
            message.text = message.text.replace(old, new)
    flow.messages += again.messages
    return flow
