"""A correct phone and its network, which keep the state of RFC 3261 so that a test need not."""
import base64
import copy
import functools
import itertools

from calls import DOMAIN, SOURCE, msd
from flow import Reader
from transactions import CK, IK, Path, Transaction, bracketed
from wire import Packet, Timeline

LTE = "3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0010100010000101"
SOS, ECALL = "urn:service:sos", "urn:service:sos.ecall.manual"
FRIEND = f"sip:+15550100002@{DOMAIN};user=phone"
MSD_PACKAGE = "Info-Package: EmergencyCallData.eCall.MSD"

PARTS = Reader({})
PARTS.read("".join(f"@include parts/{name}.sip\n" for name in ("lab", "location", "ecall")), SOURCE)


@functools.lru_cache(maxsize=256)
def part(name, **values):
    """A piece of the sample captures."""
    PARTS.pinned = values
    return PARTS.value(name)


def alternative(action="", reason="", kind="emergency"):
    """The keyword arguments for a response with the 3GPP XML body."""
    action = action and f"<action>{action}</action>"
    return dict(content="Content-Type: application/3gpp-ims+xml",
                body=f'<ims-3gpp version="1"><alternative-service><type>{kind}</type>'
                     f"<reason>{reason}</reason>{action}</alternative-service></ims-3gpp>")


class Phone(Timeline):
    """`security` is "ipsec" (with ESP stripped), "esp", "giba", or None without a SIM."""
    numbers = itertools.count(1)

    def __init__(self, security="ipsec", transport="udp", ipv6=False, access=LTE, pace=0.02,
                 target=SOS, located=False):
        super().__init__(pace)
        self.security, self.transport, self.ipv6 = security, transport, ipv6
        self.access, self.target, self.located = access, target, located
        self.number, self.serials = next(self.numbers), itertools.count(1)
        self.user = f"+1555{self.number:07}"
        self.instance = f'+sip.instance="<urn:gsma:imei:00499901-{self.number:06}-0>"'

    def address(self, host):
        if self.ipv6:
            return f"2001:db8:{self.number:x}:{host}::1"
        return f"10.{self.number // 250}.{self.number % 250}.{host}"

    def unique(self, prefix):
        return f"{prefix}-{self.number}-{next(self.serials)}"

    def register(self, expires=3600, **options):
        """Without a SIM, it only takes an address."""
        registration = Registration(self, **options)
        return registration.complete(expires) if registration.security else registration

    def ordinary(self, **options):
        return self.register(600000, **{"sos": False, "host": 20, **options})

    def anonymous(self, **options):
        return Registration(self, security=None, **options)

    def dial(self, *headers, **options):
        return self.register().invite(*headers, **options)

    def call(self, *headers, **options):
        return self.dial(*headers, **options).connect()


class Registration:
    def __init__(self, phone, sos=True, host=10, pcscf=1, user=None, **options):
        self.phone, self.sos, self.user = phone, sos, user or phone.user
        self.security = options.get("security", phone.security)
        self.path, self.identity = Path(phone, host, pcscf), f"sip:{self.user}@{DOMAIN}"
        self.ids = [f"From: <{self.identity}>;tag={phone.unique('ue')}", f"To: <{self.identity}>",
                    f"Call-ID: {phone.unique('register')}"]
        self.cseq, self.nonce, self.nonce_count, self.asked = 0, "", 0, 600000

    def uses_ipsec(self):
        return self.security in ("ipsec", "esp")

    def uri(self):
        user = f"{self.user}@" if self.security else ""
        return f"sip:{user}{bracketed(self.path.ue)}:{self.path.ports[1]}"

    def contact(self, parameters=""):
        return f"Contact: <{self.uri()}{parameters}>;{self.phone.instance};{part('icsi')}"

    def mechanism(self, side):
        ports = self.offered[side:side + 2]
        return (f"ipsec-3gpp;alg=hmac-sha-1-96;ealg=aes-cbc;prot=esp;mod=trans;"
                f"spi-c={self.spi(ports[0])};spi-s={self.spi(ports[1])};"
                f"port-c={ports[0]};port-s={ports[1]}")

    def spi(self, port):
        return (self.phone.number * 1000 + self.serial) * 4 + self.offered.index(port)

    def offer(self):
        """New associations keep the server ports (TS 33.203 7.4)."""
        self.serial = next(self.phone.serials)
        servers = self.path.ports[1::2] if self.path.verify else (6400 + self.serial,
                                                                  5100 + self.serial)
        self.offered = [7000 + self.serial, servers[0], 8000 + self.serial, servers[1]]

    def credentials(self, auts):
        text = (f'Authorization: Digest username="00101{self.user[2:]}@{DOMAIN}", '
                f'realm="{DOMAIN}", uri="sip:{DOMAIN}", nonce="{self.nonce}", ')
        if not self.nonce:
            return text + 'response=""'
        self.nonce_count += 1
        return (text + f'qop=auth, cnonce="0a4f113b", nc={self.nonce_count:08x}, '
                f'response="{"4b" * 16}", algorithm=AKAv1-MD5'
                + ', auts="AAECAwQFBgcICQoLDA0="' * auts)

    def request(self, answers=False, auts=False):
        security = []
        if self.uses_ipsec():
            self.agree() if answers else self.offer()
            security = [*(self.path.verify or ["Require: sec-agree", "Proxy-Require: sec-agree"]),
                        f"Security-Client: {self.mechanism(0)}", self.credentials(auts)]
        self.cseq += 1
        shows_access = self.path.verify or not self.uses_ipsec()
        self.latest = Transaction(
            self.path, True, "REGISTER", f"sip:{DOMAIN}", self.ids, self.cseq,
            self.contact(";sos" * self.sos), f"Expires: {self.asked}", "Supported: path, gruu",
            *security, f"P-Access-Network-Info: {self.phone.access}" * bool(shows_access))
        return self.latest

    def challenge(self):
        self.nonce = base64.b64encode(self.phone.unique("nonce").encode().ljust(32)).decode()
        self.nonce_count = 0
        keys = f', ck="{CK}", ik="{IK}"' * (self.security == "esp")
        return self.latest.respond(
            401, f'WWW-Authenticate: Digest realm="{DOMAIN}", nonce="{self.nonce}", '
            'algorithm=AKAv1-MD5, qop="auth"' + keys, f"Security-Server: {self.mechanism(2)}")

    def agree(self):
        self.path = copy.copy(self.path)
        self.path.ports = self.offered
        self.path.spis = {port: self.spi(port) for port in self.offered if self.security == "esp"}
        self.path.verify = ["Require: sec-agree", "Proxy-Require: sec-agree",
                            f"Security-Verify: {self.mechanism(2)}"]

    def authenticate(self):
        """All but the final response."""
        self.request()
        if self.uses_ipsec():
            self.challenge()
            self.request(answers=True)
        return self.latest

    def accept(self, expires=3600):
        self.latest.respond(
            200, f"{self.contact(';sos' * self.sos)};expires={expires}",
            f"P-Associated-URI: <{self.identity}>", f"Path: <{self.pcscf_uri()}>",
            "Service-Route: <sip:scscf.3gpp.org;lr>" * (not self.sos))
        return self

    def pcscf_uri(self):
        return f"sip:term@{bracketed(self.path.pcscf)};lr"

    def complete(self, expires=3600):
        self.authenticate()
        return self.accept(expires)

    def refresh(self, expires=3600):
        self.request()
        return self.accept(expires)

    def route(self):
        return f"Route: {self.path.route()}" + ", <sip:scscf.3gpp.org;lr>" * (not self.sos)

    def standalone(self, method, uri, *headers, **content):
        ids = [f"From: <{self.identity}>;tag={self.phone.unique('ue')}", f"To: <{uri}>",
               f"Call-ID: {self.phone.unique(method)}"]
        return Transaction(self.path, True, method, uri, ids, 1, self.route(), *self.path.verify,
                           f"P-Access-Network-Info: {self.phone.access}", *headers, **content)

    def invite(self, *headers, target=None, **options):
        return Call(self, target or (self.phone.target if self.sos else FRIEND)).invite(
            *headers, **options)

    def call(self, *headers, **options):
        return self.invite(*headers, **options).connect()

    def incoming(self, *headers):
        call = Call(self, "sip:psap@psap.example.net")
        return call, call.network("INVITE", *headers, call.record_route(True),
                                  body=call.peer_sdp(), to=f"To: <{self.identity}>")

    def call_back(self):
        """The PSAP calls, and the phone answers."""
        call, invite = self.incoming("Priority: psap-callback")
        invite.respond(180, self.contact(), call.record_route(True), tag=call.own_tag)
        call.accept(invite, call.record_route(True))
        return call


class Call:
    """`tag` names the dialog that is spoken of: set it to turn to another fork."""

    def __init__(self, registration, target):
        self.registration, self.phone, self.target = registration, registration.phone, target
        self.own_tag, self.tag = self.phone.unique("ue"), "net"
        self.call_id = f"Call-ID: {self.phone.unique('call')}"
        self.cseqs, self.first_cseq, self.network_cseq, self.rseq = {}, 0, 0, 0
        self.version, self.last_sdp, self.port = 0, None, 40000
        self.proxy = registration.path.route()

    def local(self):
        registration = self.registration
        address = f"<{registration.identity}>" if registration.security else \
            '"Anonymous" <sip:anonymous@anonymous.invalid>'
        return f"{address};tag={self.own_tag}"

    def peer(self):
        return f"sip:{self.tag}@psap.example.net:5060"

    def record_route(self, from_ue_side=False):
        return "Record-Route: " + ", ".join(
            ["<sip:ecscf.example.net;lr>", self.proxy][::-1 if from_ue_side else 1])

    def sdp(self, direction="sendrecv", more=""):
        host = self.registration.path.ue
        state = direction, more, host, self.port
        self.version += state != self.last_sdp
        self.last_sdp = state
        return part("sdp", sdp_address=f"IP{6 if ':' in host else 4} {host}", direction=direction,
                    sdp_version=str(self.version)).replace("40000", str(self.port)) + more

    def peer_sdp(self, direction="sendrecv", more=""):
        return part("sdp", sdp_address="IP4 203.0.113.5", direction=direction) + more

    def located(self, sdp):
        return dict(content=f"{part('location_headers')}\nContent-Type: {part('content_type')}",
                    body=part("body", sdp=sdp, msd_part=""))

    def invite(self, *headers, more="", direction="sendrecv", transport=None):
        """Also for another try with the same Call-ID."""
        registration, sdp = self.registration, self.sdp(direction, more)
        accept, content = "application/sdp, application/3gpp-ims+xml", dict(body=sdp)
        if "ecall" in self.target:
            accept, data = part("accept"), self.msd(1)
            content = dict(content=f"{part('extra_headers')}\nContent-Type: {part('content_type')}",
                           body=part("body", sdp=sdp, location_part="", msd=data))
        elif self.phone.located and self.target.startswith(SOS):
            content = self.located(sdp)
        self.first_cseq = max([self.first_cseq, *self.cseqs.values()]) + 1
        self.cseqs, self.proxy = {}, registration.path.route()
        self.initial = Transaction(
            registration.path, True, "INVITE", self.target,
            [f"From: {self.local()}", f"To: <{self.target}>", self.call_id], self.first_cseq,
            registration.route(), registration.contact(), *registration.path.verify,
            f"P-Preferred-Identity: <{registration.identity}>" * bool(registration.security),
            "Supported: 100rel, timer" + ", precondition" * ("a=des" in more), f"Accept: {accept}",
            f"Accept-Contact: *;{part('icsi')}",
            "P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mmtel",
            f"P-Access-Network-Info: {self.phone.access}", *headers,
            via=registration.path.via(True, transport), **content)
        return self

    def msd(self, identifier):
        return "{hex " + msd(identifier, automatic=int("automatic" in self.target)) + "}"

    def respond(self, status, *headers, **content):
        if status == 100:
            return self.initial.respond(100)
        return self.initial.respond(status, self.record_route(), f"Contact: <{self.peer()}>",
                                    *headers, tag=self.tag, **content)

    def ring(self):
        self.respond(100)
        self.respond(180)
        return self

    def reliable(self, status=183, *headers, **content):
        self.rseq += 1
        return self.respond(status, "Require: 100rel", f"RSeq: {self.rseq}", *headers, **content)

    def prack(self, **content):
        return self.request("PRACK", f"RAck: {self.rseq} {self.first_cseq} INVITE", **content)

    def answer(self, *headers):
        if "ecall" not in self.target:
            return self.respond(200, *headers, body=self.peer_sdp())
        return self.respond(200, *headers, content=part("control_headers"),
                            body=part("answer_body"))

    def ack(self, invite=None, **content):
        return self.request("ACK", cseq=(invite or self.initial).cseq, **content).packet

    def establish(self, *headers):
        self.answer(*headers)
        self.ack()
        return self

    def connect(self, *headers):
        return self.ring().establish(*headers)

    def refuse(self, status, *headers, **content):
        self.initial.refuse(status, *headers, tag=self.tag, **content)
        return self

    def redirect(self, urn=SOS, action="emergency-registration", trusted=True, reason=""):
        sender = self.registration.pcscf_uri() if trusted else "sip:other.example.net"
        return self.refuse(380, f"P-Asserted-Identity: <{sender}>", urn and f"Contact: <{urn}>",
                           **alternative(action, reason))

    def cancel(self, *headers):
        return self.initial.hop("CANCEL", self.initial.ids[1], *headers)

    def request(self, method, *headers, cseq=None, transport=None, **content):
        """From the UE, in the dialog."""
        path = self.registration.path
        if not cseq:
            cseq = self.cseqs[self.tag] = self.cseqs.get(self.tag, self.first_cseq) + 1
        if method in ("INVITE", "UPDATE"):
            headers = self.registration.contact(), "Supported: 100rel, timer", *headers
        if method != "ACK":
            headers = *path.verify, f"P-Access-Network-Info: {self.phone.access}", *headers
        ids = [f"From: {self.local()}", f"To: <{self.target}>;tag={self.tag}", self.call_id]
        return Transaction(path, True, method, self.peer(), ids, cseq,
                           self.record_route(True).removeprefix("Record-"), *headers,
                           via=path.via(True, transport), **content)

    def network(self, method, *headers, cseq=None, to=None, **content):
        """From the network, in the dialog."""
        self.network_cseq += not cseq
        ids = [f"From: <{self.target}>;tag={self.tag}", to or f"To: {self.local()}", self.call_id]
        return Transaction(self.registration.path, False, method, self.registration.uri(), ids,
                           cseq or self.network_cseq,
                           f"Contact: <{self.peer()}>" * (method in ("INVITE", "UPDATE")),
                           *headers, **content)

    def offer(self, method="INVITE", direction="sendrecv", more=""):
        """A whole exchange that the UE begins."""
        request = self.request(method, body=self.sdp(direction, more))
        mirrored = {"sendonly": "recvonly", "recvonly": "sendonly"}.get(direction, direction)
        request.respond(200, f"Contact: <{self.peer()}>", body=self.peer_sdp(mirrored, more))
        if method == "INVITE":
            self.ack(request)
        return self

    def accept(self, request, *headers, direction="sendrecv", more=""):
        """The UE accepts the network's offer."""
        request.respond(200, self.registration.contact(), *headers, tag=self.own_tag,
                        body=self.sdp(direction, more))
        if request.method == "INVITE":
            self.network("ACK", cseq=request.cseq)

    def network_offer(self, method="INVITE", direction="sendrecv", answer="sendrecv", more=""):
        self.accept(self.network(method, body=self.peer_sdp(direction, more)), direction=answer,
                    more=more)
        return self

    def ask_for_msd(self):
        return self.network(
            "INFO", MSD_PACKAGE, "Content-Disposition: Info-Package",
            content=part("control_headers"),
            body=f'{part("control_start")}\n<request action="send-data" datatype="eCall.MSD"/>\n'
                 f'{part("control_end")}')

    def send_msd(self, identifier=2):
        return self.request(
            "INFO", MSD_PACKAGE, "Content-Disposition: Info-Package",
            part("extra_headers").split("\n")[0], content=f"Content-Type: {part('content_type')}",
            body=part("msd_part", msd=self.msd(identifier)).replace(
                ";handling=optional", "") + "\n--part--")

    def media(self, up, down, data=b"\x80\x60" + bytes(43)):
        ends = (self.registration.path.ue, self.port), (self.phone.address(5), 40000)
        self.phone.repeat(Packet("RTP", "udp", *ends, "", data=data), *[0] * up)
        self.phone.repeat(Packet("RTP", "udp", *ends[::-1], "", data=data), *[0] * down)
        return self

    def bye(self, *headers):
        self.request("BYE", *headers).respond()

    def network_bye(self, *headers):
        self.network("BYE", *headers).respond()
